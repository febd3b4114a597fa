import { describe, expect, it } from 'vitest';
import { EVERYWHERE, runIn, vacuum } from './cases.js';

describe.each(['reference', 'wasm', 'gpu'])('one, two and three slabs give the same bits on %s', (where) => {
  it.each(Object.entries(EVERYWHERE))('with %s', async (_, caseObject) => {
    const whole = await runIn(1, caseObject, where);
    expect(whole.guard.correctedCells > 0).toBe(caseObject === vacuum);
    for (const slabs of [2, 3]) expect(await runIn(slabs, caseObject, where)).toEqual(whole);
  });
});
