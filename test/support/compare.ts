import { cellCentre } from '../../src/mesh/grid/grid.js';

type Values = Float32Array | Float64Array | number[];

export const sumOf = (values: Values) => Array.from(values).reduce((a, b) => a + b, 0);
export const largest = (values: Values) => Array.from(values).reduce((a, b) => Math.max(a, b));
export const smallest = (values: Values) => Array.from(values).reduce((a, b) => Math.min(a, b));
export const magnitude = (values: Values) => Math.max(largest(values), -smallest(values));

function differences(a: Values, b: Values) {
  if (a.length !== b.length) throw new Error(`Comparing ${a.length} values with ${b.length}.`);
  return Array.from(a, (value, index) => Math.abs(value - b[index]));
}
export const maxDifference = (a: Values, b: Values) => largest(differences(a, b));
export const meanDifference = (a: Values, b: Values) => sumOf(differences(a, b)) / a.length;

/** A function's values at the cell centres, x fastest. */
export function sample(grid, f: (x: number, y: number, z: number) => number) {
  const [nx, ny = 1, nz = 1] = grid.cells;
  return Float64Array.from({ length: nx * ny * nz }, (_, cell) => {
    const indices = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
    const [x, y, z] = indices.map((index, axis) => (axis < grid.cells.length ? cellCentre(grid, axis, index) : 0));
    return f(x, y, z);
  });
}
