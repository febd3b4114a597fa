import { expect } from 'vitest';
import { cellVolumes } from '../../../src/mesh/grid/positions.js';
import { magnitude, maxDifference, sumOf } from '../../support/compare.js';
import { solve, start, type Where } from '../../support/run.js';

export const FILTERED = { scheme: 'rotated-richtmyer', dissipation: 'switched-shuman' };
/** Skewed, curved and periodic, with wavy sides. */
export const WAVY = { x: 'x + 0.06 * sin(2 * pi * y) + 0.03 * sin(2 * pi * x)', y: 'y + 0.08 * sin(2 * pi * x)' };

/** A field's total at the end of a run, over that at its start. */
export function kept({ grid, fields, initial }, name: string) {
  const totalOf = (values) => sumOf(cellVolumes(grid).map((volume, cell) => volume * values[cell]));
  return totalOf(fields[name]) / totalOf(initial[name]);
}

export async function errorsOf(caseObject, where: Where = 'wasm-f64') {
  const simulation = await start(caseObject, where);
  try {
    await simulation.runUntil();
    return await simulation.errors();
  } finally {
    simulation.destroy();
  }
}

/** The order of convergence between two sizes, in each norm. */
export async function ordersOf(caseAt, [coarse, fine]: number[], field: string) {
  const [a, b] = [await errorsOf(caseAt(coarse)), await errorsOf(caseAt(fine))].map((errors) => errors[field]);
  const [l1, max] = ['l1', 'max'].map((norm) => Math.log(a[norm] / b[norm]) / Math.log(fine / coarse));
  return { l1, max };
}

/** Returns the reference's run. */
export async function expectGpuAgrees(caseObject, tolerance = 2e-5) {
  const [gpu, reference] = [await solve(caseObject, 'gpu'), await solve(caseObject, 'f64')];
  expect(gpu.steps).toBe(reference.steps);
  for (const field of ['rho', 'u', 'p']) {
    const size = magnitude(reference.fields[field]);
    expect(maxDifference(gpu.fields[field], reference.fields[field]), field).toBeLessThan(tolerance * size);
  }
  expect(maxDifference(gpu.fields.p, gpu.initial.p)).toBeGreaterThan(1e-3);
  return reference;
}
