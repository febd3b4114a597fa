import {
  ORIGIN,
  nodesUnder,
  offsetOf,
  type Node,
  type Offset,
  type Reference,
  type Storage,
} from '../expression/node.js';

type Box = readonly [lowest: Offset, highest: Offset];

/** For each storage that the expressions read, how many cells away they read it along each axis. */
export function reachOf(roots: readonly Reference[]): Map<Storage, Offset> {
  const boxes = new Map<Node, Box>();
  const widen = ({ node, offset }: Reference, [lowest, highest]: Box): void => {
    const known = boxes.get(node);
    boxes.set(node, [
      offsetOf((axis) => Math.min(lowest[axis] + offset[axis], known?.[0][axis] ?? Infinity)),
      offsetOf((axis) => Math.max(highest[axis] + offset[axis], known?.[1][axis] ?? -Infinity)),
    ]);
  };
  for (const root of roots) widen(root, [ORIGIN, ORIGIN]);

  const reach = new Map<Storage, Offset>();
  for (const node of nodesUnder(roots).reverse()) {
    const box = boxes.get(node) as Box;
    for (const operand of node.operands) widen(operand, box);
    if (node.kind !== 'load') continue;
    const distance = offsetOf((axis) => Math.max(-box[0][axis], box[1][axis]));
    reach.set(node.storage, widest([distance, reach.get(node.storage) ?? ORIGIN]));
  }
  return reach;
}

export function widest(reaches: readonly Offset[]): Offset {
  return offsetOf((axis) => Math.max(0, ...reaches.map((reach) => reach[axis])));
}
