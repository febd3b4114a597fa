/** Where a test that fails at `low` and holds at `high` turns. Returns the side on which it fails. */
export function bisect(holds: (value: number) => boolean, low: number, high: number, halvings: number): number {
  for (let halving = 0; halving < halvings; halving++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return low;
}

interface Vertex {
  readonly point: readonly number[];
  readonly height: number;
}

/** Climbs from a point by the simplex method of Nelder and Mead (1965), which needs no derivatives. */
export function climb(
  heightOf: (point: readonly number[]) => number,
  start: readonly number[],
  strides: readonly number[],
  moves: number,
): Vertex {
  const vertexAt = (point: readonly number[]): Vertex => ({ point, height: heightOf(point) });
  const between = (from: readonly number[], to: readonly number[], share: number): Vertex =>
    vertexAt(from.map((value, axis) => value + share * (to[axis] - value)));
  const highestFirst = (a: Vertex, b: Vertex): number => Number(b.height > a.height) - Number(b.height < a.height);
  let simplex = [start, ...strides.map((stride, axis) => start.with(axis, start[axis] + stride))].map(vertexAt);
  for (let move = 0; move < moves; move++) {
    const kept = simplex.sort(highestFirst).slice(0, -1);
    const [best, worst] = [simplex[0], simplex[kept.length]];
    const centre = start.map((_, axis) => kept.reduce((sum, { point }) => sum + point[axis], 0) / kept.length);
    let next = between(centre, worst.point, -1);
    if (next.height > best.height) next = [next, between(centre, worst.point, -2)].sort(highestFirst)[0];
    else if (next.height <= kept[kept.length - 1].height) next = between(centre, worst.point, 0.5);
    simplex =
      next.height > worst.height ? [...kept, next] : simplex.map(({ point }) => between(best.point, point, 0.5));
  }
  return simplex.sort(highestFirst)[0];
}

/** The place of the last of some ascending numbers that is at or below a value, or 0. */
export function lastAtOrBelow(ascending: ArrayLike<number>, value: number): number {
  let [low, high] = [0, ascending.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
