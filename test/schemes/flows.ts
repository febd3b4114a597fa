import { expect } from 'vitest';
import { magnitude, maxDifference, meanDifference, sample, sumOf } from '../support/compare.js';
import { solve } from '../support/run.js';

const VELOCITIES = ['u', 'v', 'w'];
/** Cells differ in width along each axis. */
const LENGTHS = [1, 1.3, 1.7];

const gridOf = (cells: number[], length = 1) => ({
  cells,
  upper: cells.map((_, axis) => LENGTHS[axis] * length),
});

/** A periodic gas with jumps and no symmetry. Lengths, densities and speeds are in the given units. */
export function roughGas(dimensions: number, { length = 1, density = 1, speed = 1 } = {}) {
  const angle = (...counts: number[]) =>
    LENGTHS.slice(0, dimensions)
      .map((size, axis) => `${(2 * Math.PI * counts[axis]) / (size * length)} * ${'xyz'[axis]}`)
      .join(' + ');
  const velocities = VELOCITIES.slice(0, dimensions).map((name, axis) => [
    name,
    `${speed} * (0.1 + 0.2 * sin(${angle(1, -1, 1)} + ${axis + 0.4}))`,
  ]);
  return {
    equation: 'euler',
    grid: gridOf([[23], [13, 11], [7, 6, 5]][dimensions - 1], length),
    boundaries: 'periodic',
    initial: {
      rho: `${density} * (1 + 0.2 * sin(${angle(2, 1, -1)} + 1) + 0.3 * (cos(${angle(1, 1, 1)} + 0.3) > 0.2))`,
      p: `${density * speed ** 2} * (1 + 0.1 * cos(${angle(1, 2, 1)} + 2) + 0.2 * (sin(${angle(1, 0, 1)}) > 0.4))`,
      ...Object.fromEntries(velocities),
    },
  };
}

/** The same in one variable, which compiles faster. */
export function roughScalar(dimensions: number) {
  const gas = roughGas(dimensions);
  return { ...gas, equation: 'burgers', initial: { u: `${gas.initial.rho} - 0.5` } };
}

/** Whole cycles of the scheme, and at least this many steps. */
export const cyclesOf = ({ period = 1 }, steps: number) => period * Math.ceil(steps / period);

/** The order of accuracy on a steepening sound wave that crosses a moving gas and the grid obliquely. */
export async function measuredOrder(dimensions: number, settings, steps: number) {
  const [gamma, amplitude] = [1.4, 0.02];
  const wavenumber = LENGTHS.slice(0, dimensions).map((size) => (2 * Math.PI) / size);
  const size = Math.hypot(...wavenumber);
  const drift = [0.3, -0.2, 0.1];
  const phase = wavenumber.map((part, axis) => `${part} * ${'xyz'[axis]}`).join(' + ');
  const sound = `(1 + ${(gamma - 1) / 2} * wave)`;
  const densityAt = (time: number) => (x, y, z) => {
    const carried = sumOf(wavenumber.map((part, axis) => part * ([x, y, z][axis] - drift[axis] * time)));
    let wave = 0;
    for (let round = 0; round < 25; round++) {
      wave = amplitude * Math.sin(carried - size * (1 + ((gamma + 1) / 2) * wave) * time);
    }
    return (1 + ((gamma - 1) / 2) * wave) ** (2 / (gamma - 1));
  };
  const errors = [];
  for (const refinement of [1, 2]) {
    const { fields, grid, time } = await solve(
      {
        equation: { name: 'euler', gamma },
        // Off the diagonal of the cells, along which some schemes gain an order.
        grid: gridOf([[128], [32, 48], [14, 16, 18]][dimensions - 1].map((cells) => cells * refinement)),
        boundaries: 'periodic',
        guard: false,
        define: { wave: `${amplitude} * sin(${phase})` },
        initial: {
          rho: `${sound}^${2 / (gamma - 1)}`,
          p: `${sound}^${(2 * gamma) / (gamma - 1)} / ${gamma}`,
          ...Object.fromEntries(
            wavenumber.map((part, axis) => [VELOCITIES[axis], `${drift[axis]} + ${part / size} * wave`]),
          ),
        },
        time: { steps: steps * refinement },
        ...settings,
      },
      'wasm-f64',
    );
    errors.push(meanDifference(fields.rho, sample(grid, densityAt(time))) / time);
  }
  return Math.log2(errors[0] / errors[1]);
}

const conservedOf = (dimensions: number) => ['rho', 'E', ...VELOCITIES.slice(0, dimensions).map((v) => `rho_${v}`)];

/** The largest change in the mean of a conserved variable. */
export function imbalanceOf({ initial, fields, grid }) {
  const changes = conservedOf(grid.cells.length).map((name) => sumOf(fields[name]) - sumOf(initial[name]));
  return magnitude(changes) / fields.rho.length;
}

/** Runs on each back end, and requires the same state, which must also have changed. */
export async function expectGpuToAgree(caseObject) {
  const [gpu, reference] = [await solve(caseObject, 'gpu'), await solve(caseObject, 'f32')];
  const wasm = await solve(caseObject, 'wasm');
  expect(gpu.time / reference.time).toBeCloseTo(1, 5);
  for (const name of Object.keys(caseObject.initial)) {
    expect(maxDifference(gpu.fields[name], reference.fields[name]), name).toBeLessThan(2e-5);
    expect(maxDifference(wasm.fields[name], reference.fields[name]), name).toBe(0);
    expect(maxDifference(gpu.fields[name], gpu.initial[name]), name).toBeGreaterThan(1e-2);
  }
}

/** In f32, where a wrong threshold or a product of small numbers would show. */
export async function expectUnitsNotToMatter(dimensions: number, settings) {
  const plain = await solve({ ...roughGas(dimensions), ...settings }, 'wasm');
  for (const units of [
    { length: 1e3, density: 1e3, speed: 340 },
    { length: 1e-6, density: 1e-6, speed: 1e-3 },
  ]) {
    const { fields, time } = await solve({ ...roughGas(dimensions, units), ...settings }, 'wasm');
    const densities = fields.rho.map((value) => value / units.density);
    expect(maxDifference(densities, plain.fields.rho)).toBeLessThan(2e-5);
    expect((time * units.speed) / units.length / plain.time).toBeCloseTo(1, 4);
  }
}

/** Moving along x only, so that some variables are zero everywhere. */
export async function expectUniformToStay(dimensions: number, settings) {
  const initial = { rho: 1.3, u: 0.7, p: 0.9 };
  const sides = {
    x: [
      { type: 'inflow', ...initial },
      { type: 'subsonic-outflow', p: initial.p },
    ],
    y: ['wall', 'extrapolate'],
    z: ['outflow', 'non-reflecting'],
  };
  const boundaries = Object.fromEntries(Object.entries(sides).slice(0, dimensions));
  const run = await solve({ ...roughGas(dimensions), boundaries, initial, ...settings }, 'wasm');
  for (const name of conservedOf(dimensions)) {
    expect(maxDifference(run.fields[name], run.initial[name]), name).toBeLessThan(1e-6);
  }
}
