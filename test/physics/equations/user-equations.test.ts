import { describe, expect, it } from 'vitest';
import { defineEquation, math } from '../../../host/api/index.js';
import { builtIn, measure } from '../../support/cases.js';
import { maxDifference, meanDifference, smallest } from '../../support/compare.js';

const isothermal = defineEquation({
  name: 'isothermal',
  variables: ['rho', 'mx', 'my'],
  flux(axis, { rho, mx, my }) {
    const speed = [mx, my][axis].over(rho);
    return { rho: [mx, my][axis], mx: mx.times(speed).plus(axis ? 0 : rho), my: my.times(speed).plus(axis ? rho : 0) };
  },
  speed: (axis, { rho, mx, my }) => math.abs([mx, my][axis].over(rho)).plus(1),
  positive: ['rho'],
  mirror: [['mx'], ['my']],
});

describe("a user's system", () => {
  it('is the same from a case file and from defineEquation, and near the built-in one', async () => {
    const box = await builtIn('isothermal', [48, 48], { time: { end: 0.3 } });
    const [written, defined] = [await measure(box, 'gpu'), await measure({ ...box, equation: isothermal }, 'gpu')];
    expect(maxDifference(written.fields.rho, defined.fields.rho)).toBeLessThan(1e-4);
    expect(written.drift('rho')).toBeLessThan(1e-6);
    expect(maxDifference(written.fields.p, written.fields.rho)).toBe(0);
    const equation = { name: 'isentropic-euler', gamma: 1 };
    const builtInGas = await measure({ ...box, equation, initial: { rho: box.initial.rho } }, 'gpu');
    expect(meanDifference(written.fields.rho, builtInGas.fields.rho)).toBeLessThan(0.03);
  });

  it('is kept positive by the guard', async () => {
    const initial = { rho: 1, mx: 'x < 0.5 ? -8 : 8', my: 0 };
    const parting = {
      equation: isothermal,
      grid: { cells: 100 },
      initial,
      scheme: 'rotated-richtmyer',
      dissipation: 'switched-shuman',
      time: { end: 0.04 },
    };
    await expect(measure({ ...parting, guard: false }, 'f64')).rejects.toThrow(/rho is no longer positive/);
    expect(smallest((await measure(parting, 'gpu')).fields.rho)).toBeGreaterThan(0);
  });

  it('moves a shock at its Rankine-Hugoniot speed, and takes a source', async () => {
    const traffic = defineEquation({
      name: 'traffic',
      variables: ['cars', 'clock'],
      flux: (_, { cars }) => ({ cars: cars.minus(cars.squared()), clock: 0 }),
      speed: (_, { cars }) => cars.times(2).minus(1),
      source: (_, { t }) => ({ clock: t.times(2) }),
    });
    const exact = { cars: 'x < 0.5 - 0.2 * t ? 0.3 : 0.9', clock: 't^2' };
    const { errors } = await measure(
      { equation: traffic, grid: { cells: 200 }, initial: exact, time: { end: 1 }, exact },
      'gpu',
    );
    expect(errors.cars).toBeLessThan(2e-3);
    expect(errors.clock).toBeLessThan(1e-5);
  });
});

describe('a faulty equation', () => {
  const law = { name: 'custom', variables: ['q'], flux: 'q', speed: 1 };
  it.each([
    [{ ...law, flux: 'qq' }, /equation\.flux\[0\]: unknown name "qq".*Did you mean "q"/],
    [{ ...law, flux: ['q', 'q'] }, /equation\.flux: 2 entries\. Give one per variable/],
    [{ ...law, flux: { y: 'q' } }, /equation\.flux\.y: unknown key/],
    [{ ...law, speed: undefined }, /equation\.speed: missing/],
    [{ ...law, variables: ['q', 'q'], flux: [1, 1] }, /equation\.variables\[1\]: "q" is taken/],
    [{ ...law, variables: ['../q'], flux: 1 }, /equation\.variables\[0\]: not a usable name/],
    [{ ...law, positive: ['r'] }, /equation\.positive: unknown variable "r"/],
    [{ ...law, source: { r: 1 } }, /equation\.source\.r: unknown key/],
    [{ name: 'euler', tracers: ['p'] }, /equation\.tracers\[0\]: "p" is taken/],
    [{ name: 'euler', gravity: [0, -1] }, /equation\.gravity: 2 entries/],
    [{ name: 'shallow-water', bed: 't' }, /equation\.bed: a bed cannot move/],
    [{ name: 'advection', velocity: 'sqrt(x - 0.5)' }, /equation\.velocity\[0\]: the value is NaN at x = 0.125/],
    [
      defineEquation({ name: 'slip', variables: ['q'], flux: (_, { q }) => ({ q: q * 2 }), speed: () => 2 }),
      /equation\.flux\.q: the definition gave NaN/,
    ],
  ])('is refused by name: %j', async (equation, message) => {
    await expect(measure({ equation, grid: { cells: 4 }, initial: { q: 1 }, time: { end: 1 } }, 'f64')).rejects.toThrow(
      message,
    );
  });
});
