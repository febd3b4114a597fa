import { describe, expect, it } from 'vitest';
import { builtIn, measure } from '../../../support/cases.js';
import { magnitude, maxDifference, smallest } from '../../../support/compare.js';
import { readAll, start } from '../../../support/run.js';

const filtered = { scheme: 'rotated-richtmyer', dissipation: 'switched-shuman' };
/** The gas parts at x = 0, so that the repairs straddle a periodic seam. */
const parting = (cells) => ({
  equation: 'euler',
  grid: { cells },
  initial: { rho: 1, u: 'x < 0.5 ? 4 : -4', p: 0.4 },
  boundaries: 'periodic',
  time: { end: 0.05 },
  ...filtered,
});

describe('the guard', () => {
  it.each([[[200]], [[50, 3]], [[30, 2, 3]]])(
    'carries rotated Richtmyer through a vacuum on %j cells',
    async (cells) => {
      await expect(measure({ ...parting(cells), guard: false }, 'gpu')).rejects.toThrow(/step 1.* p became negative/);
      const [gpu, f32, f64] = await Promise.all(['gpu', 'f32', 'f64'].map((where) => measure(parting(cells), where)));
      expect(gpu.correctedCells).toBeGreaterThan(0);
      expect(gpu.correctedCells).toBeLessThan(200 * (gpu.fields.rho.length / cells[0]));
      expect(gpu.correctedCells).toBe(f32.correctedCells);
      expect(maxDifference(gpu.fields.rho, f32.fields.rho)).toBeLessThan(1e-4 * magnitude(f32.fields.rho));
      expect(smallest(gpu.fields.p)).toBeGreaterThan(0);
      expect(Math.max(gpu.drift('rho'), gpu.drift('E'))).toBeLessThan(1e-6);
      expect(Math.max(f64.drift('rho'), f64.drift('E'))).toBeLessThan(1e-13);
    },
  );

  it.each([{}, filtered])('changes no bit of a run that does not need it: %j', async (scheme) => {
    const mild = await builtIn('riemann2d-4', [40, 40], scheme);
    for (const where of ['gpu', 'f64']) {
      const [guarded, bare] = [await measure(mild, where), await measure({ ...mild, guard: false }, where)];
      expect(guarded.correctedCells).toBe(0);
      expect(guarded.fields).toEqual(bare.fields);
    }
  });

  it('gives the same bits however the steps are batched', async () => {
    const [whole, single] = [await start(parting([100]), 'gpu'), await start(parting([100]), 'gpu')];
    await whole.step(60);
    for (let step = 0; step < 60; step++) await single.step(1);
    expect(await readAll(single)).toEqual(await readAll(whole));
    expect(single.guard).toEqual(whole.guard);
    [whole, single].forEach((simulation) => simulation.destroy());
  });

  it.each(['gpu', 'f32'])('retries a step that first-order fluxes cannot save, on %s', async (where) => {
    const reckless = { ...(await builtIn('vacuum', [50])), time: { steps: 1, dt: 0.02 } };
    const run = await measure(reckless, where);
    expect(run).toMatchObject({ steps: 1, retriedSteps: 1 });
    // A Courant number of 4.7 is halved until it is near 1.
    expect(run.time).toBeCloseTo(0.02 / 8, 8);
    expect(smallest(run.fields.p)).toBeGreaterThan(0);
  });

  it('ends a run that no step size can save, and floors nothing', async () => {
    const drained = { equation: { name: 'euler', source: { rho: -1 } }, grid: { cells: 8 }, initial: { rho: 1, p: 1 } };
    const simulation = await start({ ...drained, time: { end: 2 } }, 'gpu');
    await expect(simulation.runUntil(2)).rejects.toMatchObject({ name: 'RunError' });
    expect(simulation.time).toBeCloseTo(1, 3);
    simulation.destroy();
  });
});
