import { RunError } from '../../src/base/errors.js';
import type { Case } from '../../src/case/case.js';
import { linearSchemeOf } from '../../src/case/linearize.js';
import { cellCentre } from '../../src/mesh/grid/grid.js';
import { stabilityLimit } from '../../src/post/analysis/stability.js';
import { allOrderRows, smoothCase, type OrderClaim } from '../orders.js';
import { atMost, near, type Bench, type Row, type Section } from '../section.js';

const schemeOf = (options: object): Case['scheme'] => ({ name: 'cushman-huang', ...options });

/** Values on the two ends alone, from a solution in which `X` stands for the place. */
function between(
  ends: readonly number[],
  solution: Record<string, string>,
): Pick<Case, 'initial' | 'boundaries' | 'exact'> {
  const at = (place: string): Record<string, string> =>
    Object.fromEntries(Object.entries(solution).map(([field, text]) => [field, text.replaceAll('X', place)]));
  const [lower, upper] = ends.map((end) => ({ type: 'dirichlet', ...at(`(${end})`) }));
  return { initial: at('x'), boundaries: { x: [lower, upper] }, exact: at('x') };
}

function sine(order: number, cells: number): Case {
  return {
    equation: { name: 'advection', velocity: [0.5] },
    grid: { cells, upper: 2 * Math.PI },
    ...between([0, 2 * Math.PI], { q: 'sin(X - 0.5 * t)' }),
    scheme: schemeOf({ order }),
    time: { end: 2 * Math.PI, dt: (2 * Math.PI) / cells },
  };
}

function root(options: object, cells: number): Case {
  return {
    equation: 'burgers',
    grid: { cells, lower: 1, upper: 2 },
    ...between([1, 2], { u: 'sqrt(t^2 + 2 * X) - t' }),
    scheme: schemeOf(options),
    time: { end: 1, dt: 0.5 / cells },
  };
}

function sound(order: number, cells: number): Case {
  const [right, left] = ['sin(5 * (X - t))', 'cos(3 * (X + t))'];
  return {
    equation: 'acoustics',
    grid: { cells },
    ...between([0, 1], { p: `${right} + ${left}`, u: `${right} - ${left}` }),
    scheme: schemeOf({ order }),
    time: { end: 2, cfl: 0.6 },
  };
}

/** The largest error of the wave speed up to a place, in still water whose speed at x = 0 rises as 20 + t. */
function risingWaterError({ run }: Bench, iterations: number, reach: number): Promise<number> {
  const water: Case = {
    equation: { name: 'shallow-water', g: 1 },
    grid: { cells: 60, upper: 30 },
    initial: { h: 400 },
    boundaries: { x: [{ type: 'dirichlet', h: '(20 + t)^2', u: '2 * t' }, 'outflow'] },
    scheme: schemeOf({ iterations }),
    time: { end: 1, dt: 0.025 },
  };
  // The value that left the boundary at the time s has come to x = (20 + 3 s) (1 - s).
  const exact = (x: number): number => 20 + (Math.sqrt(529 - 12 * x) - 17) / 6;
  return run(
    water,
    async (simulation) => {
      await simulation.runUntil();
      const depths = [...(await simulation.read('h')).data].slice(0, 2 * reach);
      return Math.max(...depths.map((h, cell) => Math.abs(Math.sqrt(h) - exact(cellCentre(simulation.grid, 0, cell)))));
    },
    'f64',
  );
}

async function risingWaterRows(bench: Bench): Promise<Row[]> {
  const [behind, far] = [await risingWaterError(bench, 10, 7), await risingWaterError(bench, 10, 15)];
  const gain = far / (await risingWaterError(bench, 0, 15));
  return [
    atMost('Shallow water, error up to x = 7', 'about 1e-10', behind, 1e-9),
    { ...atMost('Shallow water, error up to x = 15', 'about 1e-10', far, 3e-5), differs: true },
    atMost('Shallow water, that error over the one with no iteration', 'far smaller', gain, 0.01),
  ];
}

async function fewestIterations({ run }: Bench, most: number): Promise<number> {
  for (let iterations = 1; iterations <= most; iterations++) {
    try {
      await run(root({ iterations, tolerance: 1e-11 }, 20), (simulation) => simulation.runUntil(), 'f64');
      return iterations;
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
    }
  }
  return Infinity;
}

function claims(isQuick: boolean): OrderClaim[] {
  const each = (name: string, orders: number[], caseOf: (order: number, refinement: number) => Case): OrderClaim[] =>
    orders.map((order) => ({ label: `${name}, k = ${order}`, order, caseAt: (times) => caseOf(order, times) }));
  return [
    ...each('Sine', isQuick ? [8] : [4, 8], (order, times) => sine(order, 20 * times)),
    ...each('Burgers', isQuick ? [3, 6] : [1, 2, 3, 4, 5, 6], (order, times) => root({ order }, 10 * times)),
    ...each('Acoustics', isQuick ? [5] : [5, 10], (order, times) => sound(order, 10 * times)),
    { label: 'Euler, periodic, k = 4', order: 2, caseAt: smoothCase('euler', 1, { scheme: 'cushman-huang' }) },
  ];
}

export const characteristicInterpolation: Section = {
  title: 'Interpolation along characteristics',
  method: `Cushman and Huang (1982), section 4, with values given on the two ends alone: a sine carried at speed 0.5, on 20
and 40 cells, and Burgers' equation with the solution sqrt(t^2 + 2x) - t, on 10 and 20. Acoustics has a wave each way, on
10 and 20 cells. The shallow water is the paper's, with k = 4, dx = 0.5 and dt = 0.025. The limits are its equations 16
and 17. Its other results are plots without figures in the text.`,
  remarks: `The paper's summary claims order k for quasilinear systems. That holds for simple waves of shallow water, its one
example, whose characteristics are straight. In general the formula is of first order on them, and a term that is zero
in all the paper's problems brings it to second. The shallow water has a kink at x = 20, whose error reaches back to
x = 8. Plain loops on the paper's own grid give the same, so its "x ≤ 15" may count grid points.`,
  compare: async (bench) => [
    ...(await allOrderRows(bench, claims(bench.isQuick))),
    atMost('Iterations for 1e-11 on Burgers, 20 cells', 'a few', await fewestIterations(bench, 10), 6),
    ...(await risingWaterRows(bench)),
    ...[7, 8].map((order) =>
      near(
        `Limit, k = ${order}`,
        1,
        stabilityLimit(linearSchemeOf({ scheme: schemeOf({ order }), dimensions: 1 })).courant,
        0.002,
      ),
    ),
  ],
};
