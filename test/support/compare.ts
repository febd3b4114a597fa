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

/** For a loop of assertions over results, which would pass if there were none. */
export function nonEmpty<Item>(items: Item[]): Item[] {
  if (items.length === 0) throw new Error('There is nothing to check.');
  return items;
}

/**
 * A gas's least internal energy, as a share of the cell's total, from the conserved variables. The field p cannot show
 * a negative pressure: it is clamped at 0.
 */
export function leastInternalShare(fields: Record<string, Values>) {
  const momenta = nonEmpty(['rho_u', 'rho_v', 'rho_w'].flatMap((name) => (name in fields ? [fields[name]] : [])));
  const kineticAt = (cell: number) => sumOf(momenta.map((momentum) => momentum[cell] ** 2)) / (2 * fields.rho[cell]);
  return smallest(Array.from(fields.E, (energy, cell) => (energy - kineticAt(cell)) / (Math.abs(energy) || 1)));
}

/** In f32 the internal energy of a cold gas is a difference of roundings, of either sign. */
export const COLD_SHARE = -32 * 2 ** -23;
