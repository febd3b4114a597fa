import { remember } from '../../base/lists.js';
import { ORIGIN, type Node, type Reference } from './node.js';
import { Scalar, apply, scalar, type Operand } from './scalar.js';

/** An expression with some of its nodes replaced. `replace` gives the value at the node's own cell, or nothing. */
export function substitute(root: Reference, replace: (node: Node) => Operand | undefined): Scalar {
  const made = new Map<Node, Scalar>();
  const visit = ({ node, offset }: Reference): Scalar =>
    remember(made, node, () => {
      const given = replace(node);
      if (given !== undefined) return scalar(given);
      if (node.kind !== 'operation') return new Scalar({ node, offset: ORIGIN });
      return apply(node.operation, ...node.operands.map(visit));
    }).shifted(offset);
  return visit(root);
}
