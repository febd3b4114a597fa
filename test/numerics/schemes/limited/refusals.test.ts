import { expect, it } from 'vitest';
import { start } from '../../../support/run.js';

const tube = { equation: 'euler', grid: { cells: 4 }, initial: { rho: 1, p: 1 }, time: { end: 1 } };

it.each([
  [{ boundaries: { type: 'subsonic-outflow', p: -1 } }, /^boundaries: p is not admissible at x = -0.125/],
  [{ boundaries: { type: 'subsonic-inflow', rho: 'x' } }, /^boundaries: rho is not admissible/],
  [
    { initial: { rho: 'x < 0.5 ? 1 : 1e-50', p: 1 }, boundaries: 'wall' },
    /^initial: rho is not admissible at x = 0.625/,
  ],
])('refuses at the start what only the kernels can find: %j', async (changes, message) => {
  for (const where of ['gpu', 'wasm']) {
    await expect(start({ ...tube, ...changes }, where)).rejects.toMatchObject({
      name: 'CaseError',
      message: expect.stringMatching(message),
    });
  }
});
