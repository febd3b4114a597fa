import { CHOICES, HARDWARE, type GpuProfile } from '../../shaders/profiles.js';
import { RunError } from '../../src/base/errors.js';
import type { Case } from '../../src/case/case.js';
import * as cases from './cases.js';
import type { GpuSetting, Rig, Solution } from './rig.js';

export interface Finding {
  readonly check: string;
  /** A check does not apply if the device lacks what it is for, and no run would use that. */
  readonly verdict: 'passed' | 'failed' | 'does not apply';
  readonly detail: string;
}

export type Check = (rig: Rig) => Promise<Omit<Finding, 'check'>>;
type Outcome = Awaited<ReturnType<Check>>;

/** GPUs may fuse and reorder operations, and divide to 2.5 units in the last place. Faults are far larger. */
const SMOOTH_BOUND = 1e-4;
/** At a shock or a vacuum, a limiter can turn such rounding into a different choice. */
const ROUGH_BOUND = 2e-3;
/** About a hundred units in the last place of an f32. */
const ROUNDING_BOUND = 1e-5;

function atMost(what: string, value: number, bound: number): Outcome {
  const detail = `${what} ${value === 0 ? 0 : value.toExponential(1)}, at most ${bound.toExponential(0)}`;
  return { verdict: value <= bound ? 'passed' : 'failed', detail };
}

/** NaN if any value is. */
function largest(values: ArrayLike<number>, sizeOf: (value: number, place: number) => number = Math.abs): number {
  return Array.from(values, sizeOf).reduce((a, b) => Math.max(a, b), 0);
}

/** The largest difference in the conserved variables as a share of their largest value, or that in the time. */
function distance(found: Solution, expected: Solution): number {
  const names = Object.keys(expected.fields);
  const differences = names.map((name) =>
    largest(expected.fields[name], (value, cell) => Math.abs(found.fields[name][cell] - value)),
  );
  const scale = largest(names.map((name) => largest(expected.fields[name])));
  return Math.max(largest(differences) / scale, Math.abs(found.time / expected.time - 1));
}

function agrees(given: Case, bound: number, setting?: GpuSetting): Check {
  return async (rig) =>
    atMost('difference', distance(await rig.onGpu(given, setting), await rig.onReference(given)), bound);
}

const conserves: Check = async (rig) => {
  const { before, after } = (await rig.onGpu(cases.PERIODIC_GAS)).totals;
  const drift = largest(Object.keys(before).map((name) => after[name] - before[name]));
  return atMost('drift', drift / largest(Object.values(before)), ROUNDING_BOUND);
};

const lakeStaysAtRest: Check = async (rig) => {
  const [, ...discharges] = Object.values((await rig.onGpu(cases.LAKE)).fields);
  return atMost('discharge', largest(discharges.map((values) => largest(values))), ROUNDING_BOUND);
};

const guardActs: Check = async (rig) => {
  const [found, expected] = [await rig.onGpu(cases.NEAR_VACUUM), await rig.onReference(cases.NEAR_VACUUM)];
  const { verdict, detail } = atMost('difference', distance(found, expected), ROUGH_BOUND);
  const counts = `${found.correctedCells} cells corrected, ${expected.correctedCells} by the reference`;
  return { verdict: found.correctedCells > 0 ? verdict : 'failed', detail: `${detail}; ${counts}` };
};

/** The device itself must stop the run, within a step of where the reference does. */
function stops(given: Case): Check {
  const stepOf = (run: Promise<Solution>): Promise<number | undefined> =>
    run.then(
      () => undefined,
      (error: unknown) => {
        if (error instanceof RunError) return error.failure.step;
        throw error;
      },
    );
  return async (rig) => {
    const [found, expected] = [await stepOf(rig.onGpu(given)), await stepOf(rig.onReference(given))];
    const detail = `${found ? `stopped at step ${found}` : 'not stopped'}, the reference at step ${expected}`;
    return { verdict: Math.abs(Number(found) - Number(expected)) <= 1 ? 'passed' : 'failed', detail };
  };
}

/** Gives a small grid the marches of a large one. */
const LARGE: GpuProfile = { ...HARDWARE, longestMarch: 12 };
const [SHEET, BLOCK] = [cases.scalar([71, 29], cases.FILTERED), cases.scalar([35, 11, 13], cases.FILTERED)];

function shapeAgrees(change: Partial<GpuProfile>): Check {
  const profile = { ...LARGE, ...change, invocations: 4 };
  // Rows of a patch lie along an axis that is not the march's.
  const check = agrees(profile.workgroupRows ? BLOCK : SHEET, SMOOTH_BOUND, { profile });
  return async (rig) => {
    const { adapter, largestWorkgroup } = rig.host;
    if (profile.subgroups && !adapter.hasSubgroups) return { verdict: 'does not apply', detail: 'no subgroups' };
    if (profile.workgroupSize <= largestWorkgroup) return check(rig);
    return { verdict: 'does not apply', detail: `workgroups of at most ${largestWorkgroup}` };
  };
}

const SHAPES = Object.entries<Partial<GpuProfile>>(Object.assign({ untuned: {} }, ...CHOICES));

export const CHECKS: ReadonlyMap<string, Check> = new Map([
  ['Agreement: a shock tube', agrees(cases.SHOCK_TUBE, ROUGH_BOUND)],
  ...Object.entries(cases.KINDS).map(([name, given]) => [`Agreement: ${name}`, agrees(given, SMOOTH_BOUND)] as const),
  ['Agreement: three slabs', agrees(SHEET, SMOOTH_BOUND, { slabs: 3 })],
  ['Conservation', conserves],
  ['A lake at rest', lakeStaysAtRest],
  ['The guard', guardActs],
  ['Detection of overflow', stops(cases.UNSTABLE)],
  ['Detection of NaN', stops(cases.UNDEFINED_SOURCE)],
  ...SHAPES.map(([name, change]) => [`Shape: ${name}`, shapeAgrees(change)] as const),
]);
