import type { Simulation } from '../../host/api/simulation.js';
import { loadCase } from '../../host/node/case-file.js';
import type { Case } from '../../src/case/case.js';
import { cellPositions, cellVolumes } from '../../src/mesh/grid/positions.js';
import { RADIANS } from '../../src/mesh/grid/sphere.js';
import { allOrderRows, type OrderClaim } from '../orders.js';
import { atMost, near, type Row, type Section } from '../section.js';

const DAY = 86400;
const [GRAVITY, SPIN, WIND, WAVES] = [9.80616, 7.292e-5, 7.848e-6, 4];
/** Haurwitz's speed of a wave with no divergence, in degrees a day. */
const DRIFT = ((WAVES * (3 + WAVES) * WIND - 2 * SPIN) / ((1 + WAVES) * (2 + WAVES)) / RADIANS) * DAY;

function withRows(flow: Case, rows: number, poles: string): Case {
  return { ...flow, grid: { ...flow.grid, cells: [2 * rows, rows], poles } };
}

/** The mass, the energy, and the longitude of the height's main wave, within one of its lengths. */
async function budgetOf(simulation: Simulation): Promise<Record<'mass' | 'energy' | 'longitude', number>> {
  const [h, u, v] = await Promise.all(['h', 'u', 'v'].map(async (name) => (await simulation.read(name)).data));
  const [areas, [x]] = [cellVolumes(simulation.grid), cellPositions(simulation.grid)];
  const integral = (per: (cell: number) => number): number =>
    areas.reduce((total, area, cell) => total + area * h[cell] * per(cell), 0);
  const [sine, cosine] = [Math.sin, Math.cos].map((wave) => integral((cell) => wave(WAVES * x[cell] * RADIANS)));
  return {
    mass: integral(() => 1),
    energy: integral((cell) => (u[cell] ** 2 + v[cell] ** 2 + GRAVITY * h[cell]) / 2),
    longitude: Math.atan2(sine, cosine) / WAVES / RADIANS,
  };
}

async function fiveDays(simulation: Simulation): Promise<Record<'mass' | 'energy' | 'drift', number>> {
  const before = await budgetOf(simulation);
  await simulation.runUntil(5 * DAY);
  const after = await budgetOf(simulation);
  return {
    mass: Math.abs(after.mass / before.mass - 1),
    energy: Math.abs(after.energy / before.energy - 1),
    drift: ((after.longitude - before.longitude + 360) % (360 / WAVES)) / 5,
  };
}

export const rossbyHaurwitz: Section = {
  title: 'The Rossby-Haurwitz wave',
  method: `Kreiss and Oliger (1972), section 6, run the wave for five days with leapfrog of order 4 and no dissipation.
This is the built-in case \`rossby-haurwitz\` with \`nonlinear: 0\`, on cells of 10 and 5 degrees. Changes are relative, and over the five days.`,
  remarks: `The paper takes six waves and gives no amplitude, so the case has the usual four. Its drift is set beside
Haurwitz's for a flow with no divergence; a free surface slows it a little.`,
  async compare({ run, isQuick }) {
    const flow = { ...(await loadCase('rossby-haurwitz')), scheme: { name: 'leapfrog', order: 4, nonlinear: 0 } };
    const runs = [
      { rows: 18, poles: 'plain', place: 'f64', mostEnergy: 4e-5 },
      ...(isQuick ? [] : [{ rows: 36, poles: 'plain', place: 'f64', mostEnergy: 2e-7 } as const]),
      { rows: 18, poles: 'filtered', place: 'gpu', mostEnergy: 1.5e-5 },
      ...(isQuick ? [] : [{ rows: 36, poles: 'filtered', place: 'gpu', mostEnergy: 1e-5 } as const]),
    ] as const;
    const table: Row[] = [];
    for (const { rows, poles, place, mostEnergy } of runs) {
      const { mass, energy, drift } = await run(withRows(flow, rows, poles), fiveDays, place);
      const label = `${180 / rows}°, ${poles} poles, ${place === 'gpu' ? 'GPU' : 'f64'}`;
      table.push(
        atMost(`${label}: change in mass`, '0', mass, place === 'gpu' ? 2e-7 : 2e-14),
        atMost(`${label}: change in energy`, '0', energy, mostEnergy),
        near(`${label}: degrees east a day`, DRIFT, drift, '15%'),
      );
    }
    return table;
  },
};

export const zonalFlow: Section = {
  title: 'Steady zonal flow on the sphere',
  method: `The built-in case \`zonal-flow\`, whose axis is tilted by 45 degrees, so that the wind crosses the poles. The
order is that of the mean error in height between cells of 15 and 7.5 degrees, after six hours or five days. The Coriolis
force is split from the fluxes, with an error of second order in time; so the step falls as the cell width to the power p/2,
or faster where the poles ask for that. Only the damped run has the nonlinear damping.`,
  async compare(bench) {
    const flow = await loadCase('zonal-flow');
    const claim = (order: number, poles: string, days: number, nonlinear = 0): OrderClaim => ({
      label: `Order ${order}, ${poles} poles, ${days < 1 ? 'six hours' : 'five days'}${nonlinear ? ', damped' : ''}`,
      order,
      // Rounding gathers over the thousands of steps.
      agreement: days < 1 ? undefined : order === 6 ? 5e-5 : 2e-5,
      caseAt(refinement) {
        const power = order / 2 - (poles === 'plain' ? 2 : 1);
        const cfl = (order === 6 ? 0.3 : 0.9) / refinement ** Math.max(0, power);
        const time = { end: days * DAY, cfl };
        return { ...withRows(flow, 12 * refinement, poles), scheme: { name: 'leapfrog', order, nonlinear }, time };
      },
    });
    const long = [
      ...[2, 4, 6].map((order) => claim(order, 'plain', 5)),
      claim(4, 'filtered', 5),
      claim(4, 'filtered', 5, 1),
    ];
    return allOrderRows(bench, [claim(4, 'plain', 0.25), ...(bench.isQuick ? [] : long)]);
  },
};
