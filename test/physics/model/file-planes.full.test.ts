import { describe, expect, it } from 'vitest';
import { createSimulation } from '../../../host/node/index.js';
import { maxDifference } from '../../support/compare.js';
import { readAll } from '../../support/run.js';

/** 1 + x + 4 y at the centres of 4 by 3 cells, counted from 0. */
const files = { 'map.asc': 'ncols 4\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 10\n9 10 11 12\n5 6 7 8\n1 2 3 4' };
const MAP = Array.from({ length: 12 }, (_, cell) => cell + 1);
const FORMULA = '1 + (x - 5) / 10 + 4 * (y - 5) / 10';

async function run(given, backend = 'reference') {
  const all = { grid: { cells: [4, 3], upper: [40, 30] }, boundaries: 'wall', time: { end: 20 }, ...given };
  const simulation = await createSimulation(all, { backend, files });
  try {
    await simulation.runUntil();
    return { ...(await readAll(simulation)), warnings: simulation.warnings, names: simulation.fields };
  } finally {
    simulation.destroy();
  }
}

describe('a raster in a source', () => {
  const still = (source) => ({ name: 'advection', velocity: [0, 0], source });

  it('is the rate in each cell, and no field of the results', async () => {
    const { q, names } = await run({ equation: still({ q: { file: 'map.asc' } }), initial: { q: 0 } });
    expect(
      maxDifference(
        q,
        MAP.map((rate) => 20 * rate),
      ),
    ).toBeLessThan(1e-10);
    expect(names.join()).not.toMatch(/file/);
  });

  it('may come through definitions, with the time and the state', async () => {
    const define = { map: { file: 'map.asc' }, rate: 'map * t / 2000' };
    const { q } = await run({ define, equation: still({ q: '-rate * q' }), initial: { q: 1 } });
    expect(
      maxDifference(
        q,
        MAP.map((rate) => Math.exp(-rate / 10)),
      ),
    ).toBeLessThan(1e-3);
  });

  it("gives rain, infiltration and Manning's n on the GPU, as the same formula does", async () => {
    const flood = (map) => ({
      define: { map },
      equation: { name: 'shallow-water', bed: '-0.02 * x', manning: 'map / 100', source: { h: '(map - 4) * 1e-4' } },
      initial: { h: 0.01 },
    });
    const [fromFile, fromFormula] = [await run(flood({ file: 'map.asc' }), 'gpu'), await run(flood(FORMULA))];
    expect(
      maxDifference(
        fromFile.manning,
        MAP.map((value) => value / 100),
      ),
    ).toBeLessThan(1e-7);
    expect(maxDifference(fromFile.h, fromFormula.h)).toBeLessThan(1e-6);
    expect(maxDifference(fromFile.u, fromFormula.u)).toBeLessThan(1e-5);
  });
});

describe("Manning's n", () => {
  const sheet = (manning, more = {}) => ({
    equation: { name: 'shallow-water', manning },
    initial: { h: 1, u: 1 },
    boundaries: 'periodic',
    ...more,
  });

  it('acts in each cell by its own value', async () => {
    const { u } = await run(sheet('y < 10 ? 0.1 : 0', { time: { end: 0.5 } }));
    expect(u[0]).toBeCloseTo(1 / (1 + 9.81 * 0.01 * 0.5), 3);
    expect(u[8]).toBeCloseTo(1, 3);
  });

  it.each([-0.03, '0.03 * t'])('is refused as %s', async (manning) => {
    await expect(run(sheet(manning))).rejects.toThrow(/equation\.manning/);
  });

  it.each([30, { file: 'map.asc' }])('is doubted as %j', async (manning) => {
    expect((await run(sheet(manning))).warnings).toEqual([expect.stringMatching(/reaches (30|12) .*Strickler/)]);
  });

  it('is doubted where it is stiff, in a scheme that splits it from the flow', async () => {
    const thin = (scheme, h) => run(sheet(0.03, { scheme, initial: { h, u: 0.1 } }));
    expect((await thin('richtmyer', 0.002)).warnings).toEqual([expect.stringMatching(/friction acts within/)]);
    expect((await thin('richtmyer', 2)).warnings).toEqual([]);
    expect((await thin(undefined, 0.002)).warnings).toEqual([]);
  });
});

it('lets infiltration take water with its momentum, and stop at the bed', async () => {
  const soaking = (end) => ({
    equation: { name: 'shallow-water', source: { h: -1e-3 } },
    initial: { h: 0.01, u: 0.5 },
    boundaries: 'periodic',
    time: { end },
  });
  const [damp, dry] = [await run(soaking(9)), await run(soaking(30))];
  expect(damp.h[0]).toBeCloseTo(0.001, 10);
  expect(damp.u[0]).toBeCloseTo(0.5, 10);
  expect([...dry.h, ...dry.hu]).toEqual(Array(24).fill(0));
});

it('doubts a body in water on a slope, and not on level ground', async () => {
  const pier = (bed) => ({
    equation: { name: 'shallow-water', bed },
    grid: { cells: [16, 12], upper: [40, 30] },
    bodies: [{ shape: 'circle', center: [20, 15], radius: 8 }],
    initial: { h: 0.1 },
    time: { end: 1 },
  });
  expect((await run(pier('x / 10'))).warnings).toEqual([expect.stringMatching(/raise the bed/)]);
  expect((await run(pier(2))).warnings).toEqual([]);
});
