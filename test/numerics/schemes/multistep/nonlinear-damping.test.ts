import { expect, test } from 'vitest';
import { maxDifference } from '../../../support/compare.js';
import { solve } from '../../../support/run.js';

const CELLS = 16;

test("the nonlinear damping is the paper's term", async () => {
  const dt = 1e-7;
  const stepWith = (nonlinear: number) =>
    solve(
      {
        equation: 'burgers',
        grid: { cells: CELLS },
        boundaries: 'periodic',
        initial: { u: 'sin(700 * x^2)' },
        scheme: { name: 'leapfrog', order: 4, nonlinear },
        time: { steps: 1, dt },
      },
      'f64',
    );
  const [plain, damped] = [await stepWith(0), await stepWith(1)];
  // -h^3 D+D- gamma D+D- v, with gamma = h |D0 v| / 6.
  const h = 1 / CELLS;
  const v = (i: number) => plain.initial.u[(i + CELLS) % CELLS];
  const second = (f) => (i: number) => (f(i + 1) - 2 * f(i) + f(i - 1)) / h ** 2;
  const gamma = (i: number) => (h / 6) * Math.abs((v(i + 1) - v(i - 1)) / (2 * h));
  const expected = plain.initial.u.map((_, i) => -(h ** 3) * second((j) => gamma(j) * second(v)(j))(i));
  const found = damped.fields.u.map((value, i) => (value - plain.fields.u[i]) / dt);
  expect(Math.max(...expected)).toBeGreaterThan(1);
  expect(maxDifference(found, expected)).toBeLessThan(1e-3);
});
