import { describe, expect, it } from 'vitest';
import { RunError } from '../../src/base/errors.js';
import { readAll, solve, start } from '../support/run.js';
import { BARE, FAILING_INFLOW } from '../host/gpu/cases.js';

const OVERFLOW = {
  ...BARE,
  guard: false,
  equation: 'advection',
  grid: { cells: [5, 4, 3] },
  initial: { q: 'x > 0.8 && y > 0.75 && z > 0.6 ? 1e30 : 0' },
  time: { steps: 200, cfl: 40 },
};

const VACUUM = {
  ...BARE,
  guard: false,
  equation: 'euler',
  grid: { cells: [40, 3] },
  initial: { rho: 1, u: 'x < 0.5 ? -1.2 : 1.5', p: '0.4 + y/10' },
  time: { steps: 200, cfl: 0.3 },
};

async function fail(caseObject, where) {
  const simulation = await start(caseObject, where);
  const error = await simulation.step(200).catch((error) => error);
  const outcome = { error, steps: simulation.steps, time: simulation.time, fields: await readAll(simulation) };
  await expect(simulation.step()).rejects.toThrow(error.message);
  simulation.destroy();
  return outcome;
}

describe.each([
  [
    'an inadmissible inflow',
    FAILING_INFLOW,
    /^step 3, from t = 0\.04: p became negative at x = -0\.0416667, y = 0\.8125/,
  ],
  ['a gas torn apart', VACUUM, /^step \d+, from t = [\d.]+: p became negative at x = 0\.[45]\d+, y = /],
  ['an overflow', OVERFLOW, /^step \d+, from t = [\d.]+: q is no longer finite at x = .*, y = .*, z = /],
])('%s', (_, caseObject, message) => {
  it.each(['f32', 'gpu', 'chrome'])('is named on %s, and the last good state is kept', async (where) => {
    const { error, steps, time, fields } = await fail(caseObject, where);
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(message);
    expect(error.failure).toMatchObject({ step: steps + 1, time });
    expect(error.failure).toEqual({ ...(await fail(caseObject, 'f32')).error.failure, time });

    const good = await solve({ ...caseObject, time: { ...caseObject.time, end: undefined, steps } }, where);
    expect(steps).toBeGreaterThan(0);
    expect({ time, fields }).toEqual({ time: good.time, fields: good.fields });
  });
});

it.each(['f64', 'gpu'])('a run on %s stops when its steps shrink to nothing', async (where) => {
  const growing = { ...BARE, guard: false, equation: 'burgers', grid: { cells: 8 }, initial: { u: 'sin(9*x)' } };
  await expect(solve({ ...growing, time: { end: 1000, cfl: 8 } }, where)).rejects.toThrow(/shrunk to nothing/);
});
