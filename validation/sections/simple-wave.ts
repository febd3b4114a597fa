import type { Simulation } from '../../host/api/simulation.js';
import { bisect } from '../../src/base/search.js';
import type { Case } from '../../src/case/case.js';
import { range } from '../../src/base/lists.js';
import { roughly, type Row, type Section } from '../section.js';

// A rarefaction that runs into a gas with unit sound speed at Mach 2, and leaves it at Mach 1.75. Cells have unit width.

const [AHEAD, BEHIND] = [2, 1.05 / 0.65];
const [STEPS, STEP] = [100, 0.9 / (AHEAD + 1)];
/** For a ramp with two or three continuous derivatives: the coefficients of its polynomial, from the first power on. */
const RAMPS = { 2: [0, 0, 10, -15, 6], 3: [0, 0, 0, 35, -84, 70, -20] };

const soundAt = (u: number): number => 1 + 0.2 * (u - AHEAD);

function rarefaction(scheme: Case['scheme'], points: number, ramp: readonly number[]): Case {
  const rise = ramp.map((factor, power) => `${factor} * s^${power + 1}`).join(' + ');
  return {
    equation: { name: 'euler', gamma: 1.4 },
    grid: { cells: [points + 160], lower: [-40.5], upper: [points + 119.5] },
    define: {
      s: `min(max(x / ${points}, 0), 1)`,
      speed: `${BEHIND} + ${AHEAD - BEHIND} * (${rise})`,
      sound: `1 + 0.2 * (speed - ${AHEAD})`,
    },
    initial: { rho: 'sound^5', u: 'speed', p: 'sound^7 / 1.4' },
    boundaries: { type: 'dirichlet', rho: 'sound^5', u: 'speed', p: 'sound^7 / 1.4' },
    scheme,
    time: { steps: STEPS, dt: STEP },
  };
}

/** The largest error of density, velocity and pressure, in percent. */
async function errorOf(simulation: Simulation, points: number, ramp: readonly number[]): Promise<number> {
  await simulation.step(STEPS);
  const speedFrom = (x: number): number => {
    const s = Math.min(Math.max(x / points, 0), 1);
    return BEHIND + (AHEAD - BEHIND) * ramp.reduce((sum, factor, power) => sum + factor * s ** (power + 1), 0);
  };
  const reached = (x: number): number => x + (speedFrom(x) + soundAt(speedFrom(x))) * simulation.time;
  const speeds = range(points + 160).map((cell) => speedFrom(bisect((x) => reached(x) > cell - 40, -200, 400, 60)));
  const exact = { rho: (u: number) => soundAt(u) ** 5, u: (u: number) => u, p: (u: number) => soundAt(u) ** 7 / 1.4 };
  let largest = 0;
  for (const [field, valueAt] of Object.entries(exact)) {
    const { data } = await simulation.read(field);
    largest = Math.max(largest, ...speeds.map((u, cell) => Math.abs(data[cell] / valueAt(u) - 1)));
  }
  return 100 * largest;
}

const name = 'crank-nicolson';
const POINTS = [10, 20, 100, 200];
const COLUMNS: readonly (readonly [label: string, Case['scheme'], smoothness: 2 | 3, errors: readonly number[]])[] = [
  ['Crank-Nicolson', name, 2, [4.4, 1.7, 0.055, 0.0087]],
  ['Crank-Nicolson, not centred', { name, centred: false }, 2, [4.7, 1.9, 0.11, 0.042]],
  ['Quasi', { name, form: 'quasi' }, 2, [4.1, 1.6, 0.047, 0.0073]],
  ['Quasi, smoother ramp', { name, form: 'quasi' }, 3, [4.8, 1.8, 0.039, 0.005]],
  ['Quasi, not centred', { name, form: 'quasi', centred: false }, 2, [8.8, 5.2, 0.57, 0.15]],
  ['Iterated', { name, form: 'iterated' }, 2, [4.2, 1.6, 0.052, 0.0081]],
  ['Lax-Wendroff', 'gary', 2, [2, 0.71, 0.014, 0.002]],
];

export const simpleWave: Section = {
  title: 'A simple wave with the forms of Crank-Nicolson',
  method: `Gary (1964), Table I and section 7: the largest error in density, velocity or pressure, in percent, after 100 steps at Courant number 0.9,
in f64. A rarefaction from Mach 2 to Mach 1.75 starts as a ramp over the given number of cells. The paper gives neither γ nor the ramp. Here
γ = 1.4, and the velocity follows the polynomial of lowest degree with two continuous derivatives, or three for the smoother ramp.`,
  remarks: `The smoother ramp on 200 cells has an error 6% below the paper's. The cause is not known.`,
  async compare({ run, isQuick }) {
    const rows: Row[] = [];
    for (const [label, scheme, smoothness, errors] of COLUMNS) {
      for (const [place, points] of POINTS.entries()) {
        if (isQuick && points !== 20) continue;
        const ramp = RAMPS[smoothness];
        const error = await run(rarefaction(scheme, points, ramp), (each) => errorOf(each, points, ramp), 'f64');
        rows.push(roughly(`${label}, ${points} cells`, errors[place], error, '5%', '15%'));
      }
    }
    return rows;
  },
};
