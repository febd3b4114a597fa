import { describe, expect, it } from 'vitest';
import { readAll, start, type Where } from '../../support/run.js';

const tube = (initial, more = {}) => ({
  equation: 'euler',
  grid: { cells: [24, 5] },
  initial,
  boundaries: { x: 'wall', y: 'periodic' },
  scheme: 'rotated-richtmyer',
  time: { steps: 1, cfl: 0.5 },
  ...more,
});
const pressure = Array.from({ length: 120 }, (_, cell) => (cell % 24 < 12 ? 2 : 1));

describe.each<Where>(['f64', 'wasm', 'gpu', 'chrome'])('write on %s', (where) => {
  it('gives the run that the same initial data give, also from the second buffer', async () => {
    const [written, direct] = [
      await start(tube({ rho: 1, p: 1 }), where),
      await start(tube({ rho: 1, p: 'x < 0.5 ? 2 : 1' }), where),
    ];
    await written.step(3);
    await written.write({ p: pressure }, { time: 0 });
    for (const simulation of [written, direct]) await simulation.step(5);
    expect(written.time).toBe(direct.time);
    expect(await readAll(written)).toEqual(await readAll(direct));

    await expect(written.write({ p: pressure.with(30, -1) })).rejects.toThrow(/p is not admissible at x = 0.270833/);
    await expect(written.write({ u: pressure.with(0, NaN) })).rejects.toThrow(/is not admissible/);
    await expect(written.write({ p: [1] })).rejects.toThrow(/write\.p: 1 values\. Give an array of 120/);
    await expect(written.write({ pressure })).rejects.toThrow(/Did you mean "p"/);
    for (const simulation of [written, direct]) await simulation.step(2);
    expect(await readAll(written)).toEqual(await readAll(direct));
    for (const simulation of [written, direct]) simulation.destroy();
  });
});
