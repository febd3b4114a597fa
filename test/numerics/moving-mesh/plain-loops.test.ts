import { expect, it } from 'vitest';
import { maxDifference } from '../../support/compare.js';
import { STIRRED, follow, skewed } from './support.js';

const GAMMA = 1.4;
const mix = (weights, states) => states[0].map((_, k) => weights.reduce((sum, w, n) => sum + w * states[n][k], 0));

/** Bureš and Liska's equations 2.1 to 3.2 on a periodic line, with their fluxes between the cells. */
function lineStep({ x, mass, w }, dt, share) {
  const n = mass.length;
  const flux = ([volume, u, energy]) => {
    const p = ((GAMMA - 1) * (energy - (u * u) / 2)) / volume;
    return [u, -p, -p * u];
  };
  const nodes = x.map((_, k) => {
    const [a, b] = [(k + n - 1) % n, k % n];
    const both = mass[a] + mass[b];
    const half = mix([mass[a] / both, mass[b] / both, dt / both, -dt / both], [w[a], w[b], flux(w[b]), flux(w[a])]);
    const exchange = (mass[a] * mass[b]) / both / 2;
    const friedrichs = mix(
      [exchange, -exchange, (dt * mass[a]) / both / 2, (dt * mass[b]) / both / 2, dt / 2],
      [w[b], w[a], flux(w[b]), flux(w[a]), flux(half)],
    );
    return { u: half[1], flux: mix([share, (1 - share) * dt], [friedrichs, flux(half)]) };
  });
  const moved = x.map((at, k) => at + dt * nodes[k].u);
  const next = w.map((own, z) =>
    mix([1, 1 / mass[z], -1 / mass[z]], [own, nodes[z + 1].flux, nodes[z].flux]).with(
      0,
      (moved[z + 1] - moved[z]) / mass[z],
    ),
  );
  return { x: moved, mass, w: next };
}

it.each([
  ['lax-wendroff', () => 0],
  ['lax-friedrichs', () => 1],
  ['lwlf3', (step) => Number(step % 3 === 2)],
  [{ name: 'composite', every: 2 }, (step) => step % 2],
  [{ name: 'hybrid', switch: 'constant', chi: 0.3 }, () => 0.3],
])("%j takes the paper's steps on a line of unequal cells", async (scheme, shareAt) => {
  const [before, after] = await follow({
    equation: 'euler',
    grid: { cells: 16, stretch: 'x + 0.1 * sin(2 * pi * x)', moving: true },
    initial: { rho: 'x < 0.5 ? 1 : 0.4', u: '0.5 + 0.3 * sin(2 * pi * x)', p: 'x < 0.3 ? 1 : 0.5' },
    boundaries: 'periodic',
    scheme,
    time: { steps: 7, dt: 0.01 },
  });
  const w = [...before.rho].map((rho, z) => [1 / rho, before.u[z], before.E[z] / rho]);
  let line = { x: [...before.nodes[0]], mass: [...before.masses], w };
  for (let step = 0; step < 7; step++) line = lineStep(line, 0.01, shareAt(step));
  expect(maxDifference(after.nodes[0], line.x)).toBeLessThan(1e-13);
  expect(
    maxDifference(
      after.u,
      line.w.map(([, u]) => u),
    ),
  ).toBeLessThan(1e-12);
  expect(
    maxDifference(
      after.E,
      line.w.map(([volume, , energy]) => energy / volume),
    ),
  ).toBeLessThan(1e-12);
});

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Equations 4.1 to 4.3, for one cell away from the sides. The correctors see the cell at the middle of the step. */
function cellStep(start, [i, j], dt, { name, averaging }) {
  const nx = start.grid.cells[0];
  const cornersOf = (a, b) => CORNERS.map(([da, db]) => start.nodes.map((each) => each[a + da + (nx + 1) * (b + db)]));
  const normalAt = (points, k) => {
    const [next, last] = [points[(k + 1) % 4], points[(k + 3) % 4]];
    return [(next[1] - last[1]) / 2, (last[0] - next[0]) / 2];
  };
  const areaOf = (points) =>
    points.reduce((sum, [x, y], k) => sum + (x * points[(k + 1) % 4][1] - y * points[(k + 1) % 4][0]) / 2, 0);
  const stateOf = (c) => [1 / start.rho[c], start.u[c], start.v[c], start.E[c] / start.rho[c]];
  const flux = ([volume, u, v, energy], [ax, ay]) => {
    const p = ((GAMMA - 1) * (energy - (u * u + v * v) / 2)) / volume;
    return [u * ax + v * ay, -p * ax, -p * ay, -p * (u * ax + v * ay)];
  };
  const halves = CORNERS.map(([di, dj]) => {
    const cells = CORNERS.map(([da, db], k) => {
      const [a, b] = [i + di - da, j + dj - db];
      const points = cornersOf(a, b);
      const between = (other) => mix([0.5, 0.5], [points[k], points[other % 4]]);
      const subcell = areaOf([points[k], between(k + 1), mix([0.25, 0.25, 0.25, 0.25], points), between(k + 3)]);
      const [mass, state] = [start.masses[a + nx * b], stateOf(a + nx * b)];
      return { mass, state, weight: averaging === 'mass' ? mass : 1 / subcell, flux: flux(state, normalAt(points, k)) };
    });
    const [dual, weights] = [
      cells.reduce((sum, { mass }) => sum + mass / 4, 0),
      cells.reduce((sum, { weight }) => sum + weight, 0),
    ];
    return mix(
      [...cells.map(({ weight }) => weight / weights), ...cells.map(() => -dt / 2 / dual)],
      [...cells.map(({ state }) => state), ...cells.map((cell) => cell.flux)],
    );
  });
  const pointsAt = (time) => cornersOf(i, j).map((point, k) => mix([1, time], [point, halves[k].slice(1, 3)]));
  const mass = start.masses[i + nx * j];
  const gainOn = (points) =>
    mix(
      [1, 1, 1, 1],
      halves.map((half, k) => flux(half, normalAt(points, k))),
    );
  const state =
    name === 'lax-wendroff'
      ? mix([1, dt / mass], [stateOf(i + nx * j), gainOn(pointsAt(dt / 2))])
      : // Half a step back on the first shape, and a whole one on the middle shape: half a step on the last.
        mix([0.25, 0.25, 0.25, 0.25, dt / 2 / mass], [...halves, gainOn(pointsAt(dt))]);
  const rho = mass / areaOf(pointsAt(dt));
  return [rho, state[1], state[2], rho * state[3]];
}

it.each([
  { name: 'lax-wendroff', averaging: 'mass' },
  { name: 'lax-wendroff', averaging: 'inverse' },
  { name: 'lax-friedrichs', averaging: 'mass' },
])("%j takes the paper's step on a skewed mesh", async (scheme) => {
  const [before, after] = await follow({
    equation: 'euler',
    grid: skewed([7, 6]),
    initial: STIRRED,
    scheme,
    time: { steps: 1, dt: 0.02 },
  });
  for (let j = 1; j < 5; j++) {
    for (let i = 1; i < 6; i++) {
      const ours = ['rho', 'u', 'v', 'E'].map((name) => after[name][i + 7 * j]);
      expect(maxDifference(ours, cellStep(before, [i, j], 0.02, scheme))).toBeLessThan(1e-13);
    }
  }
});
