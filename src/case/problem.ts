import * as z from 'zod/mini';
import { readBodies, type Bodies } from '../bodies/bodies.js';
import type { Boundaries } from '../boundaries/boundary.js';
import { readFreestream, type Freestream } from '../boundaries/freestream.js';
import { readBoundaries } from '../boundaries/index.js';
import type { Dissipation } from '../dissipation/dissipation.js';
import { dissipations } from '../dissipation/index.js';
import type { Equation } from '../equations/equation.js';
import { fieldNames } from '../equations/fields.js';
import { readEquation } from '../equations/index.js';
import { CaseError } from '../errors.js';
import { readExact } from '../exact/index.js';
import type { ExactSolution } from '../exact/solution.js';
import { requireSuitable, withAxis } from '../geometry/suitability.js';
import type { Grid } from '../grid/grid.js';
import { readMovingScheme } from '../lagrangian/schemes.js';
import { readMeasure, type Measure } from '../measure/settings.js';
import { UserScheme } from '../schemes/define.js';
import { readScheme } from '../schemes/index.js';
import type { Scheme } from '../schemes/scheme.js';
import { SPHERE_SCHEME, asSpherical, goingRound } from '../sphere/read.js';
import { requireViscousSuitable } from '../viscous/suitability.js';
import { choose } from './catalogue.js';
import { expressionOrFile } from './file-field.js';
import { createFormulaReader } from './formula.js';
import { readGrid } from './read-grid.js';
import { asSteady } from './read-steady.js';
import { readOutput, readTiming, type Output, type Timing } from './read-timing.js';
import { keys, read } from './schema.js';
import { readStateFormula, type StateFormula } from './state-formula.js';

/** A case with every key checked and every name looked up. */
export interface Problem {
  /** As it was given, with its files attached. */
  readonly case: Readonly<Record<string, unknown>>;
  readonly title?: string;
  readonly grid: Grid;
  readonly equation: Equation;
  readonly initial: StateFormula;
  readonly boundaries: Boundaries;
  readonly freestream?: Freestream;
  readonly bodies?: Bodies;
  readonly scheme: Scheme;
  readonly dissipation: readonly Dissipation[];
  readonly guard: boolean;
  readonly time: Timing;
  readonly output: Output;
  readonly measure: Measure;
  readonly exact?: ExactSolution;
}

const MOST_DISSIPATIONS = 16;

const section = z.optional(z.unknown());
export const caseSchema = keys({
  title: z.optional(z.string()),
  description: z.optional(z.string()),
  define: z._default(z.record(z.string(), expressionOrFile), {}),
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

export function readProblem(caseObject: unknown): Problem {
  const given = read(caseSchema, caseObject, []);
  const grid = readGrid(given.grid, given.define);
  const dimensions = grid.cells.length;
  const formula = createFormulaReader(dimensions, given.define, grid.cells);
  const equation = readEquation(given.equation, { dimensions, formula });
  const context = {
    dimensions,
    equation,
    hasObstacles: (given.bodies ?? given.freestream ?? grid.nodes) !== undefined,
    isSpherical: grid.sphere !== undefined,
  };
  const listed = given.dissipation ?? [];
  if (Array.isArray(listed) && listed.length > MOST_DISSIPATIONS) {
    throw new CaseError(['dissipation'], `${listed.length} entries. Give at most ${MOST_DISSIPATIONS}.`);
  }
  const freestream = given.freestream === undefined ? undefined : readFreestream(given.freestream, equation, grid);
  const initial =
    freestream && given.initial === undefined
      ? freestream.state
      : readStateFormula(given.initial, equation, formula, ['initial']);
  const time = readTiming(given.time);
  const scheme = grid.moving
    ? readMovingScheme(given.scheme)
    : readScheme(given.scheme ?? (grid.sphere && SPHERE_SCHEME), context);
  const order = Number.isFinite(scheme.spaceOrder) ? scheme.spaceOrder : scheme.order;
  // Programs with a scheme of their own rely on the defaults for second order.
  const filtered = { ...context, order: given.scheme instanceof UserScheme ? undefined : order };
  const boundaries = readBoundaries(goingRound(given.boundaries, grid), dimensions, {
    equation,
    formula,
    initial,
    freestream,
    isMoving: grid.moving,
  });
  const problem = {
    case: caseObject as Problem['case'],
    title: given.title,
    grid,
    equation,
    initial,
    boundaries,
    freestream,
    bodies: given.bodies === undefined ? undefined : readBodies(given.bodies, { dimensions, grid, formula }, equation),
    scheme,
    dissipation: Array.isArray(listed)
      ? listed.map((item, place) => choose(dissipations, item, filtered, ['dissipation', place]))
      : [choose(dissipations, listed, filtered, ['dissipation'])],
    guard: given.guard,
    time,
    output: readOutput(given.output, time, fieldNames(equation, dimensions, given.bodies !== undefined)),
    measure: readMeasure(given.measure, grid),
    exact: readExact(given.exact, { grid, equation, formula, initial, boundaries }, time.end),
  };
  const bounded = asSpherical(withAxis(problem, given.boundaries, formula), given.boundaries);
  return asSteady(requireViscousSuitable(requireSuitable(bounded)));
}
