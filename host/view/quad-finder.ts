import { remember } from '../../src/base/lists.js';

/** Finds the place in cells of a point among quads, whose corners are given as pairs in the unit square. */
export function createQuadFinder(
  nodes: Float32Array,
  [nx, ny]: readonly number[],
): (point: readonly number[]) => number[] | undefined {
  const side = Math.ceil(Math.sqrt(nx * ny));
  const binOf = (share: number): number => Math.min(side - 1, Math.floor(share * side));
  const [right, up] = [2, 2 * (nx + 1)];
  const bins = new Map<number, number[]>();
  for (let quad = 0; quad < nx * ny; quad++) {
    const first = 2 * (quad + Math.floor(quad / nx));
    const [[left, last], [bottom, top]] = [0, 1].map((axis) => {
      const shares = [0, right, up, right + up].map((corner) => nodes[first + corner + axis]);
      return [binOf(Math.min(...shares)), binOf(Math.max(...shares))];
    });
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= last; column++) remember(bins, column + side * row, () => []).push(quad);
    }
  }

  /** The shares of two edges from a corner that lead to the point, if it lies in their triangle. */
  const within = (x: number, y: number, corner: number, sign: number): number[] | undefined => {
    const [ax, ay] = [
      nodes[corner + sign * right] - nodes[corner],
      nodes[corner + sign * right + 1] - nodes[corner + 1],
    ];
    const [bx, by] = [nodes[corner + sign * up] - nodes[corner], nodes[corner + sign * up + 1] - nodes[corner + 1]];
    const [dx, dy, area] = [x - nodes[corner], y - nodes[corner + 1], ax * by - ay * bx];
    const [a, b] = [(dx * by - dy * bx) / area, (ax * dy - ay * dx) / area];
    return a >= 0 && b >= 0 && a + b <= 1 + 1e-9 ? [a, b] : undefined;
  };
  const placeIn = (quad: number, x: number, y: number): number[] | undefined => {
    const [i, j] = [quad % nx, Math.floor(quad / nx)];
    const near = within(x, y, 2 * (quad + j), 1);
    if (near) return [i + near[0], j + near[1]];
    const far = within(x, y, 2 * (quad + j) + right + up, -1);
    return far && [i + 1 - far[0], j + 1 - far[1]];
  };
  // A painter asks for one pixel after another, and for a moving mesh it does so in every frame.
  let last = 0;
  return ([x, y]) => {
    let place = placeIn(last, x, y);
    for (const quad of place ? [] : (bins.get(binOf(x) + side * binOf(y)) ?? [])) {
      if ((place = placeIn((last = quad), x, y))) break;
    }
    return place;
  };
}
