import { range } from '../../src/base/lists.js';
import { bisect } from '../../src/base/search.js';
import type { Case } from '../../src/case/case.js';
import { linearSchemeOf } from '../../src/case/linearize.js';
import { frommMethod } from '../../src/numerics/schemes/upstream/fromm.js';
import type { Scheme } from '../../src/numerics/step/scheme.js';
import { stabilityLimit } from '../../src/post/analysis/stability.js';
import { errorNorms } from '../../src/post/exact/error-norms.js';
import { allOrderRows, orderRows, smoothCase } from '../orders.js';
import { atLeast, atMost, near, type Bench, type Row, type Section } from '../section.js';

/** Whether any wave grows at any Courant number up to 1. */
function frommGrows(kappa: number): boolean {
  const options = { kappa, monotone: false, entropyFix: false };
  const scheme: Scheme = {
    name: 'fromm',
    order: 2,
    limit: { norm: 'maximum', courant: 1 },
    step: (step) => frommMethod(options).step(step),
  };
  const linear = linearSchemeOf({ scheme, dimensions: 1 });
  return [0.001, ...range(19).map((twentieth) => (twentieth + 1) / 20), 0.999].some((courant) => {
    linear.choose({}, courant);
    return range(8).some((eighth) => linear.growth([((eighth + 1) * Math.PI) / 8]) > 1e-12);
  });
}

function stabilityRows(): Row[] {
  const limitOf = (q: string): number =>
    stabilityLimit(linearSchemeOf({ scheme: { name: 'q-scheme', q }, dimensions: 1 })).courant;
  return [
    near('Least stable kappa', -8, -bisect((size) => frommGrows(-size), 0, 12.3, 12), 0.01),
    near('Greatest stable kappa', 1, bisect(frommGrows, 0, 12.3, 12), 0.01),
    near('Limit with Q = 0.36, from sigma^2 ≤ Q', 0.6, limitOf('0.36'), 0.002),
    near('Limit with Q = 2.5 abs(sigma), from Q ≤ 1', 0.4, limitOf('2.5 * abs(sigma)'), 0.002),
  ];
}

function contactChange({ run }: Bench, q: string): Promise<number> {
  const initial = { rho: 'x < 0.5 ? 2 : 1', p: 1 };
  const scheme = { name: 'q-scheme', q, form: 'two-step' };
  return run(
    { equation: 'euler', grid: { cells: 20 }, initial, scheme, time: { steps: 20 } },
    async (simulation) => {
      const before = await simulation.read('rho');
      await simulation.step(20);
      return errorNorms((await simulation.read('rho')).data, before.data).max;
    },
    'f64',
  );
}

/** A shock of pressure ratio 5 in mass coordinates: by what share of its jump the pressure overshoots. */
function overshoot({ run }: Bench, scheme: Case['scheme']): Promise<number> {
  const [p, rho, cells] = [5, 31 / 11, 100];
  const u = Math.sqrt((p - 1) * (1 - 1 / rho));
  const initial = { rho: `x < 0.2 ? ${rho} : 1`, u: `x < 0.2 ? ${u} : 0`, p: `x < 0.2 ? ${p} : 1` };
  const time = { steps: 150, dt: 0.6383 / cells / Math.sqrt(1.4 * p * rho) };
  return run(
    { equation: 'lagrangian-euler', grid: { cells }, initial, scheme, time },
    async (simulation) => {
      await simulation.step(time.steps);
      // The sound that the start sends back has left the grid.
      return (Math.max(...(await simulation.read('p')).data) - p) / (p - 1);
    },
    'f64',
  );
}

/** Steepening sound in mass coordinates, where it moves at rho c. `w8` is its velocity, by iteration. */
function soundByMass(refinement: number): Case {
  const rounds = range(8).map((n) => [`w${n + 1}`, `0.1 * sin(2 * pi * (x - (1 + 0.2 * w${n})^6 * t))`]);
  const gas = { rho: '(1 + 0.2 * w8)^5', u: 'w8', p: '(1 + 0.2 * w8)^7 / 1.4' };
  return {
    equation: 'lagrangian-euler',
    grid: { cells: 48 * refinement },
    boundaries: 'periodic',
    define: { w0: 0, ...Object.fromEntries(rounds) },
    initial: gas,
    exact: gas,
    scheme: 'fromm',
    time: { end: 0.1 },
  };
}

const ORDERS = [
  ['upwind, Euler', 1, 'euler', 'upwind'],
  ['q-scheme in two steps, Euler', 1, 'euler', { name: 'q-scheme', form: 'two-step' }],
  ['q-scheme with lax-wendroff, Euler', 2, 'euler', { name: 'q-scheme', q: 'lax-wendroff' }],
  ['fromm, Euler', 2, 'euler', 'fromm'],
  ['fromm, monotone, Euler', 2, 'euler', { name: 'fromm', monotone: true }],
  ['fromm with kappa 1/3, advection', 3, 'advection', { name: 'fromm', kappa: 1 / 3 }],
] as const;

export const upstreamSchemes: Section = {
  title: 'Q schemes, upwinding and Fromm',
  method: `Van Leer (1977). Orders are on a steepening sound wave in a moving gas, and on linear advection where the paper
claims no more, with 48 and 96 cells. The bounds on kappa and Q are its equations 38 and 20, here from the analysis of
the kernels. The contact has densities 2 and 1, and stands for 20 steps. The shock is that of its figure 3: in mass
coordinates, with a Courant number of 0.6383 behind it. Its strength is not given, and is a pressure ratio of 5 here.`,
  compare: async (bench) => [
    ...(await allOrderRows(
      bench,
      ORDERS.map(([label, order, flow, scheme]) => ({ label, order, caseAt: smoothCase(flow, 1, { scheme }) })),
    )),
    ...(await orderRows(bench, { label: 'fromm, Euler in mass coordinates', order: 2, caseAt: soundByMass })),
    ...stabilityRows(),
    atMost('Change of a contact at rest, Q of upwind', 'none', await contactChange(bench, 'upwind'), 1e-14),
    atMost('Change of a contact at rest, Q of Lax-Wendroff', 'none', await contactChange(bench, 'lax-wendroff'), 1e-14),
    atLeast('Change of a contact at rest, Q of Rusanov', 'diffuses', await contactChange(bench, 'rusanov'), 0.25),
    atLeast('Overshoot at the shock, fromm', 'oscillates', await overshoot(bench, 'fromm'), 0.016),
    atMost(
      'Overshoot at the shock, monotone',
      'partly damped',
      await overshoot(bench, { name: 'fromm', monotone: true }),
      0.005,
    ),
    atMost('Overshoot at the shock, upwind', 'none', await overshoot(bench, 'upwind'), 3e-5),
  ],
};
