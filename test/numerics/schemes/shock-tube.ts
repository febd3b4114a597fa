import { sumOf } from '../../support/compare.js';
import { start } from '../../support/run.js';

export const variationOf = (values) =>
  sumOf(Array.from(values.slice(1), (value: number, cell) => Math.abs(value - values[cell])));

/** Sod's problem on 200 cells: the mean error in density, and its variation beyond that of the exact solution. */
export async function shockTube(settings) {
  const initial = { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' };
  const tube = { equation: 'euler', grid: { cells: 200 }, initial, exact: 'riemann', time: { end: 0.2 } };
  const simulation = await start({ ...tube, ...settings }, 'f64');
  await simulation.runUntil(0.2);
  const [{ data }, errors] = [await simulation.read('rho'), await simulation.errors()];
  simulation.destroy();
  return { error: errors.rho.l1, oscillation: variationOf(data) - 0.875 };
}
