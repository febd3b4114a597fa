import { remember } from '../../base/lists.js';
import { max, select } from './functions.js';
import { translate, type Node } from './node.js';
import { Scalar, parameter, scalar } from './scalar.js';

/** The same value. A shader compiler may regroup sums, which would round the fine parts away, but not through this. */
export function sealed(value: Scalar): Scalar {
  return max(value, parameter('lowest', -3e38));
}

/** The part of `change` that rounding left out when it took `before` to `after`. */
export function lostIn(before: Scalar, change: Scalar, after: Scalar): Scalar {
  return change.minus(sealed(sealed(after).minus(before)));
}

/** Kahan's sum: a total, and what it has no room for, after one more term. */
export function addedTo([total, remainder]: readonly Scalar[], term: Scalar): [total: Scalar, remainder: Scalar] {
  const change = sealed(term.plus(remainder));
  const sum = total.plus(change);
  return [sum, lostIn(total, change, sum)];
}

/** Two loads of one plane may be two nodes, until a kernel shares them. */
function isSame(a: Node, b: Node): boolean {
  return a === b || (a.kind === 'load' && b.kind === 'load' && a.storage === b.storage && a.component === b.component);
}

/** after - before without the rounding of `after`, if that is `before` plus some terms, or a choice among such sums. */
export function termsAdded(before: Scalar, after: Scalar): Scalar | undefined {
  const found = new Map<Node, Map<string, { terms?: Scalar }>>();
  const termsIn = (value: Scalar): Scalar | undefined => {
    const ofNode = remember(found, value.node, () => new Map<string, { terms?: Scalar }>());
    return remember(ofNode, value.offset.join(), () => ({ terms: search(value) })).terms;
  };
  function chosen(condition: Scalar, ...branches: Scalar[]): Scalar | undefined {
    if (!branches.some(termsIn)) return undefined;
    const [ifTrue, ifFalse] = branches.map((branch) => termsIn(branch) ?? sealed(branch).minus(before));
    return select(condition, ifTrue, ifFalse);
  }
  function search({ node, offset }: Scalar): Scalar | undefined {
    if (isSame(node, before.node) && offset.join() === before.offset.join()) return scalar(0);
    if (node.kind !== 'operation') return undefined;
    const [a, b, c] = node.operands.map((operand) => new Scalar(translate(operand, offset)));
    switch (node.operation) {
      case 'add':
        return termsIn(a)?.plus(b) ?? termsIn(b)?.plus(a);
      case 'subtract':
        return termsIn(a)?.minus(b);
      case 'select':
        return chosen(a, b, c);
      case 'min':
        return chosen(a.below(b), a, b);
      case 'max':
        return chosen(a.above(b), a, b);
      default:
        return undefined;
    }
  }
  return termsIn(after);
}
