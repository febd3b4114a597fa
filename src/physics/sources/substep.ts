import { abs, clamp, dot, isFinite, max, min, pow, select, sign, sqrt, sum } from '../../ir/expression/functions.js';
import {
  ROUNDOFF,
  UNDERFLOW,
  constantOf,
  parameter,
  scalar,
  type Operand,
  type Scalar,
} from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { isInadmissible } from '../model/admissibility.js';
import type { Point, UserSource } from '../model/equation.js';
import { densityOf } from '../model/variables.js';
import { fastestRate, finiteEntries, kineticsOf, modesOf, type Kinetics, type Matrix, type Mode } from './kinetics.js';
import { propagatorOf } from './propagator.js';
import { advanced } from './source.js';

// A stiff source is integrated in linearly implicit substeps, whose lengths each cell chooses for itself. A substep's
// error is what the linearisation missed at its end.

/** A cell's progress through a step. */
export interface Course {
  readonly state: State;
  /** Not the time left, in which the first substeps would be lost to rounding. */
  readonly elapsed: Scalar;
  /** The length that the next substep is to try. */
  readonly proposal: Scalar;
}

/** The step that a course is through. */
export interface Interval {
  readonly start: State;
  readonly point: Point;
  readonly dt: Scalar;
}

/** A substep's error, as a share of each variable. */
const TOLERANCE = 2e-3;
/** An error below this share of the fluid's density, or else of the state, never counts. */
const TRACE = 2e-7;
/** After so many substeps the bounds on them widen by this factor with each: an end matters more than the way there. */
const [STRICT_SUBSTEPS, LOOSENING] = [16, 1.125];
/** The part of its own time for which a growing or a swinging mode is followed in one substep. */
const RESOLVED = 0.2;
/** Over this many of its own times, a mode has died out, and is not followed on its way. */
const FORGOTTEN = 12;
/** A substep of more than this many times lands on an equilibrium as an iteration of Newton's does. */
const LANDING = 2;

const per = (rate: Scalar): Scalar => scalar(1).over(max(rate, 1e-30));

/** The source, linearised about a state. */
interface Linearisation {
  readonly kinetics: Kinetics;
  readonly state: State;
  readonly rates: State;
  readonly jacobian: Matrix;
  readonly fastest: Scalar;
}

/** With coupled reactions, rounding spoils the slow part of a substep that is longer than this. */
function longestCoupled({ kinetics, fastest }: Linearisation): Scalar | undefined {
  return kinetics.pairs.length > 0 ? per(fastest.times(ROUNDOFF).times(16)) : undefined;
}

/**
 * What the linear part allows. One reaction is solved exactly, and must only not overflow. With more, a mode that is not
 * forgotten is resolved. The others die in a first short substep, so that a long one has no large rates, whose rounding
 * would leak into the slow modes.
 */
function longestSubstep(linear: Linearisation, elapsed: Scalar, dt: Scalar, slack: Scalar): Scalar {
  const { kinetics, jacobian, rates, fastest } = linear;
  const modes = modesOf(kinetics, jacobian, rates);
  const growing = per(max(0, ...modes.map(({ growth }) => growth)));
  if (kinetics.reactions.length === 1) return growing.times(8);
  const lasting = ({ growth, frequency }: Mode): Scalar => select(growth.times(dt).above(-FORGOTTEN), frequency, 0);
  const age = elapsed.times(fastest);
  const times = select(
    dt.times(fastest).below(FORGOTTEN),
    age.plus(1).times(2 * RESOLVED),
    min(age, 1e9).squared().times(4).plus(8),
  );
  return min(
    growing.times(min(slack.times(RESOLVED), 1)),
    per(max(0, ...modes.map(lasting))).times(RESOLVED),
    per(fastest).times(times),
    longestCoupled(linear) ?? dt,
  );
}

/** For each variable, whether the change takes it through zero although its rate there does not lead through. */
function wrongCrossings({ rateOf }: Kinetics, state: State, change: State): State {
  const end = advanced(state, change, scalar(1));
  return state.map((value, variable) => {
    if (constantOf(change[variable]) === 0) return scalar(1).not();
    const side = select(value.below(0), -1, 1);
    // Not a constant, by which a formula might divide.
    const onward = rateOf(variable, end.with(variable, parameter('zero', 0)));
    return end[variable].times(side).below(0).and(onward.times(side).below(0).not());
  });
}

interface Trial {
  readonly end: State;
  /** The share of its length that it lasts. */
  readonly share: Scalar;
  readonly errors: State;
  /** The reactions' rates as it ends. */
  readonly rates: State;
}

/** A substep is cut short where a variable runs out. It is judged just before that, while the rates still hold. */
function trialOf({ kinetics, state, rates, jacobian }: Linearisation, length: Scalar): Trial {
  const propagate = propagatorOf(jacobian, length);
  const extents = propagate(rates);
  const change = kinetics.changeBy(extents);
  const crossings = wrongCrossings(kinetics, state, change);
  const reaches = state.map((value, variable) =>
    select(crossings[variable].and(value), abs(value.over(change[variable])), 1),
  );
  const share = min(...reaches);
  const free = advanced(state, change, share);
  const end = free.map((value, variable) => {
    const hasRunOut = reaches[variable].atMost(share).or(sign(value).times(state[variable]).atMost(0));
    return select(crossings[variable].and(hasRunOut), 0, value);
  });
  const judged = select(share.below(1), share.times(0.999), 1);
  const last = kinetics.ratesAt(advanced(state, change, judged));
  const missed = last.map((rate, i) => rate.minus(rates[i]).minus(dot(jacobian[i], extents).times(judged)));
  const errors = kinetics.changeBy(propagate(missed)).map((error, variable) => {
    const clipped = constantOf(change[variable]) === 0 ? 0 : abs(end[variable].minus(free[variable]));
    return abs(error.times(share.times(0.5))).plus(clipped);
  });
  return { end, share, errors, rates: last };
}

/** The course after its substep number `count`, from 0. A substep that fails only shortens the proposal. */
export function substep(source: UserSource, { start, point, dt }: Interval, course: Course, count: Scalar): Course {
  const [{ equation }, { state, elapsed, proposal }] = [source, course];
  const kinetics = kineticsOf(source, point);
  const jacobian = finiteEntries(kinetics.jacobianAt(state));
  const fastest = fastestRate(kinetics, jacobian).labelled('fastest_rate');
  const linear = { kinetics, state, jacobian, fastest, rates: kinetics.ratesAt(state) };
  const [left, slack] = [dt.minus(elapsed), pow(LOOSENING, max(count.minus(STRICT_SUBSTEPS), 0))];
  const tried = min(left, proposal, longestSubstep(linear, elapsed, dt, slack)).labelled('substep');
  const { end, share, errors, rates } = trialOf(linear, tried);
  const [taken, bounded] = [tried.times(share), source.bounded(state, end)];

  const sizes = state.map((value, variable) => max(abs(value), abs(end[variable]), abs(start[variable])));
  const unit = equation.roles.densities.length > 0 ? densityOf(equation.roles, sizes) : min(max(...sizes), 1);
  const excessOf = (amounts: State, tolerance: Operand, trace = TRACE): Scalar =>
    max(
      ...amounts.map((amount, variable) =>
        amount.over(sizes[variable].times(tolerance).plus(unit.times(trace)).plus(UNDERFLOW)),
      ),
    );
  const isUsable = isFinite(sum(errors)).and(isInadmissible(equation, bounded).not());
  const excess = select(isUsable, clamp(excessOf(errors, TOLERANCE).over(sqrt(slack)), 1e-6, 1e3), 1e3).labelled(
    'excess',
  );
  const isAccurate = excess.atMost(1);
  // Newton's iteration can overshoot a bound that is an equilibrium, so the last one must have converged.
  const lands = tried.atLeast(left).and(taken.times(fastest).above(LANDING));
  const isPremature = lands.and(excessOf(errors, ROUNDOFF.times(2)).above(slack));
  const isTaken = left.above(0).and(isAccurate).and(isPremature.not()).labelled('is_taken');

  // An error that does not fall with the length comes from a transient, which the next try has to resolve.
  const resolving = min(taken, max(per(fastest), elapsed).times(2 * LANDING));
  const gain = pow(excess, -1 / 3).times(0.85);
  const afterFailure = select(
    isAccurate,
    taken.times(0.5),
    resolving.times(select(share.below(1), max(gain, 0.7), gain)),
  );
  const afterSuccess = max(tried.times(gain), select(excess.below(0.1), proposal, 0));

  // At rest before the time is up: a longest substep moves nothing, or the only rate jumps to the other sign.
  const moves = excessOf(
    end.map((value, variable) => abs(value.minus(state[variable]))),
    ROUNDOFF.times(4),
    TRACE ** 2,
  ).above(1);
  const isSteady = tried.atLeast(longestCoupled(linear) ?? dt).and(moves.not());
  const turnsBack =
    rates.length === 1 && rates[0].times(sign(linear.rates[0])).below(abs(linear.rates[0]).times(-0.25));
  return {
    state: state.map((value, variable) => select(isTaken, bounded[variable], value)),
    elapsed: select(isTaken, select(taken.atLeast(left).or(turnsBack || isSteady), dt, elapsed.plus(taken)), elapsed),
    proposal: select(left.above(0), select(isTaken, afterSuccess, afterFailure), proposal),
  };
}
