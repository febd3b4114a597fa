import type { Simulation } from '../../host/api/simulation.js';
import { loadCase } from '../../host/node/case-file.js';
import { range } from '../../src/base/lists.js';
import { bisect } from '../../src/base/search.js';
import type { Case } from '../../src/case/case.js';
import { cellPositions, edgesOf } from '../../src/mesh/grid/positions.js';
import { allOrderRows, type OrderClaim } from '../orders.js';
import { orderAtLeast } from '../order-floors.js';
import { atMost, near, type Bench, type Row, type Section } from '../section.js';
import {
  AMPLITUDE,
  ON_INNER_CYLINDER,
  betweenCylinders,
  burgersFront,
  obliqueWave,
  sphericalWave,
  type WaveKind,
} from '../viscous-flows.js';

async function errorOf(simulation: Simulation): Promise<number> {
  await simulation.runUntil();
  return Object.values(await simulation.errors())[0].l1;
}

/** In f64 alone. */
async function orderRow({ run }: Bench, { label, order, caseAt }: OrderClaim): Promise<Row> {
  const [coarse, fine] = [await run(caseAt(1), errorOf, 'f64'), await run(caseAt(2), errorOf, 'f64')];
  return orderAtLeast(`${label}: order`, order, Math.log2(coarse / fine));
}

const refined = (cells: readonly number[], refinement: number): number[] => cells.map((count) => count * refinement);

export const viscousProfiles: Section = {
  title: "Couette flow and Becker's shock",
  method: `The built-in cases \`couette\` (Mach 2.5, Sutherland's law, one wall adiabatic and one isothermal; from rest to t = 60) and
\`becker\` (Becker 1922), and a front of viscous Burgers. Orders are of the mean error in f64, in temperature on 8 and 16 cells across the gap, in density
on 100 and 200 cells, and in u on 64 and 128 cells, or 32² and 64². The GPU's largest difference from f64 is on the coarser grid, over the field's largest value.`,
  async compare(bench) {
    const [couette, becker] = [await loadCase('couette'), await loadCase('becker')];
    const channel = (label: string, stretch?: Case['grid']['stretch']): OrderClaim => ({
      label,
      order: 2,
      // Over thousands of steps, changes of under half a unit in the last place are lost.
      agreement: stretch ? 5e-5 : 2e-5,
      caseAt: (refinement) => ({ ...couette, grid: { cells: [1, 8 * refinement], stretch } }),
    });
    const shock = (scheme?: string): OrderClaim => ({
      label: `Becker's shock, ${scheme ? `\`${scheme}\`` : 'default scheme'}`,
      order: 2,
      agreement: 5e-6,
      caseAt: (refinement) => ({ ...becker, grid: { ...becker.grid, cells: 100 * refinement }, scheme }),
    });
    const front = (cells: readonly number[]): OrderClaim => ({
      label: `Burgers' front, ${cells.length}D`,
      order: 2,
      caseAt: (refinement) => burgersFront(refined(cells, refinement)),
    });
    const more = [
      channel('Couette flow, stretched', { y: 'y + y^2' }),
      ...['richtmyer', 'maccormack'].map(shock),
      front([64]),
      front([32, 32]),
    ];
    return allOrderRows(bench, [channel('Couette flow'), shock(), ...(bench.isQuick ? [] : more)]);
  },
};

interface Wave {
  readonly label: string;
  /** The most that the default scheme's error may be. */
  readonly ceiling: number;
  on(cells: number): Case;
}

export const viscousWaves: Section = {
  title: 'Decay of waves in a viscous gas',
  method: `Small waves against the linearised Navier-Stokes equations at a Prandtl number of 3/4, in f64. Plane waves run obliquely to every axis, on 12 and 24 cells a side, and
spherical ones are on an axisymmetric grid. The error is the mean one in u, or in density for heat. Orders are with \`rotated-richtmyer\`; the default scheme's error is on the finer grid, over the amplitude.`,
  remarks: `On these grids the terms of the default scheme's error partly cancel, so that the ratio of two errors is no order.`,
  async compare(bench) {
    const plane =
      (dimensions: number) =>
      (kind: WaveKind): Wave => ({
        label: `A plane wave of ${kind}, ${dimensions}D`,
        ceiling: kind === 'shear' && dimensions === 2 ? 2e-4 : 2e-3,
        on: (cells) => obliqueWave(kind, Array(dimensions).fill(cells)),
      });
    const spherical = (kind: 'sound' | 'heat'): Wave => ({
      label: `A spherical wave of ${kind}`,
      ceiling: kind === 'sound' ? 2e-4 : 4e-4,
      on: (cells) => sphericalWave(kind, [cells, cells]),
    });
    const kinds = ['shear', 'sound', 'heat'] as const;
    const waves = bench.isQuick
      ? [plane(2)('heat'), plane(3)('sound'), spherical('sound')]
      : [...kinds.map(plane(2)), ...kinds.map(plane(3)), spherical('sound'), spherical('heat')];
    const rows: Row[] = [];
    for (const { label, ceiling, on } of waves) {
      const caseAt = (refinement: number): Case => ({ ...on(12 * refinement), scheme: 'rotated-richtmyer' });
      rows.push(await orderRow(bench, { label, order: 2, caseAt }));
      if (bench.isQuick) continue;
      rows.push(
        atMost(`${label}: default scheme's error`, '', (await bench.run(on(24), errorOf, 'f64')) / AMPLITUDE, ceiling),
      );
    }
    return rows;
  },
};

/** Blasius's f, f' and f'' at a height, from f'' at the wall, by the midpoint rule for 2 f''' + f f'' = 0. */
function blasius(curvature: number, height: number): number[] {
  const step = height / 1000;
  const advanced = (from: number[], [f, slope, bend]: number[], by: number): number[] =>
    [slope, bend, (-f * bend) / 2].map((rate, place) => from[place] + rate * by);
  return range(1000).reduce((state) => advanced(state, advanced(state, state, step / 2), step), [0, 0, curvature]);
}

const [MACH, REYNOLDS] = [2, 1e5];

function flatPlate({ run }: Bench): Promise<Row[]> {
  const speed = MACH * Math.sqrt(1.4);
  const mu = speed / REYNOLDS;
  const [columns, rows] = [48, 48];
  const given: Case = {
    equation: { name: 'navier-stokes', viscosity: { law: 'power', mu, T: 1, exponent: 1 }, prandtl: 1 },
    grid: { cells: [columns, rows], upper: [1.2, 0.8], stretch: { x: 'sinh(3 * x)', y: 'sinh(7.5 * y)' } },
    freestream: { mach: MACH },
    boundaries: { x: ['freestream', 'outflow'], y: ['no-slip', 'freestream'] },
    time: { steps: 3500, steady: { tolerance: 0, local: true } },
  };
  return run(
    given,
    async (simulation) => {
      await simulation.step(3500);
      const station = 44;
      const [u, rho, T] = await Promise.all(
        ['u', 'rho', 'T'].map(async (name) => {
          const { data } = await simulation.read(name);
          return range(rows).map((row) => data[station + row * columns]);
        }),
      );
      const [x, edges] = [cellPositions(simulation.grid)[0][station], edgesOf(simulation.grid, 1)];
      const scale = Math.sqrt(REYNOLDS / x);
      const curvature = bisect((guess) => blasius(guess, 12)[1] > 1, 0.1, 1, 40);
      // Heights are in the mass below, which makes the profile that of an incompressible fluid.
      const masses = rho.map((density, row) => density * (edges[row + 1] - edges[row]));
      const heights = masses.map((mass, row) => scale * masses.slice(0, row).reduce((a, b) => a + b, mass / 2));
      const misses = heights.flatMap((height, row) =>
        height < 8 ? [Math.abs(u[row] / speed - blasius(curvature, height)[1])] : [],
      );
      return [
        near('Flat plate: cf √Re', 2 * curvature, (4 * T[0] * u[0]) / (speed * scale * edges[1]), '2%'),
        near('Flat plate: wall temperature', 1 + 0.2 * MACH ** 2, T[0], '1%'),
        atMost('Flat plate: largest error in u / U', '', Math.max(...misses), 0.02),
      ];
    },
    'f64',
  );
}

function onInnerCylinder({ run }: Bench, cells: number): Promise<Row[]> {
  const measured = async (simulation: Simulation): Promise<Row[]> => {
    await simulation.runUntil();
    const { body, shear_x, shear_y, heat } = await simulation.surface();
    const inner = range(body.length).filter((patch) => body[patch] === 0);
    const mean = (of: (patch: number) => number): number =>
      inner.reduce((sum, patch) => sum + of(patch), 0) / inner.length;
    const shear = mean((patch) => Math.hypot(shear_x[patch], shear_y[patch]));
    return [
      near(`Turning cylinder, ${cells}²: shear stress`, ON_INNER_CYLINDER.shear, shear, '5%'),
      near(
        `Turning cylinder, ${cells}²: heat flux`,
        ON_INNER_CYLINDER.heat,
        mean((patch) => heat[patch]),
        '5%',
      ),
    ];
  };
  return run(betweenCylinders(cells), measured, 'f64');
}

/** In a steady state, the bodies bear the weight of the gas. */
function arrayOfCylinders({ run }: Bench, cells: number): Promise<Row> {
  const gravity = [0.04, 0.02];
  const given: Case = {
    equation: { name: 'navier-stokes', viscosity: 0.01, gravity },
    grid: { cells: [cells, cells] },
    initial: { rho: 1, p: 1 },
    boundaries: 'periodic',
    bodies: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25, wall: { type: 'no-slip', T: 1 } }],
    time: { end: 15 },
  };
  const weighed = async (simulation: Simulation): Promise<Row> => {
    await simulation.runUntil();
    const [rho, solid] = [(await simulation.read('rho')).data, (await simulation.read('solid')).data];
    const fluid = range(rho.length).filter((cell) => !solid[cell]);
    const mass = ((1 - Math.PI / 16) * fluid.reduce((sum, cell) => sum + rho[cell], 0)) / fluid.length;
    const share = Math.hypot(...(await simulation.forces()).force) / (mass * Math.hypot(...gravity));
    return near(`Array of cylinders, ${cells}²: force over weight`, 1, share, '5%');
  };
  return run(given, weighed, 'f64');
}

export const viscousWalls: Section = {
  title: 'Boundary layers and no-slip bodies',
  method: `The column "Paper" holds exact values. The plate is adiabatic, at Mach 2 and a Reynolds number of 10⁵, with a Prandtl number of 1 and a viscosity in proportion to T,
for which Blasius's solution holds; it has 48² stretched cells and local steps. A warm cylinder turns inside another; both are immersed bodies, and the order is that of u on 24² and
48² cells. Gravity drives gas through a periodic array of cylinders, which must bear its weight.`,
  remarks: `At curved immersed walls the error falls irregularly, at an order between 1 and 2.`,
  async compare(bench) {
    const turning = {
      label: 'Turning cylinder',
      order: 2,
      caseAt: (refinement: number) => betweenCylinders(24 * refinement),
    };
    const rows = [
      { ...(await orderRow(bench, turning)), differs: true },
      ...(await onInnerCylinder(bench, 24)),
      await arrayOfCylinders(bench, 32),
    ];
    if (bench.isQuick) return rows;
    return [
      ...rows,
      ...(await onInnerCylinder(bench, 48)),
      await arrayOfCylinders(bench, 64),
      ...(await flatPlate(bench)),
    ];
  },
};
