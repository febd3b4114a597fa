import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { folderWith } from '../files/folders.js';
import { gas, tunnel, vacuum } from '../slabs/cases.js';
import { readJson } from '../support/command.js';
import { mpirun } from '../support/mpirun.js';

const SOLVER = fileURLToPath(new URL('solve-cases.js', import.meta.url));

/** No number of rows divides by two or three. The body lies across every cut, the periodic one too. */
const obstacle = {
  ...tunnel,
  boundaries: { x: ['freestream', 'outflow'], y: 'periodic' },
  bodies: [...tunnel.bodies, { shape: 'circle', center: [0.3, 1.4], radius: 0.4 }],
  dissipation: 'switched-shuman',
  measure: { probes: { across: { from: [-0.7, -1.45], to: [-0.5, 1.45] } } },
};
const mixed = {
  equation: 'burgers',
  grid: { cells: [5, 4, 11] },
  initial: { u: '1 + 0.5 * sin(3 * x + 2 * y + 9 * z)' },
  exact: { u: '1 + z * t' },
  boundaries: { x: 'outflow', y: 'periodic', z: [{ type: 'inflow', u: '1 + x + t' }, 'extrapolate'] },
  scheme: 'lax-friedrichs',
  time: { steps: 5 },
};
/** It fails in the rows of the last rank only. */
const unstable = { ...vacuum, initial: { rho: 1, u: 'x < 0.8 ? -9 : 9', p: 0.1 }, guard: false };
const viscous = {
  ...tunnel,
  equation: { name: 'navier-stokes', viscosity: 0.01 },
  time: { steps: 3 },
};

const EVERYWHERE = {
  'periodic sides, the switched filter and bodies across the cuts': obstacle,
  'mixed sides in 3D': mixed,
  'the guard at work': vacuum,
};
const JOBS = [
  ...['wasm', 'gpu'].flatMap((backend) =>
    Object.entries(EVERYWHERE).map(([name, caseObject]) => ({ name, caseObject, options: { backend } })),
  ),
  ...Object.entries({
    ...EVERYWHERE,
    'a failure': unstable,
    'friction on a body': viscous,
    'older time levels': { ...gas, scheme: 'leapfrog', boundaries: 'periodic', initial: { ...gas.initial, rho: 1 } },
    'a steady run on a stretched grid': {
      ...gas,
      grid: { cells: [9, 17], geometry: 'axisymmetric', stretch: { y: 'sinh(2 * y)' } },
      scheme: 'ww',
      boundaries: { x: 'outflow', y: 'wall' },
      time: { steps: 4, steady: { local: true } },
    },
  }).map(([name, caseObject]) => ({ name, caseObject, options: { backend: 'reference' } })),
  { name: 'two slabs to a rank', caseObject: obstacle, options: { backend: 'reference', slabs: 2 } },
  { name: 'a failure', caseObject: unstable, options: { backend: 'gpu' } },
];

const outcomes = {};

beforeAll(async () => {
  const at = folderWith({ 'jobs.json': JOBS });
  for (const ranks of [1, 2, 3]) {
    const { status, stderr } = await mpirun(at(), ranks, [SOLVER, 'jobs.json', 'outcomes.json']);
    expect(status, stderr).toBe(0);
    outcomes[ranks] = readJson(at('outcomes.json'));
  }
}, 600_000);

/** Sums over the grid are added in another order. */
function roughly(value) {
  if (typeof value === 'number') return expect.closeTo(value, 11);
  if (Array.isArray(value)) return value.map(roughly);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, roughly(each)]));
}

describe('one, two and three ranks under mpirun give the same bits', () => {
  it.each(JOBS.map((job, place) => [job.options.backend, job.name, place]))('on %s, with %s', (_, __, place) => {
    const { caseObject } = JOBS[place];
    const whole = outcomes[1][place];
    if (caseObject === unstable) expect(whole.exact.failure).toMatch(/no longer positive at .*\(cell (29|30)\)/);
    else expect(whole.exact.steps).toBe(caseObject.time.steps);
    expect(whole.exact.guard.correctedCells > 0).toBe(caseObject === vacuum);
    for (const ranks of [2, 3]) {
      const { exact, sums, held } = outcomes[ranks][place];
      expect(exact).toEqual(whole.exact);
      expect(sums).toEqual(roughly(whole.sums));
      expect(held).toBeLessThan(whole.held);
    }
  });
});
