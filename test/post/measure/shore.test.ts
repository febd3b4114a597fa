import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../../host/run/folders.js';
import { bowshock } from '../../support/command.js';
import { start } from '../../support/run.js';

/** Cells of 4 m, and a level of 2 m that meets the bed at x = 21. */
async function gauge(x, initial = {}, y = []) {
  const beach = {
    equation: { name: 'shallow-water', bed: '0.2 * (x - 11)' },
    grid: { cells: [10, ...y.map(() => 3)], upper: [40, ...y.map(() => 12)] },
    initial: { h: 'max(0, 2 - bed)', ...initial },
    boundaries: 'wall',
    time: { end: 1 },
  };
  const simulation = await start(beach, 'f64');
  const samples = await simulation.probe([[x, ...y]]);
  simulation.destroy();
  return Object.fromEntries(Object.entries(samples).map(([name, [value]]) => [name, value]));
}
const near = (values) => Object.fromEntries(Object.entries(values).map(([name, x]) => [name, expect.closeTo(x, 9)]));

describe('a gauge between a wet and a dry cell', () => {
  it.each([[[]], [[5]]])("has the lake's level and velocity on the wet side", async (y) => {
    expect(await gauge(20, { u: 0.5 }, y)).toMatchObject(near({ surface: 2, h: 0.2, u: 0.5, hu: 0.1, bed: 1.8 }));
  });

  it('is dry beyond the shore', async () => {
    expect(await gauge(21.5, { u: 0.5 })).toMatchObject(near({ surface: 2.1, h: 0, u: 0, froude: 0 }));
  });

  it('takes a film of rain on the bank for no part of the lake', async () => {
    const rained = { h: 'max(0.001, 2 - bed)', u: 'bed > 2 ? -1 : 0' };
    expect(await gauge(20, rained)).toMatchObject(near({ surface: 2, u: 0 }));
    expect(await gauge(21.5, rained)).toMatchObject(near({ h: 0.001, u: -1 }));
  });
});

it('interpolates a thin sheet on a slope as any other field', async () => {
  expect(await gauge(19, { h: '0.001 * x' })).toMatchObject(near({ h: 0.019, surface: 1.619 }));
});

it('records the level in probes.csv', async () => {
  const lake = {
    equation: { name: 'shallow-water', bed: '0.2 * (x - 11)' },
    grid: { cells: 10, upper: 40 },
    initial: { h: 'max(0, 2 - bed)' },
    measure: { probes: { pier: [20] } },
    time: { steps: 2 },
  };
  const at = folderWith({ 'lake.json': lake });
  await bowshock(at(), ['run', 'lake.json', '--backend', 'reference', '--out', 'out']);
  const [names, row] = readFileSync(at('out/probes.csv'), 'utf8').split('\n');
  expect(Number(row.split(',')[names.split(',').indexOf('pier_surface')])).toBeCloseTo(2, 9);
});
