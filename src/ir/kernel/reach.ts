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
/** Beyond any offset, and still a small integer to the engine. */
const FAR = 2 ** 30 - 1;
type Corner = [number, number, number];
const cornerAt = (place: number): Corner => [place, place, place];

/** For each node under the roots, the box of offsets at which it is used. */
export function boxesOf(roots: readonly Reference[]): Map<Node, Box> {
  const boxes = new Map<Node, [Corner, Corner]>();
  const widen = ({ node, offset }: Reference, [lowest, highest]: Box): void => {
    let box = boxes.get(node);
    if (!box) boxes.set(node, (box = [cornerAt(FAR), cornerAt(-FAR)]));
    for (let axis = 0; axis < 3; axis++) {
      box[0][axis] = Math.min(box[0][axis], lowest[axis] + offset[axis]);
      box[1][axis] = Math.max(box[1][axis], highest[axis] + offset[axis]);
    }
  };
  for (const root of roots) widen(root, [ORIGIN, ORIGIN]);
  for (const node of nodesUnder(roots).reverse()) {
    for (const operand of node.operands) widen(operand, boxes.get(node) as Box);
  }
  return boxes;
}

/** For each storage that the expressions read, how many cells away they read it along each axis. */
export function reachOf(roots: readonly Reference[]): Map<Storage, Offset> {
  const reach = new Map<Storage, Offset>();
  for (const [node, box] of boxesOf(roots)) {
    if (node.kind !== 'load') continue;
    const distance = offsetOf((axis) => Math.max(-box[0][axis], box[1][axis]));
    reach.set(node.storage, widest([distance, reach.get(node.storage) ?? ORIGIN]));
  }
  return reach;
}

export function widest(reaches: readonly Offset[]): Offset {
  return offsetOf((axis) => Math.max(0, ...reaches.map((reach) => reach[axis])));
}
