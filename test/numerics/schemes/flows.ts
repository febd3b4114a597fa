import { expect } from 'vitest';
import { LENGTHS, smoothFlow } from '../../../validation/smooth-flows.js';
import { magnitude, maxDifference, sumOf } from '../../support/compare.js';
import { solve, start } from '../../support/run.js';

const VELOCITIES = ['u', 'v', 'w'];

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

/** The gas, or the like for `burgers` or `advection`. Its first field is in the unit `density`, or for Burgers `speed`. */
export function roughFlow(equation: string, dimensions: number, { length = 1, density = 1, speed = 1 } = {}) {
  if (equation === 'euler') return roughGas(dimensions, { length, density, speed });
  const gas = roughGas(dimensions, { length });
  const shape = `(${gas.initial.rho} - 0.5)`;
  if (equation === 'burgers') return { ...gas, equation, initial: { u: `${speed} * ${shape}` } };
  const velocity = [0.8, -0.6, 0.5].slice(0, dimensions).map((part) => part * speed);
  return { ...gas, equation: { name: equation, velocity }, initial: { q: `${density} * ${shape}` } };
}

/** One variable compiles faster. */
export const roughScalar = (dimensions: number) => roughFlow('burgers', dimensions);

/** Whole cycles of the scheme, and at least this many steps. */
export const cyclesOf = ({ period = 1 }, steps: number) => period * Math.ceil(steps / period);

/**
 * Cells on the coarser of two grids, by dimension: off the diagonal, along which some schemes gain an order. Higher
 * orders take fewer, to stay clear of rounding, and a stronger wave, so that a nonlinear error of lower order shows.
 * The grids in 3D are too coarse for its harmonics.
 */
const REFINEMENTS = {
  low: { amplitude: 0.02, cells: [[128], [32, 48], [14, 16, 18]] },
  high: { amplitude: 0.1, cells: [[48], [32, 40]] },
};

/** The order of accuracy on a `smoothFlow`. A small `cfl` leaves the error in space alone. */
export async function measuredOrder(
  dimensions: number,
  settings,
  steps: number,
  { equation = 'euler', expected = 2, cfl = undefined } = {},
) {
  const { amplitude, cells } = REFINEMENTS[expected > 2 && dimensions < 3 ? 'high' : 'low'];
  const errors = [];
  for (const refinement of [1, 2]) {
    const counts = cells[dimensions - 1].map((count) => count * refinement);
    const flow = { ...smoothFlow(equation, counts, amplitude), guard: false, time: { steps: steps * refinement, cfl } };
    const simulation = await start({ ...flow, ...settings }, 'wasm-f64');
    try {
      await simulation.step(steps * refinement);
      errors.push(Object.values(await simulation.errors())[0].l1 / simulation.time);
    } finally {
      simulation.destroy();
    }
  }
  return Math.log2(errors[0] / errors[1]);
}

const SCALARS = { burgers: 'u', advection: 'q' };

const conservedOf = (fields) =>
  'rho' in fields ? Object.keys(fields).filter((name) => /^(rho(_[uvw])?|E)$/.test(name)) : ['q' in fields ? 'q' : 'u'];

/** The largest change in the mean of a conserved variable. */
export function imbalanceOf({ initial, fields }) {
  return magnitude(
    conservedOf(fields).map((name) => (sumOf(fields[name]) - sumOf(initial[name])) / fields[name].length),
  );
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
export async function expectUnitsNotToMatter(dimensions: number, settings, equation = 'euler') {
  const field = SCALARS[equation] ?? 'rho';
  const plain = await solve({ ...roughFlow(equation, dimensions), ...settings }, 'wasm');
  for (const units of [
    { length: 1e3, density: 1e3, speed: 340 },
    { length: 1e-6, density: 1e-6, speed: 1e-3 },
  ]) {
    const { fields, time } = await solve({ ...roughFlow(equation, dimensions, units), ...settings }, 'wasm');
    const values = fields[field].map((value) => value / (equation === 'burgers' ? units.speed : units.density));
    expect(maxDifference(values, plain.fields[field])).toBeLessThan(2e-5);
    expect((time * units.speed) / units.length / plain.time).toBeCloseTo(1, 4);
  }
}

/** Moving along x only, so that some variables are zero everywhere. */
export async function expectUniformToStay(dimensions: number, settings, equation = 'euler', tolerance = 1e-6) {
  const isGas = equation === 'euler';
  const initial = isGas ? { rho: 1.3, u: 0.7, p: 0.9 } : { [SCALARS[equation]]: 0.7 };
  const sides = {
    x: [{ type: 'inflow', ...initial }, isGas ? { type: 'subsonic-outflow', p: initial.p } : 'outflow'],
    y: [isGas ? 'wall' : 'outflow', 'extrapolate'],
    z: ['outflow', isGas ? 'non-reflecting' : 'outflow'],
  };
  const boundaries = Object.fromEntries(Object.entries(sides).slice(0, dimensions));
  const run = await solve({ ...roughFlow(equation, dimensions), boundaries, initial, ...settings }, 'wasm');
  for (const name of conservedOf(run.fields)) {
    expect(maxDifference(run.fields[name], run.initial[name]), name).toBeLessThan(tolerance);
  }
}
