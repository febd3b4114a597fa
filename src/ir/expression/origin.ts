import { ORIGIN, type Node, type Reference } from './node.js';
import { Scalar, apply, constantOf, leaf, scalar } from './scalar.js';

// At y = 6200000, f32 has a value every half metre. So a far coordinate is kept as a distance from the grid's corner
// plus that corner, and the corner meets an expression's constants here, in f64: y - 6200002 becomes distance - 2.

/** A parameter that is too large to add to a coordinate, and that never changes. */
export function farOrigin(name: string, value: number): Scalar {
  return leaf({ kind: 'parameter', name, value, isOrigin: true });
}

/** The value `rest + known`. */
interface Split {
  readonly rest: Scalar;
  readonly known: number;
}

const verdicts = new WeakMap<Node, boolean>();
const splits = new WeakMap<Node, Split>();

function hasOrigin(node: Node): boolean {
  if (node.kind !== 'operation') return node.kind === 'parameter' && node.isOrigin === true;
  if (!verdicts.has(node))
    verdicts.set(
      node,
      node.operands.some((operand) => hasOrigin(operand.node)),
    );
  return verdicts.get(node) as boolean;
}

const whole = (rest: Scalar): Split => ({ rest, known: 0 });

function splitOf({ node, offset }: Reference): Split {
  if (!splits.has(node)) splits.set(node, splitNode(node));
  const { rest, known } = splits.get(node) as Split;
  return { rest: rest.shifted(offset), known };
}

function splitNode(node: Node): Split {
  const itself = new Scalar({ node, offset: ORIGIN });
  if (node.kind === 'constant' || (node.kind === 'parameter' && node.isOrigin))
    return { rest: scalar(0), known: node.value };
  if (node.kind !== 'operation') return whole(itself);
  const { operation, operands } = node;
  const [first, second] = operands.map(constantOf);
  const part = (place: number): Split => splitOf(operands[place]);
  const scaled = ({ rest, known }: Split, by: number): Split => ({ rest: rest.times(by), known: known * by });

  if (operation === 'negate') return scaled(part(0), -1);
  if (operation === 'multiply' && first !== undefined) return scaled(part(1), first);
  if (operation === 'multiply' && second !== undefined) return scaled(part(0), second);
  if (operation === 'divide' && second) return { rest: part(0).rest.over(second), known: part(0).known / second };
  if (operation === 'add' || operation === 'subtract') {
    const [a, b] = [part(0), part(1)];
    return {
      rest: apply(operation, a.rest, b.rest),
      known: operation === 'add' ? a.known + b.known : a.known - b.known,
    };
  }
  if (!hasOrigin(node)) return whole(itself);

  /** Of two values that are compared, the second on the footing of the first. */
  const aligned = (a: Split, b: Split): Scalar[] => [a.rest, b.rest.plus(b.known - a.known)];
  switch (operation) {
    case 'less':
    case 'lessOrEqual':
    case 'equal':
      return whole(apply(operation, ...aligned(part(0), part(1))));
    case 'min':
    case 'max':
    case 'select': {
      const conditions = operands.slice(0, -2).map(nearOrigin);
      const [a, b] = operands.slice(-2).map(splitOf);
      // On the footing of the smaller, so that a bound such as 1e9 rounds nothing away.
      if (Math.abs(b.known) >= Math.abs(a.known))
        return { rest: apply(operation, ...conditions, ...aligned(a, b)), known: a.known };
      return { rest: apply(operation, ...conditions, ...aligned(b, a).reverse()), known: b.known };
    }
    case 'floor': {
      const { rest, known } = part(0);
      return { rest: apply(operation, rest.plus(known - Math.floor(known))), known: Math.floor(known) };
    }
    case 'sin':
    case 'cos':
      return whole(apply(operation, part(0).rest.plus(part(0).known % (2 * Math.PI))));
    default:
      return whole(apply(operation, ...operands.map(nearOrigin)));
  }
}

/** The same value, with far origins added as late as can be. An expression that has none is returned as it is. */
export function nearOrigin(value: Reference): Scalar {
  if (!hasOrigin(value.node)) return value instanceof Scalar ? value : new Scalar(value);
  const { rest, known } = splitOf(value);
  return rest.plus(known);
}
