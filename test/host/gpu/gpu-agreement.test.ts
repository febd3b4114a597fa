import { describe, expect, it } from 'vitest';
import { HARDWARE, SOFTWARE } from '../../../shaders/profiles.js';
import { buildProgram } from '../../../shaders/program.js';
import { chooseShape } from '../../../src/ir/kernel/shape.js';
import { planOf } from '../../support/plan.js';
import { ONE_STEP_ULPS, disagreement } from './agreement.js';
import { FILTERED, smoothCase } from './cases.js';

const SHUMAN = { dissipation: [{ name: 'shuman', chi: 0.1 }] };
const SHARP = {
  dissipation: [{ name: 'switched-shuman', switch: 'exponential', m: 1.5, sensor: 'speed', alpha: 0.1 }],
};

describe.each(['gpu', 'chrome'])('%s against the f32 reference', (where) => {
  it.each([
    ['euler', [1], FILTERED],
    ['euler', [130], {}],
    ['euler', [37, 130], FILTERED],
    ['euler', [1, 37], { ...SHARP, boundaries: 'wall' }],
    ['euler', [37, 1, 5], { boundaries: 'extrapolate' }],
    ['advection', [37], SHUMAN],
    ['advection', [130, 1], { boundaries: 'outflow' }],
    ['advection', [5, 37, 130], FILTERED],
    ['burgers', [130], FILTERED],
    ['burgers', [130, 37], SHUMAN],
    ['burgers', [1, 1, 1], {}],
  ])(`is within ${ONE_STEP_ULPS} ulp after one step: %s %j %j`, async (equation, cells, changes) => {
    const { ulps } = await disagreement(smoothCase(equation, cells, changes), where);
    expect(ulps).toBeLessThanOrEqual(ONE_STEP_ULPS);
  });

  it.each([
    ['euler', [130], {}],
    ['euler', [37, 130], FILTERED],
    ['euler', [13, 11, 9], FILTERED],
    ['advection', [37], SHUMAN],
    ['advection', [37, 7, 9], {}],
    ['burgers', [130, 37], SHUMAN],
  ])('is within 1e-4 of the range after 100 steps: %s %j %j', async (equation, cells, changes) => {
    const caseObject = smoothCase(equation, cells, { ...changes, time: { steps: 100, cfl: 0.5 } });
    expect((await disagreement(caseObject, where)).ofRange).toBeLessThan(1e-4);
  });
});

describe('kernel shapes', () => {
  const blocky = { invocations: 4, longestMarch: 8, blockGain: 1, mostStatements: 4000 };

  it.each([
    ['hardware', 'euler', [515, 517], HARDWARE],
    ['hardware, in blocks', 'euler', [37, 21], { ...HARDWARE, ...blocky }],
    ['hardware, in blocks', 'burgers', [13, 11, 19], { ...HARDWARE, ...blocky }],
    ['software, in blocks', 'burgers', [19, 13, 11], { ...SOFTWARE, ...blocky }],
    ['software', 'euler', [37], { ...SOFTWARE, ...blocky }],
  ])('agree at ragged edges: %s, %s %j', async (name, equation, cells, profile) => {
    const caseObject = smoothCase(equation, cells, FILTERED);
    const { shape } = chooseShape(planOf(caseObject).phases[0].kernels[0], profile);
    expect(cells[shape.marchAxis] % shape.marchLength).toBeGreaterThan(0);
    if (name.endsWith('blocks')) expect(cells.some((count, axis) => count % shape.block[axis])).toBe(true);
    expect((await disagreement(caseObject, 'gpu', profile)).ulps).toBeLessThanOrEqual(ONE_STEP_ULPS);
  });

  it('agree in a dispatch of over 65,535 workgroups', async () => {
    const caseObject = smoothCase('advection', [65536 * 64 + 37], { initial: { q: '1 + mod(1e6*x, 1)' } });
    const profile = { ...HARDWARE, widths: [] };
    const [x, y] = buildProgram(planOf(caseObject), profile).phases[0].dispatches[0].workgroups;
    expect(x * y).toBeGreaterThan(65535);
    expect((await disagreement(caseObject, 'gpu', profile)).ulps).toBeLessThanOrEqual(ONE_STEP_ULPS);
  });
});
