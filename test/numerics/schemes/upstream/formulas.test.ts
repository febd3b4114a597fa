/** The kernels against the papers' formulas, as plain loops that share no code with them. */
import { expect, test } from 'vitest';
import { roughFlow, roughGas } from '../flows.js';
import { maxDifference } from '../../../support/compare.js';
import { solve } from '../../../support/run.js';

const CELLS = 37;
const cyclic = (values) => (cell: number) => values[((cell % values.length) + values.length) % values.length];

/** One step of advection at a signed Courant number. */
async function expectStep(scheme, sigma: number, formula: (at: (offset: number) => number) => number) {
  const { initial, fields } = await solve(
    {
      equation: { name: 'advection', velocity: [sigma] },
      grid: { cells: CELLS, upper: CELLS },
      boundaries: 'periodic',
      initial: { q: 'sin(x^2)' },
      scheme,
      time: { steps: 1, dt: 1 },
    },
    'f64',
  );
  const expected = initial.q.map((_, cell) => formula((offset) => cyclic(initial.q)(cell + offset)));
  expect(maxDifference(fields.q, expected)).toBeLessThan(1e-13);
}

function lagrange(first: number, order: number, place: number, at: (node: number) => number) {
  let sum = 0;
  for (let node = first; node <= first + order; node++) {
    let weight = 1;
    for (let other = first; other <= first + order; other++) {
      if (other !== node) weight *= (place - other) / (node - other);
    }
    sum += weight * at(node);
  }
  return sum;
}

test.each([-8, 0, 1 / 3, 1])('fromm with kappa %f is equations 35 and 37 of van Leer (1977)', async (kappa) => {
  for (const sigma of [0.3, -0.8]) {
    const s = Math.abs(sigma);
    const phi = kappa * s * (1 - s) * (1 - 2 * s);
    await expectStep({ name: 'fromm', kappa }, sigma, (at) => {
      const w = (offset: number) => at(offset * Math.sign(sigma));
      const [ahead, behind, further] = [w(1) - w(0), w(0) - w(-1), w(-1) - w(-2)];
      return w(0) - s * behind - (s / 4) * (1 - s) * (ahead - further) - (phi / 4) * (ahead - 2 * behind + further);
    });
  }
});

test.each(['one-step', 'two-step'])('a %s Q scheme is equation 17', (form) =>
  expectStep({ name: 'q-scheme', q: 'sigma^2 + 0.1 + 0.05 * sigma', form }, -0.4, (w) => {
    const q = 0.16 + 0.1 - 0.02;
    return w(0) + 0.2 * (w(1) - w(-1)) + (q / 2) * (w(1) - 2 * w(0) + w(-1));
  }),
);

test('two steps with the Q of upwind are equations 25 and 31, below and above the speed of sound', async () => {
  const gas = roughGas(1);
  const [ratio, initial] = [0.2, { ...gas.initial, u: '1.9 * sin(2 * pi * x)' }];
  const time = { steps: 1, dt: ratio / gas.grid.cells[0] };
  const run = await solve(
    { ...gas, initial, scheme: { name: 'q-scheme', form: 'two-step' }, guard: false, time },
    'f64',
  );

  const names = ['rho', 'rho_u', 'E'];
  const w = cyclic(Array.from(run.initial.rho, (_, cell) => names.map((name) => run.initial[name][cell])));
  const pressure = ([rho, m, E]) => 0.4 * (E - (m * m) / (2 * rho));
  const f = ([rho, m, E]) => [m, (m * m) / rho + pressure([rho, m, E]), ((E + pressure([rho, m, E])) * m) / rho];
  const machs = [];
  const flux = (cell: number) => {
    const mean = w(cell).map((value, k) => (value + w(cell + 1)[k]) / 2);
    const c = Math.sqrt((1.4 * pressure(mean)) / mean[0]);
    const M = mean[1] / mean[0] / c;
    const size = Math.abs(M);
    machs.push(M);
    const [q0, q1, q2] =
      size >= 1 ? [0, Math.sign(M), 0] : [ratio * c * size * (1 - M * M), M * (2 * size - 1), (1 - size) / (ratio * c)];
    const df = f(w(cell + 1)).map((value, k) => value - f(w(cell))[k]);
    // The paper prints the difference of w here, where its equation 22 has that of f.
    const predicted = f(mean.map((value, k) => value - (ratio / 2) * q2 * df[k]));
    return predicted.map((value, k) => value - (q0 * (w(cell + 1)[k] - w(cell)[k])) / (2 * ratio) - (q1 * df[k]) / 2);
  };
  names.forEach((name, k) => {
    const expected = run.initial[name].map((value, cell) => value - ratio * (flux(cell)[k] - flux(cell - 1)[k]));
    expect(maxDifference(run.fields[name], expected), name).toBeLessThan(1e-13);
  });
  expect([Math.min(...machs) < -1, Math.max(...machs) > 1]).toEqual([true, true]);
});

test('Q acts on waves that stand still too', async () => {
  const { fields } = await solve(
    {
      equation: 'acoustics',
      grid: { cells: [4, 1], upper: [4, 1000] },
      boundaries: 'periodic',
      initial: { p: 0, v: 'x < 1' },
      scheme: { name: 'q-scheme', q: 0.5 },
      time: { steps: 1, dt: 0.1 },
    },
    'f64',
  );
  expect(maxDifference(fields.v, [0.5, 0.25, 0, 0.25])).toBeLessThan(1e-14);
});

test('crowley in 2D is equation 21 of Crowley (1967), with a velocity that varies', async () => {
  const [nx, ny] = [9, 7];
  const velocity = [`0.5 * sin(2 * pi * (x / ${nx} + y / ${ny}))`, `0.4 * cos(2 * pi * (x / ${nx} - y / ${ny}))`];
  const { initial, fields } = await solve(
    {
      equation: { name: 'advection', velocity, form: 'advective' },
      grid: { cells: [nx, ny], upper: [nx, ny] },
      boundaries: 'periodic',
      initial: { q: 'sin(x^2 + x * y)' },
      scheme: 'crowley',
      time: { steps: 1, dt: 1 },
    },
    'f64',
  );
  const psi = (k, l) => initial.q[((k + nx) % nx) + nx * ((l + ny) % ny)];
  const alpha = (k, l) => 0.5 * Math.sin(2 * Math.PI * ((k + 0.5) / nx + (l + 0.5) / ny));
  const gamma = (k, l) => 0.4 * Math.cos(2 * Math.PI * ((k + 0.5) / nx - (l + 0.5) / ny));
  const half = (a, below, at, above) => at - (a / 4) * (above - below) + (a / 2) ** 2 * (above - 2 * at + below);
  const star = (k, l) => half(gamma(k, l), psi(k, l - 1), psi(k, l), psi(k, l + 1));
  const mid = (k, l) => half(alpha(k, l), star(k - 1, l), star(k, l), star(k + 1, l));
  const expected = initial.q.map((value, cell) => {
    const [k, l] = [cell % nx, Math.floor(cell / nx)];
    return value - (alpha(k, l) * (mid(k + 1, l) - mid(k - 1, l)) + gamma(k, l) * (mid(k, l + 1) - mid(k, l - 1))) / 2;
  });
  expect(maxDifference(fields.q, expected)).toBeLessThan(1e-13);
});

test('crowley of order 4 is equations 29 and 30', () =>
  expectStep({ name: 'crowley', order: 4 }, 0.7, (at) => {
    const slope = (w, j) => 8 * (w(j + 1) - w(j - 1)) - (w(j + 2) - w(j - 2));
    const bend = (j) => -30 * at(j) + 16 * (at(j + 1) + at(j - 1)) - (at(j + 2) + at(j - 2));
    const mid = (j) => at(j) - (0.7 / 24) * slope(at, j) + (0.49 / 48) * bend(j);
    return at(0) - (0.7 / 12) * slope(mid, 0);
  }));

test.each([1, 2, 3, 4, 7, 12, 31, 32])('cushman-huang of order %i is Lagrange interpolation', async (order) => {
  for (const sigma of [0.3, -0.8]) {
    const first = -(sigma > 0 ? Math.ceil : Math.floor)(order / 2);
    await expectStep({ name: 'cushman-huang', order }, sigma, (at) => lagrange(first, order, -sigma, at));
  }
});

test('its iteration is equations 23 and 24 of Cushman and Huang (1982)', async () => {
  const flow = roughFlow('burgers', 1);
  const time = { steps: 1, dt: 0.5 / flow.grid.cells[0] };
  for (const iterations of [0, 2]) {
    const scheme = { name: 'cushman-huang', iterations, tolerance: 1 };
    const { initial, fields } = await solve({ ...flow, scheme, time }, 'f64');
    const expected = initial.u.map((value, cell) => {
      for (let pass = 0; pass <= iterations; pass++) value = lagrange(cell - 2, 4, cell - value / 2, cyclic(initial.u));
      return value;
    });
    expect(maxDifference(fields.u, expected)).toBeLessThan(1e-13);
  }
});

test("its shallow water is the paper's simple wave, which plain loops carry as one scalar", async () => {
  const source = '(3 * t - 20 + sqrt((3 * t + 20)^2 - 12 * x)) / 6';
  const { fields } = await solve(
    {
      equation: { name: 'shallow-water', g: 1 },
      grid: { cells: 60, lower: 0.25, upper: 30.25 },
      define: { s: source },
      initial: { h: 400 },
      boundaries: { x: [{ type: 'dirichlet', h: '(20 + s)^2', u: '2 * s' }, 'outflow'] },
      scheme: 'cushman-huang',
      time: { steps: 40, dt: 0.025 },
    },
    'f64',
  );
  let speeds = Array(60).fill(20);
  for (let step = 0; step < 40; step++) {
    const [old, t] = [speeds, 0.025 * step];
    const given = (x: number) => 20 + (3 * t - 20 + Math.sqrt((3 * t + 20) ** 2 - 12 * x)) / 6;
    const at = (cell: number) => (cell < 0 ? given((cell + 1) / 2) : old[Math.min(cell, 59)]);
    speeds = old.map((c, cell) => {
      for (let pass = 0; pass <= 10; pass++) c = lagrange(cell - 2, 4, cell - (3 * c - 40) / 20, at);
      return c;
    });
  }
  expect(maxDifference(fields.h.map(Math.sqrt), speeds)).toBeLessThan(1e-11);
});
