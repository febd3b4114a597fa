const LEAF_TRIANGLES = 4;

/** Nested boxes round triangles. Node n has the children 2n and 2n + 1, and the root is node 1. */
export interface BoxTree {
  /** Six numbers for each node: the lower corner, then the upper. An empty node's are infinite. */
  readonly boxes: Float64Array;
  /** This node and all after it are leaves. */
  readonly firstLeaf: number;
  /** The triangles of leaf k are `order[starts[k]]` up to `order[starts[k + 1]]`. */
  readonly starts: Uint32Array;
  readonly order: Uint32Array;
}

/** Hoare's selection: puts the smaller keys before `middle`, and the larger ones from it on. */
function partition(order: Uint32Array, keys: Float64Array, start: number, middle: number, end: number): void {
  for (let low = start, high = end - 1; low < high;) {
    const pivot = keys[order[middle]];
    let up = low;
    let down = high;
    while (up <= down) {
      while (keys[order[up]] < pivot) up++;
      while (keys[order[down]] > pivot) down--;
      if (up > down) break;
      const held = order[up];
      order[up++] = order[down];
      order[down--] = held;
    }
    if (down < middle) low = up;
    if (middle < up) high = down;
  }
}

export function buildBoxTree(corners: Float64Array): BoxTree {
  const count = corners.length / 9;
  const firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(count / LEAF_TRIANGLES)));
  const order = new Uint32Array(count).map((_, triangle) => triangle);
  const starts = new Uint32Array(firstLeaf + 1).fill(count);
  const boxes = new Float64Array(12 * firstLeaf).map((_, place) => (place % 6 < 3 ? Infinity : -Infinity));
  const centres = [0, 1, 2].map((axis) =>
    new Float64Array(count).map(
      (_, at) => corners[9 * at + axis] + corners[9 * at + 3 + axis] + corners[9 * at + 6 + axis],
    ),
  );
  const enclose = (node: number, axis: number, low: number, high: number): void => {
    boxes[6 * node + axis] = Math.min(boxes[6 * node + axis], low);
    boxes[6 * node + 3 + axis] = Math.max(boxes[6 * node + 3 + axis], high);
  };

  function build(node: number, start: number, end: number): void {
    if (node >= firstLeaf) {
      starts[node - firstLeaf] = start;
      for (let place = 9 * start; place < 9 * end; place++) {
        const value = corners[9 * order[Math.floor(place / 9)] + (place % 9)];
        enclose(node, place % 3, value, value);
      }
      return;
    }
    const spreads = centres.map((keys) => {
      let [low, high] = [Infinity, -Infinity];
      for (let place = start; place < end; place++) {
        low = Math.min(low, keys[order[place]]);
        high = Math.max(high, keys[order[place]]);
      }
      return high - low || 0;
    });
    const middle = (start + end) >> 1;
    partition(order, centres[spreads.indexOf(Math.max(...spreads))], start, middle, end);
    build(2 * node, start, middle);
    build(2 * node + 1, middle, end);
    for (const child of [2 * node, 2 * node + 1]) {
      for (let axis = 0; axis < 3; axis++) enclose(node, axis, boxes[6 * child + axis], boxes[6 * child + 3 + axis]);
    }
  }
  build(1, 0, count);
  return { boxes, firstLeaf, starts, order };
}
