import { cellWidth, type Grid } from './grid.js';

// On a sphere, x is the longitude and y the latitude, in degrees.

export const RADIANS = Math.PI / 180;

/** In radians. Rows count from 0 at the centre of the first, so the faces are at the halves. */
export function latitudeOf(grid: Grid, row: number): number {
  return (grid.lower[1] + (row + 0.5) * cellWidth(grid, 1)) * RADIANS;
}

/** Whether the lower and the upper side along y lie on a pole. */
export function polesOf({ lower, upper }: Grid): [boolean, boolean] {
  return [lower[1] === -90, upper[1] === 90];
}

/** The area of each cell of a row. */
export function cellArea(grid: Grid, radius: number, row: number): number {
  const [across, up] = [0, 1].map((axis) => cellWidth(grid, axis) * RADIANS);
  return radius ** 2 * across * 2 * Math.sin(up / 2) * Math.cos(latitudeOf(grid, row));
}
