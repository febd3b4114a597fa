import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { folderWith } from '../run/folders.js';
import { gas, tunnel, vacuum } from '../../compile/decomposition/cases.js';
import { readJson } from '../../support/command.js';
import { mpirun } from '../../support/mpirun.js';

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

const settling = {
  ...gas,
  equation: 'burgers',
  grid: { cells: [9, 17], stretch: { y: 'sinh(2 * y)' } },
  initial: { u: '1 + x * y' },
  scheme: 'ww',
  time: { steps: 4, steady: { local: true, tolerance: 0 } },
};

const job = (backend: string, name: string, caseObject, ranks = [2, 3], options = {}) => ({
  name,
  caseObject,
  ranks,
  options: { backend, ...options },
});
const JOBS = [
  ...['wasm', 'gpu'].flatMap((backend) => [
    job(backend, 'periodic and open sides, the switched filter and bodies across the cuts', obstacle),
    job(backend, 'the guard at work', vacuum, [backend === 'gpu' ? 2 : 3]),
    job(backend, 'a failure', unstable, [2]),
  ]),
  job('wasm', 'mixed sides in 3D', mixed),
  job('gpu', 'mixed sides in 3D, and two slabs to a rank', mixed, [2], { slabs: 2 }),
  job('reference', 'two slabs to a rank', obstacle, [2], { slabs: 2 }),
  job('reference', 'friction on a body', viscous, [3]),
  job('reference', 'older time levels', { ...mixed, scheme: 'leapfrog', boundaries: 'periodic' }, [2]),
  job('reference', 'a steady run on a stretched grid', settling, [2]),
];

const outcomes = {};

beforeAll(async () => {
  for (const ranks of [1, 2, 3]) {
    const jobs = JOBS.filter((each) => ranks === 1 || each.ranks.includes(ranks));
    const at = folderWith({ 'jobs.json': jobs });
    const { status, stderr } = await mpirun(at(), ranks, [SOLVER, 'jobs.json', 'outcomes.json']);
    expect(status, stderr).toBe(0);
    outcomes[ranks] = new Map(readJson(at('outcomes.json')).map((outcome, place) => [jobs[place], outcome]));
  }
}, 600_000);

/** Sums over the grid are added in another order. */
function roughly(value) {
  if (typeof value === 'number') return expect.closeTo(value, 11);
  if (Array.isArray(value)) return value.map(roughly);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, roughly(each)]));
}

describe('one, two and three ranks under mpirun give the same bits', () => {
  it.each(JOBS.map((each) => [each.options.backend, each.name, each]))('on %s, with %s', (_, __, each) => {
    const { caseObject } = each;
    const whole = outcomes[1].get(each);
    if (caseObject === unstable) expect(whole.exact.failure).toMatch(/became negative at .*\(cell (29|30)\)/);
    else expect(whole.exact.steps).toBe(caseObject.time.steps);
    expect(whole.exact.guard.correctedCells > 0).toBe(caseObject === vacuum);
    for (const ranks of each.ranks) {
      const { exact, sums, held } = outcomes[ranks].get(each);
      expect(exact).toEqual(whole.exact);
      expect(sums).toEqual(roughly(whole.sums));
      expect(held).toBeLessThan(whole.held);
    }
  });
});
