import type { Entry } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { select, selectEach } from '../../ir/expression/functions.js';
import { scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { isInadmissible } from '../model/admissibility.js';
import type { Equation } from '../model/equation.js';
import { intoFrame, outOfFrame, sideInFrame } from '../model/frame.js';
import { readStateFormula } from '../model/state-formula.js';
import { withValues } from '../model/variables.js';
import { hydrostatic } from '../sources/gravity.js';
import type { Boundary, BoundaryContext, Ghost } from './boundary.js';
import { pointInside } from './last-cells.js';

type OpenBoundary = Entry<BoundaryContext, Boundary>;

/** A state of the last cell, as it is at the ghost cell in a gas at rest under gravity. */
function beyond(equation: Equation, ghost: Ghost, state: State): State {
  return hydrostatic(equation, state, pointInside(ghost), ghost.point);
}

/** A ghost state with some primitive variables given, and the others from the last cell. */
function partlyGiven(
  options: unknown,
  { equation, formula }: BoundaryContext,
  path: Path,
  givesPressure: boolean,
): Boundary {
  if (!equation.pressureVariable) {
    throw new CaseError(path, `${equation.name} is no fluid. Use inflow, outflow or non-reflecting.`);
  }
  const primitives = equation.primitives.filter(({ name }) => (name === equation.pressureVariable) === givesPressure);
  const given = readStateFormula(options, { primitives, coefficients: equation.coefficients }, formula, path);
  const places = primitives.map((primitive) => equation.primitives.indexOf(primitive));
  const state = (ghost: Ghost): State => {
    const own = equation.toPrimitive(beyond(equation, ghost, ghost.inside(0)));
    return equation.toConserved(withValues(own, places, given.primitivesAt(ghost.point)));
  };
  return { kind: 'continued', bringsFlow: true, state };
}

export const subsonicInflow: OpenBoundary = {
  name: 'subsonic-inflow',
  summary: 'Takes all fields but the pressure (or depth), which comes from inside.',
  create: (options, context, path) => partlyGiven(options, context, path, false),
};

export const subsonicOutflow: OpenBoundary = {
  name: 'subsonic-outflow',
  summary: 'Holds the pressure (or depth) while the flow leaves slower than sound.',
  create(options, context, path) {
    const { equation } = context;
    const held = partlyGiven(options, context, path, true);
    return {
      ...held,
      state(ghost) {
        const last = ghost.inside(0);
        const { drift, signal } = equation.speeds(intoFrame(equation, ghost.frame, last), pointInside(ghost));
        const isSupersonic = drift[ghost.axis].times(ghost.outward).above(signal);
        return selectEach(isSupersonic, beyond(equation, ghost, last), held.state(ghost));
      },
    };
  },
};

/** A characteristic boundary: U_last + sum of alpha_k r_k over the incoming waves of U_far - U_last. */
export function withIncomingWaves(
  equation: Equation,
  waves: NonNullable<Equation['waves']>,
  ghost: Ghost,
  far: State,
): State {
  const [last, point] = [ghost.inside(0), pointInside(ghost)];
  const [inside, outside] = [last, far].map((state) => sideInFrame(equation, ghost.frame, { state, point }));
  const fan = waves(ghost.axis, inside, outside);
  const strengths = fan.split(fan.difference);
  const incoming = fan.waves.map(({ speed }, wave) => select(speed.times(ghost.outward).below(0), strengths[wave], 0));
  const change = outOfFrame(equation, ghost.frame, fan.join(incoming));
  const state = last.map((value, variable) => value.plus(change[variable]));
  // Where the two are too unlike for linear waves, the scheme's own flux decides. A copy would never let go of a stream
  // that comes in faster than sound.
  const { drift, signal } = equation.speeds(inside.state, point);
  const isLocked = equation.pressureVariable ? drift[ghost.axis].times(-ghost.outward).above(signal) : 0;
  return selectEach(isInadmissible(equation, state).or(isLocked), far, state);
}

export const nonReflecting: OpenBoundary = {
  name: 'non-reflecting',
  summary: 'Lets waves out, and takes incoming ones from a far state: the given fields, or the initial state.',
  create(options, { equation, formula, initial }, path) {
    const { waves } = equation;
    if (!waves) throw new CaseError(path, `${equation.name} has no wave decomposition. Use outflow.`);
    const given =
      Object.keys(options as object).length > 0 ? readStateFormula(options, equation, formula, path) : undefined;
    return {
      kind: 'continued',
      bringsFlow: true,
      given,
      state(ghost) {
        const point = pointInside(ghost);
        const far = given
          ? hydrostatic(equation, equation.toConserved(given.primitivesAt(ghost.point)), ghost.point, point)
          : equation.toConserved(initial.primitivesAt({ ...point, time: scalar(0) }));
        return beyond(equation, ghost, withIncomingWaves(equation, waves, ghost, far));
      },
    };
  },
};
