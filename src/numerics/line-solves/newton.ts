import { range } from '../../base/lists.js';
import { abs, any, isFinite, max, select } from '../../ir/expression/functions.js';
import type { ReductionVariable, Storage } from '../../ir/expression/node.js';
import { ROUNDOFF, UNDERFLOW, leaf, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import {
  ROUND,
  argument,
  createKernel,
  fieldIn,
  storesOf,
  withArguments,
  type Kernel,
} from '../../ir/kernel/kernel.js';
import type { Fill, Pass } from '../step/ghost-fill.js';
import type { Step } from '../step/scheme.js';
import { stageRule, tangentRule, timeAfter, type GhostRule } from './ghost-rules.js';
import { linePasses } from './line-solve.js';

/** Equations, one for each variable of each stage, for states at several moments of a step. */
export interface StageEquations {
  readonly name: string;
  /** The share of the step that lies before each stage. */
  readonly progresses: readonly number[];
  readonly mostIterations: number;
  residuals(stages: readonly Field[]): Field[];
  /** Three-point functions whose Jacobian is near that of the residuals after `smoothed`. */
  approximations(stages: readonly Field[]): Field[];
  smoothed(residual: Field): Field;
  /** For each variable, the size of the terms whose rounding errors reach it. */
  sizes(state: Field): Field;
}

/** A correction this small a share of its variable's size is the last. In f64 that is well short of rounding. */
const TOLERANCE = max(ROUNDOFF.times(16), 1e-12);

const joined = (fields: readonly Field[]): Field =>
  new Field(
    fields.flatMap(({ values }) => values),
    CENTRES,
  );

/**
 * Solves for the stages along the step's one axis, from the state at its start. Each iteration takes a fresh Jacobian
 * and one line solve. All are in the plan, and those after the last that is needed return at once.
 */
export function solveStages(step: Step, equations: StageEquations): { stages: Field[]; unsettled: Scalar } {
  const { recorder, start } = step;
  const { name, progresses } = equations;
  const count = start.values.length;
  const partOf = (values: State, stage: number): State => values.slice(stage * count, (stage + 1) * count);
  const parted = ({ values }: Field): Field[] =>
    progresses.map((_, stage) => new Field(partOf(values, stage), CENTRES));
  const storages = progresses.map((): Storage => ({ components: count }));
  const [residual, correction] = [0, 1].map((): Storage => ({ components: count * progresses.length }));
  const stages = storages.map(fieldIn);
  const corrections = parted(fieldIn(correction));
  const traits = { role: 'stencil', region: interiorOf(recorder.space.grid) } as const;

  /** How many iterations are known to be needed. */
  const needed: ReductionVariable = { kind: 'maximum' };
  const sizes = range(count).map((): ReductionVariable => ({ kind: 'maximum' }));
  const bounds = sizes.map((reducer) => leaf({ kind: 'reducer', reducer }).times(TOLERANCE).plus(UNDERFLOW));
  const unsettled = any(
    corrections.flatMap(({ values }) =>
      values.map((value, variable) => abs(value).above(bounds[variable]).or(isFinite(value).not())),
    ),
  );

  const fills = storages.map((storage, stage): Fill => ({
    storage,
    time: timeAfter(progresses[stage]),
    rule: stageRule(step, progresses[stage]),
  }));
  const ghosts: GhostRule = (boundary, ghost) =>
    stages.flatMap((about, stage) =>
      tangentRule(about)(boundary, { ...ghost, inside: (depth) => partOf(ghost.inside(depth), stage) }),
    );
  const residuals = joined(equations.residuals(stages)).values;
  const largest = stages.map(equations.sizes).reduce((a, b) => a.zip(b, max));
  // If it were left standing, a diverged iterate would be blamed on the variable that it spoils.
  const hasFailed = unsettled.and(argument(ROUND).atLeast(parameter('last_round', equations.mostIterations - 1)));
  const corrected = (stage: number): Field =>
    stages[stage].minus(corrections[stage]).zip(start, (value, before) => select(hasFailed, before, value));
  const iteration: Pass[] = [
    createKernel({
      ...traits,
      name: `${name}, residual`,
      stores: storesOf(residual, residuals),
      reductions: sizes.map((reducer, variable) => ({ reducer, value: largest.values[variable] })),
    }),
    { storage: residual, time: timeAfter(1), rule: ghosts },
    ...linePasses(
      recorder,
      {
        name: `${name}, Jacobian`,
        axis: step.axes[0],
        operator: (x) => joined(equations.approximations(parted(x))),
        about: joined(stages),
        given: equations.smoothed(fieldIn(residual)),
        ghosts,
      },
      correction,
    ),
    createKernel({
      ...traits,
      name: `${name}, correction`,
      stores: storages.flatMap((storage, stage) => storesOf(storage, corrected(stage).values)),
      reductions: [{ reducer: needed, value: select(unsettled, argument(ROUND).plus(2), 0) }],
    }),
    ...fills,
  ];
  const inRound = (kernel: Kernel, round: number): Kernel =>
    withArguments({ ...kernel, onlyIf: needed }, { [ROUND]: round });

  recorder.add(
    createKernel({
      ...traits,
      name: `${name}, first guess`,
      stores: storages.flatMap((storage) => storesOf(storage, start.values)),
      reductions: [{ reducer: needed, value: scalar(1) }],
      defines: { storages, residual: residuals, areChanges: false },
    }),
    ...fills,
    ...range(equations.mostIterations).flatMap((round) =>
      iteration.map((pass) => ('region' in pass ? inRound(pass, round) : pass)),
    ),
  );
  return { stages, unsettled };
}
