import { describe, expect, it, vi } from 'vitest';
import { Simulation } from '../../../host/api/simulation.js';
import { gpuBackend } from '../../../host/gpu/backend.js';
import { tuneKernels } from '../../../host/gpu/tuning.js';
import { fileMemo } from '../../../host/node/memo.js';
import { CHOICES, HARDWARE } from '../../../shaders/profiles.js';
import { buildProgram } from '../../../shaders/program.js';
import { readProblem } from '../../../src/case/problem.js';
import { FILTERED, VACUUM, blast } from '../../backends/wasm/cases.js';
import { maxDifference } from '../../support/compare.js';
import { planOf } from '../../support/plan.js';
import { hostFor, solve } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';

const OPTIONS = Object.assign({}, ...CHOICES);
/** Gives a small grid the shapes of a large one. */
const SMALL = { ...HARDWARE, invocations: 4, longestMarch: 12 };
const profileOf = (names) => Object.assign({}, SMALL, ...names.map((name) => OPTIONS[name]), { invocations: 4 });
const shadersOf = (caseObject, profile) => buildProgram(planOf(caseObject), profile).shaders.join();
const scalar = (cells, changes) => ({
  ...blast(cells, changes),
  equation: 'burgers',
  initial: { u: blast(cells).initial.p },
});

async function expectAgreement(caseObject, profile, tolerance = 2e-6) {
  const [found, expected] = [await solve(caseObject, 'gpu', profile), await solve(caseObject, 'f32')];
  const field = 'rho' in found.fields ? 'rho' : 'u';
  expect(maxDifference(expected.fields[field], expected.initial[field])).toBeGreaterThan(0.01);
  expect(maxDifference(found.fields[field], expected.fields[field])).toBeLessThan(tolerance);
  expect(found.time / expected.time).toBeCloseTo(1, 5);
  return { found, expected };
}

describe('against the reference, on ragged grids', () => {
  it.each(Object.keys(OPTIONS))('the option "%s"', async (name) => {
    const caseObject = scalar(name.startsWith('patches') ? [35, 11, 13] : [71, 29], FILTERED);
    const base = name === 'single cells' ? profileOf(['blocks of 2']) : SMALL;
    expect(shadersOf(caseObject, profileOf([name]))).not.toBe(shadersOf(caseObject, base));
    if (name.startsWith('patches')) expect(shadersOf(caseObject, profileOf([name]))).toContain('all(place <');
    await expectAgreement(caseObject, profileOf([name]));
  });

  it.each([
    ['the default scheme', blast([71, 13], { time: { steps: 2 } }), ['workgroups of 128', 'subgroups']],
    ['a line', blast([301], { time: { steps: 20 } }), ['no march']],
    ['a filter in 3D', scalar([13, 9, 15], FILTERED), ['short march']],
    ['blocks across the tile', scalar([13, 9, 15], FILTERED), ['blocks of 2']],
  ])('tiles with %s', async (_, caseObject, names) => {
    const profile = profileOf(['tiles', ...names]);
    expect(shadersOf(caseObject, profile)).toContain('workgroupBarrier');
    await expectAgreement(caseObject, profile);
  });

  it('tiles and subgroups call the guard, and report the same fault', async () => {
    const profile = profileOf(['tiles', 'subgroups']);
    const { found, expected } = await expectAgreement(VACUUM([90]), profile, 1e-4);
    expect(found.correctedCells).toBeGreaterThan(0);
    expect(found.correctedCells).toBe(expected.correctedCells);
    const failing = { ...VACUUM([90]), guard: false };
    const [error, expectedError] = [
      await solve(failing, 'gpu', profile).catch(String),
      await solve(failing, 'f32').catch(String),
    ];
    expect(error).toMatch(/cell \d+/);
    expect(error).toBe(expectedError);
  });
});

describe('tuning', () => {
  /** An adapter on which barriers and large workgroups are fast, and subgroups do not compile. */
  function mockHost(adapter = {}) {
    const rateOf = (code) =>
      code.includes('subgroup') ? 0 : 1 + Number(code.includes('Barrier')) + Number(code.includes('size(256)'));
    const measure = vi.fn(async ({ preparation, shaders }) => preparation.map(({ shader }) => rateOf(shaders[shader])));
    return { adapter: { name: 'mock', isSoftware: false, hasSubgroups: true, ...adapter }, measure };
  }
  const large = planOf(scalar([2048, 2048], { scheme: 'rotated-richtmyer' }));

  it('takes the fastest options, and remembers them for that adapter', async () => {
    vi.stubEnv('XDG_CACHE_HOME', scratchFolder());
    const [first, again, other] = [mockHost(), mockHost(), mockHost({ name: 'other' })];
    for (const host of [first, again, other]) {
      const [profile] = (await tuneKernels(host, large, HARDWARE, { memo: fileMemo })).values();
      expect(profile).toMatchObject({ exchanges: true, workgroupSize: 256, subgroups: undefined });
    }
    expect([first, again, other].map(({ measure }) => measure.mock.calls.length > 0)).toEqual([true, false, true]);
    vi.unstubAllEnvs();
  });

  it.each([
    ['a small grid', planOf(blast([1024, 1024])), {}, undefined],
    ['a software adapter', large, { isSoftware: true }, undefined],
    ['tune: false', large, {}, false],
  ])('times nothing for %s', async (_, plan, adapter, tune) => {
    const host = mockHost(adapter);
    expect((await tuneKernels(host, plan, HARDWARE, { memo: new Map(), tune })).size).toBe(0);
    expect(host.measure).not.toHaveBeenCalled();
  });

  it('ignores what it does not know in the cache, and subgroups where there are none', async () => {
    const memo = { get: () => '__proto__,{"workgroupSize":7},subgroups', set: vi.fn() };
    const [profile] = (await tuneKernels(mockHost({ hasSubgroups: false }), large, HARDWARE, { memo })).values();
    expect(profile).toEqual({ ...HARDWARE, subgroups: false });
  });

  it.each(['gpu', 'chrome'])('times real kernels on %s, and leaves the results right', async (where) => {
    const [host, caseObject] = [await hostFor(where), scalar([40, 30], { scheme: 'rotated-richtmyer' })];
    const measure = vi.fn(host.measure);
    const backend = gpuBackend({ ...host, measure, close() {} }, SMALL, { memo: new Map(), tune: true });
    const simulation = await Simulation.start(readProblem(caseObject), backend);
    await simulation.step(caseObject.time.steps);
    const { data } = await simulation.read('u');
    simulation.destroy();
    expect(maxDifference(data, (await solve(caseObject, 'f32')).fields.u)).toBeLessThan(2e-6);
    const rates = measure.mock.settledResults.flatMap(({ value }) => value);
    expect(rates.length).toBeGreaterThan(2);
    expect(Math.min(...rates)).toBeGreaterThan(0);
  });
});
