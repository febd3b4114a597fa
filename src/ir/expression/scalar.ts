import {
  ORIGIN,
  offsetOf,
  translate,
  variesAlong,
  yieldsCondition,
  type Leaf,
  type Node,
  type Offset,
  type Reference,
} from './node.js';
import { operations, type OperationName } from './operations.js';

export type Operand = Scalar | number;

/**
 * A symbolic number or condition at a cell. Arithmetic on it records an expression, which the back ends compile.
 * A condition used as a number is 0 or 1; a number used as a condition is true unless it is 0.
 */
export class Scalar {
  /** @internal */
  readonly node: Node;
  /** @internal */
  readonly offset: Offset;

  /** @internal */
  constructor({ node, offset }: Reference) {
    this.node = node;
    this.offset = offset;
  }

  plus(other: Operand): Scalar {
    return apply('add', this, other);
  }
  minus(other: Operand): Scalar {
    return apply('subtract', this, other);
  }
  times(other: Operand): Scalar {
    return apply('multiply', this, other);
  }
  over(other: Operand): Scalar {
    return apply('divide', this, other);
  }
  negated(): Scalar {
    return apply('negate', this);
  }
  squared(): Scalar {
    return this.times(this);
  }
  below(other: Operand): Scalar {
    return apply('less', this, other);
  }
  above(other: Operand): Scalar {
    return apply('less', other, this);
  }
  atMost(other: Operand): Scalar {
    return apply('lessOrEqual', this, other);
  }
  atLeast(other: Operand): Scalar {
    return apply('lessOrEqual', other, this);
  }
  and(other: Operand): Scalar {
    return apply('and', this, other);
  }
  or(other: Operand): Scalar {
    return apply('or', this, other);
  }
  not(): Scalar {
    return apply('not', this);
  }

  /** @internal The same expression at another cell. */
  shifted(by: Offset): Scalar {
    return new Scalar(translate(this, by));
  }

  /** @internal Names the value in shaders, unless it has a name. The expression stays the same, so no result can change. */
  labelled(label: string): Scalar {
    if (this.node.kind === 'operation') this.node.label ??= label;
    return this;
  }
}

/** Labels each value of a list by a stem and its own suffix, or else its place: `flux_rho`, `wave_2`. */
export function labelEach(stem: string, values: readonly Scalar[], suffixes: ArrayLike<string> = []): Scalar[] {
  return values.map((value, place) => value.labelled(`${stem}_${suffixes[place] ?? place}`));
}

/** Labels values by their keys. A list is taken for a vector. */
export function labelByKey<Values extends Record<string, Scalar | readonly Scalar[]>>(values: Values): Values {
  for (const [key, value] of Object.entries(values))
    if (value instanceof Scalar) value.labelled(key);
    else labelEach(key, value, 'xyz');
  return values;
}

export function leaf(value: Leaf, label?: string): Scalar {
  const varies = value.kind === 'load' ? 0b111 : value.kind === 'index' ? 1 << value.axis : 0;
  return new Scalar({ node: { ...value, varies, operands: [], label }, offset: ORIGIN });
}

export function scalar(value: Operand): Scalar {
  if (value instanceof Scalar) return value;
  if (typeof value !== 'number') throw new TypeError(`Expected a number or a Scalar, not ${String(value)}.`);
  return leaf({ kind: 'constant', value });
}

/** A number that reaches the kernels as data, so that the generated code does not depend on its value. */
export function parameter(name: string, value: number): Scalar {
  return leaf({ kind: 'parameter', name, value });
}

export const ROUNDOFF: Scalar = leaf({ kind: 'machine', name: 'roundoff' });
export const UNDERFLOW: Scalar = leaf({ kind: 'machine', name: 'underflow' });
export const STEP_SIZE: Scalar = leaf({ kind: 'clock', name: 'dt' });
/** The time at the start of the step. */
export const STEP_TIME: Scalar = leaf({ kind: 'clock', name: 'time' });
/** The time of the step's result, from which the next step starts. What jumps at that time has jumped. */
export const STEP_END: Scalar = STEP_TIME.plus(STEP_SIZE);

/** The value, if it is known now. */
export function constantOf({ node }: Reference): number | undefined {
  return node.kind === 'constant' || node.kind === 'truth' ? Number(node.value) : undefined;
}

function coerce(value: Scalar, toCondition: boolean): Scalar {
  if (yieldsCondition(value.node) === toCondition) return value;
  return toCondition ? apply('equal', value, 0).not() : apply('select', value, 1, 0);
}

export function asNumber(value: Operand): Scalar {
  return coerce(scalar(value), false);
}

/** Identities that hold for all finite operands and change no rounding. */
function simplify(name: OperationName, [a, b, c]: readonly Scalar[]): Scalar | undefined {
  const [first, second] = [constantOf(a), b && constantOf(b)];
  switch (name) {
    case 'add':
      return first === 0 ? b : second === 0 ? a : undefined;
    case 'or':
      return first === 0 || second === 1 ? b : second === 0 || first === 1 ? a : undefined;
    case 'multiply':
    case 'and':
      return first === 1 || second === 0 ? b : second === 1 || first === 0 ? a : undefined;
    case 'subtract':
      return second === 0 ? a : first === 0 ? b.negated() : undefined;
    case 'divide':
      if (second !== undefined && Number.isInteger(Math.log2(second))) return a.times(1 / second);
      return first === 0 ? a : undefined;
    case 'select':
      if (first !== undefined) return first ? b : c;
      return b === c || (second !== undefined && second === constantOf(c)) ? b : undefined;
    default:
      return undefined;
  }
}

export function apply(name: OperationName, ...values: Operand[]): Scalar {
  const operation = operations[name];
  const operands = values.map((value, place) => coerce(scalar(value), place < (operation.conditions ?? 0)));
  const known = operands.map(constantOf);
  if (known.every((value) => value !== undefined)) {
    const value = operation.evaluate(...(known as [number, number, number]));
    return operation.yieldsCondition ? leaf({ kind: 'truth', value: value === 1 }) : scalar(value);
  }
  const simpler = simplify(name, operands);
  if (simpler) return simpler;

  const offset = offsetOf((axis) => {
    let lowest = Infinity;
    for (const operand of operands)
      if (variesAlong(operand.node, axis)) lowest = Math.min(lowest, operand.offset[axis]);
    return lowest < Infinity ? lowest : 0;
  });
  const back = offsetOf((axis) => 0 - offset[axis]);
  const varies = operands.reduce((axes, { node }) => axes | node.varies, 0);
  const node: Node = { kind: 'operation', operation: name, varies, operands: operands.map((o) => translate(o, back)) };
  return new Scalar({ node, offset });
}
