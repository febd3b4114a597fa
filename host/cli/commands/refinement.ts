import { CaseError, RunError, quote } from '../../../src/base/errors.js';
import { range } from '../../../src/base/lists.js';
import type { FloatArray } from '../../../src/base/precision.js';
import { applyOverride, type Override } from '../../../src/case/overrides.js';
import type { CheckedCase } from '../../../src/case/problem.js';
import { primitiveNames } from '../../../src/physics/model/fields.js';
import { coarsen } from '../../../src/post/analysis/coarsen.js';
import { errorNorms, type ErrorNorms } from '../../../src/post/exact/error-norms.js';
import { describeBackend, say } from '../../run/report.js';
import { startSimulation, type CaseFlags } from '../../run/start.js';
import { splitList } from './flag-values.js';

export interface RefinementFlags extends CaseFlags {
  readonly levels?: number;
  readonly cells?: readonly string[];
  readonly json?: boolean;
}

export type Errors = Record<string, ErrorNorms>;

/** One run of a study. */
export interface Trial {
  readonly cells: readonly number[];
  readonly backend: string;
  readonly steps: number;
  /** Of stepping alone. */
  readonly seconds: number;
  /** Against the exact solution, if the case has one. */
  readonly errors?: Errors;
  /** The primitive variables, if it has none. */
  readonly fields: ReadonlyMap<string, FloatArray>;
  /** 1 in the cells of bodies. */
  readonly solid?: FloatArray;
  /** Why the run did not reach the end. */
  readonly failure?: string;
}

const DEFAULT_LEVELS = 4;

/** The counts of cells along x, coarsest first: the given ones, or the case's own and its halves. */
export function readLevels({ grid, time }: CheckedCase, { levels, cells }: RefinementFlags): number[] {
  if (time.end === undefined) {
    throw new CaseError(['time', 'steps'], 'runs are compared at one time. Give "end" instead.');
  }
  if (cells) {
    const counts = cells.flatMap(splitList).map((text) => {
      if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
      throw new CaseError(['options', 'cells'], `${quote(text)} is not a count. Give whole numbers, as in 50,100,200.`);
    });
    return [...new Set(counts)].sort((a, b) => a - b);
  }
  const most = Math.max(1, Math.floor(Math.log2(grid.cells[0])));
  const count = levels ?? Math.min(DEFAULT_LEVELS, most);
  if (count > most) {
    const cause = `${grid.cells[0]} cells along x cannot be halved so often`;
    throw new CaseError(['options', 'levels'], `${cause}. Make it at most ${most}, or give --cells.`);
  }
  return range(count).map((level) => Math.round(grid.cells[0] / 2 ** (count - 1 - level)));
}

/** The case with this many cells along x. The other axes, and a fixed time step, keep their proportions. */
export function refined(value: unknown, { grid, time }: CheckedCase, count: number): unknown {
  const factor = count / grid.cells[0];
  const cells = grid.cells.map((own, axis) => (axis && own === 1 ? 1 : Math.max(1, Math.round(own * factor))));
  const overrides: Override[] = [{ path: ['grid', 'cells'], value: cells }];
  if (time.dt !== undefined) overrides.push({ path: ['time', 'dt'], value: time.dt / factor });
  return overrides.reduce((result, override) => applyOverride(result, override), value);
}

export async function runTrial(value: unknown, flags: CaseFlags, isRepeat = false): Promise<Trial> {
  const simulation = await startSimulation(value, flags);
  const { grid, time, exact, equation, scheme } = simulation.problem;
  const common = { cells: grid.cells, backend: describeBackend(simulation), fields: new Map<string, FloatArray>() };
  if (!isRepeat) say(`${scheme.name}, ${grid.cells.join(' x ')} cells...`);
  try {
    // The first steps also compile, so they are counted at the pace of the others.
    const started = performance.now();
    await simulation.advance(scheme.period ?? 1, time.end, {});
    const [began, first] = [performance.now(), simulation.steps];
    await simulation.runUntil();
    const { steps } = simulation;
    const seconds = (steps > first ? ((performance.now() - began) * steps) / (steps - first) : began - started) / 1000;
    if (exact) return { ...common, steps, seconds, errors: await simulation.errors() };
    for (const field of primitiveNames(equation)) common.fields.set(field, (await simulation.read(field)).data);
    const solid = simulation.problem.bodies ? (await simulation.read('solid')).data : undefined;
    return { ...common, steps, seconds, solid };
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    say(`The run failed: ${error.message}`);
    return { ...common, steps: simulation.steps, seconds: 0, failure: error.message };
  } finally {
    simulation.destroy();
  }
}

/** A run's differences from a finer one, which is averaged over its cells. Cells that a body touches are left out. */
export function differences(trial: Trial, finer: Trial | undefined): Errors | undefined {
  if (!finer || trial.failure || finer.failure) return undefined;
  const averaged = (values: FloatArray): FloatArray => coarsen(values, finer.cells, trial.cells);
  const covered = finer.solid && averaged(finer.solid);
  const inFluid = (values: FloatArray): FloatArray =>
    values.filter((_, cell) => !trial.solid?.[cell] && !covered?.[cell]);
  const entries = [...finer.fields].map(([field, values]) => [
    field,
    errorNorms(inFluid(trial.fields.get(field) as FloatArray), inFluid(averaged(values))),
  ]);
  return Object.fromEntries(entries);
}

export function fieldsOf({ exact, equation }: CheckedCase): readonly string[] {
  return exact?.fields ?? primitiveNames(equation);
}
