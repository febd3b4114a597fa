import { describe, expect, it } from 'vitest';
import { EVERYWHERE, runIn, tunnel, vacuum } from './cases.js';

describe.each(['reference', 'wasm', 'gpu'])('one, two and three slabs give the same bits on %s', (where) => {
  it.each(Object.entries(EVERYWHERE))('with %s', async (_, caseObject) => {
    const whole = await runIn(1, caseObject, where);
    expect(whole.guard.correctedCells > 0).toBe(caseObject === vacuum);
    for (const slabs of [2, 3]) expect(await runIn(slabs, caseObject, where)).toEqual(whole);
  });
});

it('a page of Chrome runs slabs, with a body that moves across them', async () => {
  const act = async (simulation) => {
    await simulation.setBodies([{ shape: 'circle', center: [0, -0.4], radius: 0.5 }]);
    await simulation.step(3);
    return simulation.forces();
  };
  expect(await runIn(2, tunnel, 'chrome', act)).toEqual(await runIn(1, tunnel, 'chrome', act));
});
