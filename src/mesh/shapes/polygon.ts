import type { Shape } from './shape.js';

type Corner = readonly number[];

/** The square of the distance from (x, y) to the segment from a to b. */
export function squaredToSegment(x: number, y: number, ax: number, ay: number, bx: number, by: number): number {
  const [ex, ey, px, py] = [bx - ax, by - ay, x - ax, y - ay];
  const share = Math.max(0, Math.min(1, (px * ex + py * ey) / (ex * ex + ey * ey) || 0));
  return (px - share * ex) ** 2 + (py - share * ey) ** 2;
}

/** A closed outline in the plane of x and y, which runs on along z. Its corners may go round either way. */
export function polygonShape(points: readonly Corner[]): Shape {
  const [xs, ys] = [0, 1].map((axis) => Float64Array.from([...points, points[0]], (point) => point[axis]));
  return {
    distance(x, y) {
      let least = Infinity;
      let isInside = false;
      for (let i = 1; i < xs.length; i++) {
        const ax = xs[i - 1];
        const ay = ys[i - 1];
        least = Math.min(least, squaredToSegment(x, y, ax, ay, xs[i], ys[i]));
        if (ay > y !== ys[i] > y && x < ax + ((y - ay) * (xs[i] - ax)) / (ys[i] - ay)) isInside = !isInside;
      }
      return isInside ? -Math.sqrt(least) : Math.sqrt(least);
    },
  };
}
