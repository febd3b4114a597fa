import { range } from '../../src/base/lists.js';
import { bisect } from '../../src/base/search.js';
import type { Case } from '../../src/case/case.js';
import { linearSchemeOf } from '../../src/case/linearize.js';
import { largestGrowth, stabilityLimit } from '../../src/post/analysis/stability.js';
import { allOrderRows, smoothCase } from '../orders.js';
import { atLeast, atMost, near, type Bench, type Row, type Section } from '../section.js';

/** The wavenumber in degrees, then the phase over the true one: Crowley, two-step and one-step Lax-Wendroff. */
const TABLE = [
  [20, 0.9799, 0.9209, 0.98],
  [30, 0.955, 0.8275, 0.9554],
  [45, 0.9004, 0.6377, 0.9015],
  [60, 0.827, 0.4148, 0.8291],
  [90, 0.6361, 0, 0.6409],
  [120, 0.4125, -0.2074, 0.4187],
  [150, 0.1902, -0.1655, 0.1944],
  [180, 0, 0, 0],
];
const TOLERANCE = 1e-4;

/** From one step of a single spike, which holds every wave. The Courant number is 0.1 on a grid of unit `spacing`. */
async function phasesOf({ run }: Bench, scheme: string, spacing = 1): Promise<number[]> {
  const grid = { cells: 9, lower: -4.5 * spacing, upper: 4.5 * spacing };
  const spike = { equation: 'advection', grid, initial: { q: 'abs(x) < 0.5' }, scheme, time: { steps: 1, dt: 0.1 } };
  const weights = await run(spike, async (simulation) => {
    await simulation.step();
    return [...(await simulation.read('q')).data];
  });
  return TABLE.map(([degrees]) => {
    const theta = (degrees * Math.PI) / 180;
    const [sine, cosine] = [Math.sin, Math.cos].map((wave) =>
      weights.reduce((sum, weight, cell) => sum + weight * wave(theta * spacing * (cell - 4)), 0),
    );
    return Math.atan2(sine, cosine) / (0.1 * theta);
  });
}

async function tableRows(bench: Bench): Promise<Row[]> {
  const worst = (phases: number[], column: number): number =>
    Math.max(...phases.map((phase, row) => Math.abs(phase - TABLE[row][column])));
  const own = await phasesOf(bench, 'crowley');
  const [twoStep, oneStep] = [await phasesOf(bench, 'richtmyer', 2), await phasesOf(bench, 'lax-wendroff')];
  return [
    ...TABLE.map(([degrees, paper], row) => near(`Table I, crowley, ${degrees}°`, paper, own[row], TOLERANCE)),
    atMost('Table I, two-step Lax-Wendroff: largest difference', '', worst(twoStep, 2), TOLERANCE),
    atMost('Table I, one-step Lax-Wendroff: largest difference', '', worst(oneStep, 3), TOLERANCE),
  ];
}

function stabilityRows(): Row[] {
  const [line, plane] = [1, 2].map((dimensions) => linearSchemeOf({ scheme: 'crowley', dimensions }));
  const angles = range(200).map((sample) => (Math.PI * (sample + 0.5)) / 200);
  const squaredLimit = (velocity: number[]): number => {
    const grows = (courant: number): boolean => {
      plane.choose({ velocity }, courant);
      return angles.some((theta) => plane.growth([theta, theta]) > 1e-12);
    };
    return plane.choose({ velocity }, bisect(grows, 0.5, 2, 14)).courants[0] ** 2;
  };
  return [
    near('Limit in 1D', 2, stabilityLimit(line).courant, 0.002),
    near('2D, equal wavenumbers, flow along x: limit of alpha^2', 2, squaredLimit([1, 0]), 0.005),
    near('2D, equal wavenumbers, diagonal flow: limit of alpha^2', 1, squaredLimit([1, 1]), 0.005),
    {
      ...atLeast(
        '2D, all waves: growth per step at alpha^2 + gamma^2 = 1.8',
        '0',
        largestGrowth(plane, 1.8 ** 0.5),
        0.05,
      ),
      differs: true,
    },
  ];
}

/** The largest error of a Gaussian of height 1 that has gone ten times round 36 cells. */
function gaussianError({ run }: Bench, order: number, dt: number): Promise<number> {
  const bell = { q: 'exp(-(x / 6)^2)' };
  const grid = { cells: 36, lower: -18, upper: 18 };
  const settings = { scheme: { name: 'crowley', order }, time: { end: 360, dt } };
  return run(
    { equation: 'advection', grid, boundaries: 'periodic', initial: bell, exact: bell, ...settings },
    async (simulation) => {
      await simulation.runUntil();
      return (await simulation.errors()).q.max;
    },
    'f64',
  );
}

async function gaussianRows(bench: Bench): Promise<Row[]> {
  const short = await gaussianError(bench, 2, 0.1);
  return [
    atMost(
      'Gaussian: error at Courant 1.8 over that at 0.1',
      'smaller',
      (await gaussianError(bench, 2, 1.8)) / short,
      0.8,
    ),
    atMost(
      'Gaussian: error of order 4 over that of order 2',
      'not visible',
      (await gaussianError(bench, 4, 0.1)) / short,
      0.1,
    ),
  ];
}

const crowley = (options: object): Case['scheme'] => ({ name: 'crowley', ...options });

export const crowleyAdvection: Section = {
  title: "Crowley's advection",
  method: `Crowley (1967). Table I gives phase speeds over the true one at a Courant number of 0.1. Ours are from the
Fourier transform of one step of a spike on the GPU. The paper's two-step scheme is \`richtmyer\` on cells twice as wide.
Orders are on a steepening sound wave with 48 and 96 cells. For the order in space, the step falls as the square of the
cell width. The Gaussian of figure 5 moves 360 cells; its width is not given, and is exp(-(x/6)^2) here.`,
  remarks: `The paper examines equal wavenumbers along x and y only, and suggests the limit alpha^2 + gamma^2 < 1.8. Other
waves grow at every step size, as the fourth power of the Courant number.`,
  compare: async (bench) => [
    ...(await tableRows(bench)),
    ...(await allOrderRows(bench, [
      { label: 'crowley, Euler', order: 2, caseAt: smoothCase('euler', 1, { scheme: 'crowley' }) },
      ...['advective', 'conservative'].map((form) => ({
        label: `crowley of order 4 in space, ${form}, Euler`,
        order: 4,
        caseAt: (refinement: number) => {
          const time = { end: 0.1, dt: 0.002 / refinement ** 2 };
          return smoothCase('euler', 1, { scheme: crowley({ order: 4, form }), time })(refinement);
        },
      })),
    ])),
    ...stabilityRows(),
    ...(await gaussianRows(bench)),
  ],
};
