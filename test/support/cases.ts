import { loadCase } from '../../host/node/case-file.js';
import { sumOf } from './compare.js';
import { readAll, start, type Where } from './run.js';

/** A built-in case on another grid, with other top-level keys. */
export async function builtIn(name: string, cells?: number[], changes = {}) {
  const loaded = await loadCase(name);
  return { ...loaded, grid: { ...loaded.grid, cells: cells ?? loaded.grid.cells }, ...changes };
}

/** Runs a case to its end, and returns its fields and, if it has an exact solution, its mean absolute errors. */
export async function measure(caseObject, where: Where) {
  const simulation = await start(caseObject, where);
  try {
    const initial = await readAll(simulation);
    const { end, steps } = simulation.problem.time;
    await (end === undefined ? simulation.step(steps) : simulation.runUntil(end));
    const fields = await readAll(simulation);
    const norms = caseObject.exact ? await simulation.errors() : {};
    const errors = Object.fromEntries(Object.entries(norms).map(([name, { l1 }]) => [name, l1]));
    const drift = (name: string) => Math.abs(sumOf(fields[name]) / sumOf(initial[name]) - 1);
    return { initial, fields, errors, drift, grid: simulation.grid, ...simulation.progress };
  } finally {
    simulation.destroy();
  }
}

/** The order of convergence of a field between two grids, the second twice as fine. */
export async function orderOf(caseFor: (cells: number) => unknown, cells: number, field: string, where: Where = 'f64') {
  const [coarse, fine] = [await measure(await caseFor(cells), where), await measure(await caseFor(2 * cells), where)];
  return Math.log2(coarse.errors[field] / fine.errors[field]);
}
