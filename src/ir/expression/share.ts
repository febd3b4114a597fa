import { enlist, remember } from '../../base/lists.js';
import type { Node, Reference } from './node.js';
import { operations } from './operations.js';

/** Returns a function that rewrites expressions so that equal subexpressions, across all calls, are one node. */
export function createSharer(): (root: Reference) => Reference {
  const shared = new Map<Node, Node>();
  const byKey = new Map<string, Node>();
  const ids = new Map<Node, number>();
  const objects: object[] = [];
  const nameOf = ({ node, offset }: Reference): string => `${ids.get(node)}@${offset.join()}`;

  function keyOf(node: Node, operands: readonly Reference[]): string {
    switch (node.kind) {
      case 'operation': {
        const parts = operands.map(nameOf);
        return `${node.operation} ${(operations[node.operation].commutes ? parts.sort() : parts).join(' ')}`;
      }
      case 'load':
        return `load ${enlist(objects, node.storage)} ${node.component} ${operands.map(nameOf).join(' ')}`;
      case 'reducer':
        return `reducer ${enlist(objects, node.reducer)}`;
      case 'series':
        return `series ${node.series.slot} ${node.part}`;
      case 'index':
        return `index ${node.axis}`;
      case 'parameter':
        return `parameter ${node.name} ${node.value}`;
      case 'machine':
      case 'clock':
        return node.name;
      case 'constant':
      case 'truth':
        return String(node.value);
    }
  }

  function share({ node, offset }: Reference): Reference {
    let twin = shared.get(node);
    if (!twin) {
      const operands = node.operands.map(share);
      twin = remember(byKey, keyOf(node, operands), () => ({ ...node, operands }));
      if (!ids.has(twin)) ids.set(twin, ids.size);
      twin.label ??= node.label;
      shared.set(node, twin);
    }
    return { node: twin, offset };
  }
  return share;
}
