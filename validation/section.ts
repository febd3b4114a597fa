import type { Simulation } from '../host/api/simulation.js';
import type { Case } from '../src/case/case.js';

/** One figure of a paper beside ours. */
export interface Row {
  readonly quantity: string;
  readonly paper: string;
  readonly ours: string;
  /** What ours must satisfy, in words. */
  readonly bound: string;
  readonly holds: boolean;
  /** Ours is not the paper's value, and the bound is on something else. The section's remarks say why. */
  readonly differs?: boolean;
}

/** WebGPU in f32, or WebAssembly in f64, for errors that f32 cannot resolve. */
export type Place = 'gpu' | 'f64';

export interface Bench {
  /** The test suite leaves out the finest grids. */
  readonly isQuick: boolean;
  /** Starts a case, hands it over before its first step, and frees it afterwards. `gpu` is the default. */
  run<Result>(caseObject: Case, use: (simulation: Simulation) => Promise<Result>, place?: Place): Promise<Result>;
}

/** A part of docs/validation.md. Texts are Markdown. */
export interface Section {
  readonly title: string;
  readonly method: string;
  readonly remarks?: string;
  compare(bench: Bench): Promise<Row[]>;
}

/** A distance, or a share such as `5%`. */
type Tolerance = number | `${number}%`;

export function show(value: number): string {
  if (Number.isInteger(value)) return String(value);
  return Math.abs(value) < 1e-3 ? value.toExponential(2) : value.toPrecision(4);
}

export function isWithin(ours: number, target: number, tolerance: Tolerance): boolean {
  const distance = typeof tolerance === 'number' ? tolerance : (Math.abs(target) * parseFloat(tolerance)) / 100;
  return Math.abs(ours - target) <= distance;
}

/** Ours must be near the paper's value. */
export function near(quantity: string, paper: number, ours: number, tolerance: Tolerance): Row {
  const printed = String(Number(paper.toPrecision(4)));
  return {
    quantity,
    paper: printed,
    ours: show(ours),
    bound: `± ${tolerance}`,
    holds: isWithin(ours, paper, tolerance),
  };
}

/** Ours must be near a value that theory gives. It differs from the paper's if it is not as near to that. */
export function nearTheory(quantity: string, paper: number, ours: number, theory: number, tolerance: Tolerance): Row {
  const row = near(quantity, paper, ours, tolerance);
  const bound = `${show(theory)} ${row.bound}`;
  return { ...row, bound, holds: isWithin(ours, theory, tolerance), differs: !row.holds };
}

/** Ours agrees if it is near the paper's value, and must at least be within a wider bound of it. */
export function roughly(quantity: string, paper: number, ours: number, close: Tolerance, bound: Tolerance): Row {
  const row = near(quantity, paper, ours, close);
  return row.holds ? row : { ...near(quantity, paper, ours, bound), differs: true };
}

/** Where the paper shows or states something without a number, ours must stay under a ceiling. */
export function atMost(quantity: string, paper: string, ours: number, ceiling: number): Row {
  return { quantity, paper, ours: show(ours), bound: `≤ ${ceiling}`, holds: ours <= ceiling };
}

export function atLeast(quantity: string, paper: string, ours: number, floor: number): Row {
  return { quantity, paper, ours: show(ours), bound: `≥ ${floor}`, holds: ours >= floor };
}
