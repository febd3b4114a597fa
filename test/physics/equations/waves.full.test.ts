import { describe, expect, it } from 'vitest';
import { builtIn, measure, orderOf } from '../../support/cases.js';
import { largest, magnitude, maxDifference, smallest } from '../../support/compare.js';

const periodic =
  (equation, exact, dimensions, end, changes = {}) =>
  (cells) => ({
    equation,
    grid: { cells: Array(dimensions).fill(cells) },
    initial: exact,
    boundaries: 'periodic',
    time: { end },
    exact,
    ...changes,
  });

/** Problems with smooth exact solutions: [a case for a number of cells, the field to judge, the coarser grid]. */
const smooth = {
  'oblique sound': [
    periodic({ name: 'acoustics', density: 2, bulk: 8 }, { p: '4 * sqrt(2) * wave', u: 'wave', v: 'wave' }, 2, 0.2, {
      define: { wave: 'sin(2 * pi * (x + y - 2 * sqrt(2) * t))' },
    }),
    'p',
    32,
  ],
  'oblique pressure and shear waves in a solid': [
    periodic(
      { name: 'elasticity', density: 1, lambda: 2, mu: 1 },
      {
        u: 'P + S',
        v: 'P - S',
        sxx: '-3 / sqrt(2) * P - sqrt(2) * S',
        sxy: '-P / sqrt(2)',
        syy: '-3 / sqrt(2) * P + sqrt(2) * S',
      },
      2,
      0.2,
      {
        define: { P: 'sin(2 * pi * (x + y - 2 * sqrt(2) * t))', S: 'cos(2 * pi * (x + y - sqrt(2) * t))' },
      },
    ),
    'u',
    32,
  ],
  'a simple wave in an isentropic gas': [
    // With gamma = 3 each Riemann invariant obeys Burgers' equation, which keeps a linear profile linear.
    (cells) => {
      const exact = { rho: '(up - down) / 2', u: '(up + down) / 2' };
      const define = { up: '(1 + x) / (1 + t)', down: '(0.3 * x - 1) / (1 + 0.3 * t)' };
      const equation = { name: 'isentropic-euler', gamma: 3, kappa: '1/3' };
      return periodic(equation, exact, 1, 0.5, { define, boundaries: { type: 'dirichlet', ...exact } })(cells);
    },
    'rho',
    64,
  ],
  'a geostrophic jet': [
    periodic(
      { name: 'shallow-water', g: 1, coriolis: 2 },
      { h: '1 + 0.1 * sin(2 * pi * x)', v: '0.1 * pi * cos(2 * pi * x)' },
      1,
      0.5,
    ),
    'h',
    64,
  ],
  'a steady river over a bed': [
    periodic(
      { name: 'shallow-water', g: 1, bed: '2 - depth - 0.125 / depth^2' },
      { h: 'depth', u: '0.5 / depth' },
      1,
      0.5,
      {
        define: { depth: '1 + 0.2 * sin(2 * pi * x)' },
      },
    ),
    'h',
    64,
  ],
  'a tracer': [
    periodic(
      { name: 'euler', tracers: ['dye'] },
      { rho: '2 + sin(2 * pi * (x - t))', u: 1, p: 1, dye: 'cos(2 * pi * (x - t))' },
      1,
      0.3,
    ),
    'dye',
    64,
  ],
  'a lumpy gas that falls': [
    (cells) => {
      const exact = { rho: '1 + 0.3 * sin(4 * x + 2 * t^2)', u: '-t', p: 1 };
      return periodic({ name: 'euler', gravity: -1 }, exact, 1, 0.5, { boundaries: { type: 'dirichlet', ...exact } })(
        cells,
      );
    },
    'rho',
    64,
  ],
  ...Object.fromEntries(
    ['conservative', 'advective'].map((form) => [
      `${form} advection in a stretching flow`,
      [
        (cells) => {
          const q = `exp(x * exp(-t))${form === 'conservative' ? ' * exp(-t)' : ''}`;
          return periodic({ name: 'advection', velocity: 'x', form }, { q }, 1, 0.5, {
            boundaries: { type: 'dirichlet', q },
          })(cells);
        },
        'q',
        64,
      ],
    ]),
  ),
  'a velocity that changes with time': [
    periodic({ name: 'advection', velocity: 'cos(t)' }, { q: 'sin(2 * pi * (x - sin(t)))' }, 1, 1),
    'q',
    128,
  ],
  'a source of the state, place and time': [
    periodic(
      { name: 'advection', source: { q: 'cos(t) * q + 2 * pi * exp(sin(t)) * cos(2 * pi * x)' } },
      { q: 'exp(sin(t)) * sin(2 * pi * x)' },
      1,
      1,
    ),
    'q',
    64,
  ],
  "a user's scalar law": [(cells) => builtIn('power-law', [cells, cells]), 'U', 20],
};

describe.each(['limited-lax-wendroff', 'rotated-richtmyer'])('%s', (scheme) => {
  it.each(Object.entries(smooth))(
    'solves %s at second order, and the GPU agrees',
    async (_, [caseFor, field, cells]) => {
      const withScheme = async (count) => ({ ...(await caseFor(count)), scheme });
      expect(await orderOf(withScheme, cells, field)).toBeGreaterThan(1.8);
      const [gpu, f32] = [await measure(await withScheme(cells), 'gpu'), await measure(await withScheme(cells), 'f32')];
      expect(maxDifference(gpu.fields[field], f32.fields[field])).toBeLessThan(
        2e-5 * Math.max(1, magnitude(f32.fields[field])),
      );
    },
  );
});

describe('sources', () => {
  const sheet = { grid: { cells: 4 }, boundaries: 'periodic' };

  it('turn a current through an inertial circle, keeping its speed', async () => {
    const equation = { name: 'shallow-water', coriolis: 2 };
    const exact = { u: 'cos(2 * t)', v: '-sin(2 * t)' };
    const { errors } = await measure({ ...sheet, equation, initial: { h: 1, u: 1 }, time: { end: 2 }, exact }, 'gpu');
    expect(Math.max(errors.u, errors.v)).toBeLessThan(2e-5);
  });

  it.each([2, 1e-6])("slow a sheet %f deep by Manning's law, however stiff", async (h) => {
    const equation = { name: 'shallow-water', manning: 0.1 };
    const { fields } = await measure({ ...sheet, equation, initial: { h, u: 3 }, time: { end: 2 } }, 'gpu');
    expect(fields.u[0] * (1 / 3 + (2 * 9.81 * 0.01) / h ** (4 / 3))).toBeCloseTo(1, 4);
  });

  it.each(['euler', 'isentropic-euler'])('let a gas fall freely without heating it: %s', async (name) => {
    const initial = name === 'euler' ? { rho: 2, p: 1 } : { rho: 1 };
    const exact = { u: '-3 * t', p: 1 };
    const { errors } = await measure(
      { ...sheet, equation: { name, gravity: -3 }, initial, time: { end: 1 }, exact },
      'f64',
    );
    expect(Math.max(errors.u, errors.p)).toBeLessThan(1e-13);
  });
});

describe('tracers', () => {
  it('stay within their bounds through shocks, are conserved, and leave the gas alone', async () => {
    const bubble = await builtIn('shock-bubble', [64, 20], { boundaries: 'wall', output: {} });
    const dyed = await measure(bubble, 'gpu');
    expect(smallest(dyed.fields.bubble)).toBeGreaterThan(-1e-6);
    expect(largest(dyed.fields.bubble)).toBeLessThan(1 + 1e-6);
    expect(dyed.drift('rho_bubble')).toBeLessThan(1e-6);
    const { rho, u, p } = bubble.initial;
    const plain = await measure({ ...bubble, equation: 'euler', initial: { rho, u, p } }, 'gpu');
    expect(maxDifference(dyed.fields.rho, plain.fields.rho)).toBeLessThan(1e-4);
  });
});

describe('shallow water', () => {
  it("follows Thacker's sloshing in a parabolic bowl, whose shores move", async () => {
    const bowl = (cells) => ({
      equation: { name: 'shallow-water', g: 0.5, bed: 'x^2' },
      define: { depth: 'max(0, 1 - (x - 0.3 * cos(t))^2)' },
      grid: { cells, lower: -2, upper: 2 },
      initial: { h: 'depth' },
      time: { end: 5 },
      exact: { h: 'depth' },
    });
    expect((await measure(bowl(400), 'gpu')).errors.h).toBeLessThan(8e-4);
    expect(await orderOf(bowl, 200, 'h', 'gpu')).toBeGreaterThan(1.6);
  });

  it('is critical at the crest of a ridge that controls the flow', async () => {
    const { fields } = await measure(await builtIn('ridge-high', [500]), 'gpu');
    expect((fields.froude[249] + fields.froude[250]) / 2).toBeCloseTo(1, 1);
  });
});

describe('derived fields', () => {
  it('are those of the state', async () => {
    const initial = { rho: '2 + 3 * x + 4 * y', u: '-y', v: '2 * x', p: 5 };
    const exact = {
      mach: `hypot(y, 2 * x) / sqrt(1.4 * 5 / (${initial.rho}))`,
      entropy: `log(5 / (${initial.rho})^1.4)`,
      vorticity: 3,
      schlieren: 5,
    };
    const boundaries = { type: 'dirichlet', ...initial };
    const { errors } = await measure(
      { equation: 'euler', grid: { cells: [8, 5] }, initial, boundaries, time: { end: 0 }, exact },
      'gpu',
    );
    expect(Object.keys(errors)).toHaveLength(4);
    expect(largest(Object.values(errors))).toBeLessThan(3e-6);
  });
});
