import * as z from 'zod/mini';
import { choose } from '../base/catalogue.js';
import { CaseError } from '../base/errors.js';
import { keys, read } from '../base/schema.js';
import { fieldNames, measurableFields } from '../compile/output-fields.js';
import { createFormulaReader } from '../mesh/formulas/formula.js';
import { definition } from '../mesh/formulas/time-series.js';
import { dissipations } from '../numerics/dissipation/index.js';
import type { readMovingScheme } from '../numerics/moving-mesh/schemes.js';
import { UserScheme } from '../numerics/schemes/define.js';
import { readScheme } from '../numerics/schemes/index.js';
import { extrasOf, type StepExtras } from '../numerics/step/extras.js';
import { statisticName, type Problem } from '../numerics/step/problem.js';
import type { Scheme, SchemeContext } from '../numerics/step/scheme.js';
import type { readBodies } from '../physics/bodies/bodies.js';
import { readFreestream, type Freestream } from '../physics/boundaries/freestream.js';
import { readBoundaries } from '../physics/boundaries/index.js';
import { readEquation } from '../physics/equations/index.js';
import { readStateFormula } from '../physics/model/state-formula.js';
import type { readExact } from '../post/exact/index.js';
import type { ExactSolution } from '../post/exact/solution.js';
import { readMeasure, type Measure } from '../post/measure/settings.js';
import { requireCombinable } from './features.js';
import { geography } from './geography.js';
import type * as GridShapes from './read-grid-shape.js';
import { buildGrid } from './read-grid.js';
import { requireMatchingEnds, requireMovableSides, requireSlidingWalls, withAxis } from './read-sides.js';
import { SPHERE_SCHEME, asSpherical, goingRound } from './read-sphere.js';
import { asSteady } from './read-steady.js';
import { readOutput, readTiming, type Output } from './read-timing.js';

/** What a plain case does without, so that a page need not load it. `loadProblem` tells which cases are plain. */
export interface Extras extends StepExtras {
  readonly gridShapes: typeof GridShapes;
  readonly readBodies: typeof readBodies;
  readonly readExact: typeof readExact;
  readonly readMovingScheme: typeof readMovingScheme;
}

/** A case with every key checked and every name looked up: the problem, and what to record of its solution. */
export interface CheckedCase extends Problem {
  /** As it was given, with its files attached. */
  readonly case: Readonly<Record<string, unknown>>;
  readonly title?: string;
  readonly freestream?: Freestream;
  readonly output: Output;
  readonly measure: Measure;
  readonly exact?: ExactSolution;
  readonly extras?: Extras;
}

const MOST_DISSIPATIONS = 16;

const section = z.optional(z.unknown());
export const caseSchema = keys({
  title: z.optional(z.string()),
  description: z.optional(z.string()),
  define: z._default(z.record(z.string(), definition), {}),
  equation: section,
  grid: section,
  initial: section,
  boundaries: section,
  freestream: section,
  bodies: section,
  scheme: section,
  dissipation: section,
  guard: z._default(z.boolean(), true),
  time: section,
  output: section,
  measure: section,
  exact: section,
});

function schemeContextOf(
  flow: Pick<CheckedCase, 'grid' | 'equation' | 'freestream'> & { bodies?: unknown },
): SchemeContext {
  const { grid, equation, bodies, freestream } = flow;
  const hasStandingShocks = (bodies ?? freestream ?? grid.nodes) !== undefined;
  return { dimensions: grid.cells.length, grid, equation, hasStandingShocks };
}

function readAnyScheme(value: unknown, context: SchemeContext, extras?: Extras): Scheme {
  const { moving, sphere } = context.grid;
  return moving
    ? extrasOf({ extras }).readMovingScheme(value)
    : readScheme(value ?? (sphere && SPHERE_SCHEME), context);
}

/** Without the extras, only for a case that has a fixed, even grid, and no bodies or exact solution. */
export function readCase(caseObject: unknown, extras?: Extras): CheckedCase {
  const given = read(caseSchema, caseObject, []);
  const grid = buildGrid(given.grid, given.define, extras?.gridShapes);
  const dimensions = grid.cells.length;
  const formula = createFormulaReader(dimensions, given.define, grid);
  const equation = readEquation(given.equation, { dimensions, formula });
  const listed = given.dissipation ?? [];
  if (Array.isArray(listed) && listed.length > MOST_DISSIPATIONS) {
    throw new CaseError(['dissipation'], `${listed.length} entries. Give at most ${MOST_DISSIPATIONS}.`);
  }
  const freestream = given.freestream === undefined ? undefined : readFreestream(given.freestream, equation, grid);
  const context = schemeContextOf({ grid, equation, freestream, bodies: given.bodies });
  const initial =
    freestream && given.initial === undefined
      ? freestream.state
      : readStateFormula(given.initial, equation, formula, ['initial']);
  const time = readTiming(given.time);
  const scheme = readAnyScheme(given.scheme, context, extras);
  const order = Number.isFinite(scheme.spaceOrder) ? scheme.spaceOrder : scheme.order;
  // Programs with a scheme of their own rely on the defaults for second order.
  const filtered = { ...context, order: given.scheme instanceof UserScheme ? undefined : order };
  const boundaries = readBoundaries(goingRound(given.boundaries, grid), dimensions, {
    equation,
    formula,
    initial,
    freestream,
    grid,
    keepsShortWaves: scheme.keepsShortWaves || scheme.isMultistep,
  });
  const fields = fieldNames(equation, dimensions, given.bodies !== undefined);
  const measure = readMeasure(given.measure, grid, measurableFields(equation, fields));
  const problem = {
    case: caseObject as CheckedCase['case'],
    title: given.title,
    grid: geography()?.withRasterSystem(caseObject as object, grid, equation) ?? grid,
    equation,
    initial,
    boundaries,
    freestream,
    bodies:
      given.bodies === undefined
        ? undefined
        : extrasOf({ extras }).readBodies(given.bodies, { dimensions, grid, formula }, equation),
    scheme,
    dissipation: Array.isArray(listed)
      ? listed.map((item, place) => choose(dissipations, item, filtered, ['dissipation', place]))
      : [choose(dissipations, listed, filtered, ['dissipation'])],
    guard: given.guard,
    time,
    output: readOutput(given.output, time, [...fields, ...measure.statistics.map(statisticName)]),
    measure,
    extras,
    exact:
      given.exact === undefined
        ? undefined
        : extrasOf({ extras }).readExact(given.exact, { grid, equation, formula, initial, boundaries }, time.end),
  };
  const bounded = asSpherical(withAxis(problem, formula));
  requireMatchingEnds(bounded);
  requireCombinable(bounded);
  if (grid.moving) requireMovableSides(bounded);
  requireSlidingWalls(bounded);
  return asSteady(bounded);
}

/** Refuses a scheme that could not take the place of the case's own. The grid is not built again. */
export function requireScheme(problem: CheckedCase, value: unknown): void {
  requireCombinable({ ...problem, scheme: readAnyScheme(value, schemeContextOf(problem), problem.extras) });
}

export function requireDissipation(problem: CheckedCase, value: unknown): void {
  const dissipation = [choose(dissipations, value, schemeContextOf(problem), ['dissipation'])];
  requireCombinable({ ...problem, dissipation });
}
