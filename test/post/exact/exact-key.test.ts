import { describe, expect, test } from 'vitest';
import { readProblem } from '../../../src/case/problem.js';
import { errorNorms } from '../../../src/post/exact/error-norms.js';
import { start, type Where } from '../../support/run.js';

const sod = {
  equation: 'euler',
  grid: { cells: [400] },
  initial: { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' },
  time: { end: 0.2 },
  exact: 'riemann',
};

async function errorsOf(caseObject, where: Where = 'f64') {
  const simulation = await start(caseObject, where);
  try {
    await simulation.runUntil();
    return await simulation.errors();
  } finally {
    simulation.destroy();
  }
}

function valuesAt(caseObject, position: number[], time: number) {
  const { exact } = readProblem(caseObject);
  const cell = { cells: position.map(() => 1), lower: position, upper: position };
  const arrays = exact.sample(cell, time);
  return Object.fromEntries(exact.fields.map((field, place) => [field, arrays[place][0]]));
}

const near = (values, digits = 4) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value as number, digits)]));

describe('error norms', () => {
  test.each([1, 1e-200, 1e200])('are the mean, the root mean square and the maximum at scale %d', (scale) => {
    const { l1, l2, max } = errorNorms([3 * scale, 0, 0, 0], [0, 4 * scale, 0, 0]);
    expect({ l1: l1 / scale, l2: l2 / scale, max: max / scale }).toEqual(near({ l1: 1.75, l2: 2.5, max: 4 }, 12));
  });

  test('are measured for any readable field that expressions give', async () => {
    const exact = { rho: '2 + t', mach: 0.25, E: 2.5 };
    const errors = await errorsOf({ ...sod, grid: { cells: [4] }, initial: { rho: 2, p: 1 }, exact });
    const uniform = (size) => near({ l1: size, l2: size, max: size }, 12);
    expect(errors).toEqual({ rho: uniform(0.2), mach: uniform(0.25), E: uniform(0) });
  });

  test('on the device are those of the reference', async () => {
    const [gpu, cpu] = [await errorsOf(sod, 'gpu'), await errorsOf(sod)];
    expect(Object.keys(gpu)).toEqual(['rho', 'u', 'p']);
    expect(gpu.rho.l1).toBeLessThan(1.2e-3);
    expect(gpu.rho.l1 / cpu.rho.l1).toBeCloseTo(1, 2);
  });

  test('need a solution', async () => {
    await expect(errorsOf({ ...sod, exact: undefined })).rejects.toThrow(/^exact: missing/);
  });
});

describe('named solutions', () => {
  test("riemann gives the star states of Sod's problem", () => {
    expect(valuesAt(sod, [0.6], 0.2)).toEqual(near({ rho: 0.42632, u: 0.92745, p: 0.30313 }));
    expect(valuesAt(sod, [0.8], 0.2)).toEqual(near({ rho: 0.26557, u: 0.92745, p: 0.30313 }));
  });

  test('riemann finds the axis and a place between faces, and carries shear and tracers', () => {
    const turned = {
      ...sod,
      equation: { name: 'euler', tracers: ['dye'] },
      grid: { cells: [3, 7] },
      initial: { rho: 'y < 0.3 ? 1 : 0.125', u: 'y < 0.3 ? 2 : 3', p: 'y < 0.3 ? 1 : 0.1', dye: 'y < 0.3' },
    };
    expect(valuesAt(turned, [0.5, 0.3 - 1e-12], 0).rho).toBe(1);
    expect(valuesAt(turned, [0.5, 0.3 + 1e-12], 0).rho).toBe(0.125);
    expect(valuesAt(turned, [0.5, 0.4], 0.2)).toEqual(near({ rho: 0.42632, u: 2, v: 0.92745, p: 0.30313, dye: 1 }));
    expect(valuesAt(turned, [0.5, 0.6], 0.2)).toEqual(near({ rho: 0.26557, u: 3, v: 0.92745, p: 0.30313, dye: 0 }));
  });

  test('riemann takes its states from its options', () => {
    const exact = { name: 'riemann', at: 0, left: { p: 1, rho: 1 }, right: { rho: 0.125, p: 0.1 } };
    expect(valuesAt({ ...sod, initial: { rho: '1 + x', p: 1 }, exact }, [0.1], 0.2).rho).toBeCloseTo(0.42632, 4);
  });

  test("dam-break gives Ritter's state at the dam, for the case's g", () => {
    const dam = { ...sod, equation: { name: 'shallow-water', g: 4 }, initial: { h: 'x < 0.5' }, exact: 'dam-break' };
    expect(valuesAt(dam, [0.5], 0.1)).toEqual(near({ h: 4 / 9, u: 4 / 3 }, 10));
  });

  const plane = { ...sod, equation: { name: 'euler', gamma: '5/3' }, grid: { cells: [4, 4] } };

  test('noh compresses sixteenfold in 2D, about its centre', () => {
    const noh = { ...plane, exact: { name: 'noh', center: [1, 1] } };
    expect(valuesAt(noh, [1.1, 1], 0.6)).toEqual(near({ rho: 16, u: 0, v: 0, p: 16 / 3 }, 10));
    expect(valuesAt(noh, [1.3, 0.6], 0.6)).toEqual(near({ rho: 2.2, u: -0.6, v: 0.8, p: 0 }, 10));
  });

  test('sedov puts the shock where its energy says', () => {
    const sedov = { ...plane, equation: 'euler', exact: { name: 'sedov', energy: 0.984074 } };
    expect(valuesAt(sedov, [0, 0.9999], 1).rho).toBeCloseTo(6, 1);
    expect(valuesAt(sedov, [0, 1.0001], 1).rho).toBe(1);
  });
});

test.each([
  [{ initial: { rho: 1, p: 1 } }, /^exact: .*not two constant states.*same everywhere/],
  [{ initial: { rho: 'x < 0.2 ? 3 : x < 0.5 ? 2 : 1', p: 1 } }, /^exact: .*not two constant states.*x = 0\.20125/],
  [{ grid: { cells: [8, 8] }, initial: { rho: 'x + y < 1 ? 2 : 1', p: 1 } }, /not two constant states/],
  [{ grid: { cells: [8, 8] }, exact: { name: 'riemann', axis: 'y' } }, /^exact\.axis: .*along x/],
  [{ exact: { name: 'riemann', axis: 'z' } }, /^exact\.axis: unknown name/],
  [{ exact: 'riemann', initial: { rho: 'x < 0.5 ? 1 : 2', p: -1 } }, /^initial\.p: the value is -1/],
  [{ exact: { name: 'riemann', left: { rho: -1, p: 1 } } }, /^exact: .*not a state of a gas/],
  [{ exact: { name: 'riemann', left: { rho: 1 } } }, /^exact\.left\.p: missing/],
  [{ equation: { name: 'euler', gravity: [1] } }, /^exact: .*gravity/],
  [{ exact: 'dam-break' }, /^exact: .*shallow-water, not euler/],
  [{ exact: 'rieman' }, /Did you mean "riemann"/],
  [{ exact: 'sedov' }, /^exact\.energy: missing/],
  [{ exact: { name: 'noh', center: [0, 0] } }, /^exact\.center: 2 entries/],
  [{ exact: {} }, /^exact: no field/],
  [{ exact: { roh: 1 } }, /^exact\.roh: unknown key/],
  [{ exact: { rho: 'sqrt(0.1 - t)' } }, /^exact\.rho: the value is NaN/],
])('refuses %j', (change, message) => {
  expect(() => readProblem({ ...sod, ...change })).toThrow(message);
});
