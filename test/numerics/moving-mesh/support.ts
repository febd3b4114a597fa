import { cellPositions, cellSizes } from '../../../src/mesh/grid/positions.js';
import { start, type Where } from '../../support/run.js';

export const SWITCHES = ['constant', 'harten-zwas', 'harten', 'maccormack-baldwin'];

/** Skewed inside, with straight sides that match across the box. */
export const SKEW = {
  x: 'x + 0.06 * sin(2 * pi * x) * sin(2 * pi * y)',
  y: 'y + 0.08 * sin(2 * pi * x) * sin(2 * pi * y)',
};

export const skewed = (cells = [12, 10], map = SKEW) => ({ cells, map, moving: true });

/** A hot spot in a swirl, with nothing symmetric about it. */
export const STIRRED = {
  rho: '1 + 0.3 * sin(2 * pi * (x + y))',
  u: '0.2 + 0.3 * sin(2 * pi * y)',
  v: '0.2 * cos(2 * pi * x) - 0.1',
  p: 'hypot(x - 0.4, y - 0.55) < 0.2 ? 3 : 1',
};

/** The mesh and the gas as they are now. */
export async function look(simulation) {
  const grid = await simulation.readGrid();
  const fields = {};
  for (const name of simulation.fields) fields[name] = (await simulation.read(name)).data;
  const sizes = cellSizes(grid);
  const masses = sizes.map((size, cell) => size * fields.rho[cell]);
  const { time, steps } = simulation;
  const [nodes, centres] = [grid.nodes ?? grid.edges, cellPositions(grid)];
  return { ...fields, grid, nodes, centres, sizes, masses, totals: await simulation.totals(), time, steps };
}

export async function using(caseObject, where: Where, use) {
  const simulation = await start(caseObject, where);
  try {
    return await use(simulation);
  } finally {
    simulation.destroy();
  }
}

/** Before and after a whole run. */
export function follow(caseObject, where: Where = 'f64') {
  return using(caseObject, where, async (simulation) => {
    const before = await look(simulation);
    const { end, steps } = caseObject.time;
    await (end === undefined ? simulation.step(steps) : simulation.runUntil());
    return [before, await look(simulation)];
  });
}
