import { range } from '../../base/lists.js';
import { directionalDerivative } from '../../ir/expression/differentiate.js';
import { abs, any, dot, isFinite, max, mean, select, sqrt } from '../../ir/expression/functions.js';
import { ORIGIN, nodesUnder, yieldsCondition, type Node, type Storage } from '../../ir/expression/node.js';
import { Scalar, constantOf, scalar } from '../../ir/expression/scalar.js';
import { substitute } from '../../ir/expression/substitute.js';
import type { State } from '../../ir/fields/field.js';
import { fieldIn } from '../../ir/kernel/kernel.js';
import type { Point, UserSource } from '../model/equation.js';
import { advanced } from './source.js';
import { reactionsOf, type Reaction } from './stoichiometry.js';

/** A small matrix, row by row. */
export type Matrix = readonly State[];

/** A source at one point, as the ordinary differential equations of its reactions' extents. */
export interface Kinetics {
  readonly reactions: readonly Reaction[];
  /** The reactions whose progress changes their own rate, directly or through others. With none, nothing is stiff. */
  readonly looped: readonly number[];
  /** The pairs of reactions that each change the other's rate. */
  readonly pairs: readonly (readonly [number, number])[];
  /** Whether the rates of the looped reactions are linear in what the source changes. */
  readonly isLinear: boolean;
  /** The variables whose rates vanish with them, so that they cannot change sign. */
  readonly vanishing: readonly number[];
  rateOf(variable: number, state: State): Scalar;
  /** The rates of the reactions. */
  ratesAt(state: State): State;
  /** The derivatives of the rates by the extents. */
  jacobianAt(state: State): Matrix;
  /** The change of each variable when the reactions go on by these extents. */
  changeBy(extents: State): State;
}

function isJump(node: Node): boolean {
  return yieldsCondition(node) || (node.kind === 'operation' && ['sign', 'floor'].includes(node.operation));
}

/** Read from the formulas, traced on a state of which nothing is known. */
export function kineticsOf({ equation, rates }: UserSource, point: Point): Kinetics {
  const storage: Storage = { components: equation.conserved.length };
  const anyState = fieldIn(storage).values;
  const formulas = rates(anyState, point);
  const reactions = reactionsOf(formulas);
  // Not by reading the formula again, whose limit on size would then count what the state is made of.
  const rateOf = (variable: number, state: State): Scalar =>
    substitute(formulas[variable], (node) =>
      node.kind === 'load' && node.storage === storage ? state[node.component] : undefined,
    );
  const ratesAt = (state: State): State => reactions.map(({ lead }) => rateOf(lead, state));
  const jacobianAt = (state: State): Matrix => {
    const columns = reactions.map(({ yields }) => directionalDerivative(ratesAt, state, yields.map(scalar)));
    return reactions.map((_, row) => columns.map((column) => column[row]));
  };
  const feels = (values: State, { yields }: Reaction): boolean =>
    nodesUnder(values).some((node) => node.kind === 'load' && node.storage === storage && yields[node.component] !== 0);

  const [all, anyRates] = [range(reactions.length), ratesAt(anyState)];
  const reaches = anyRates.map((rate) => reactions.map((other) => feels([rate], other)));
  for (const via of all) for (const i of all) for (const j of all) reaches[i][j] ||= reaches[i][via] && reaches[via][j];
  const looped = all.filter((i) => reaches[i][i]);

  const slopes = jacobianAt(anyState).flatMap((row, i) => (looped.includes(i) ? row : []));
  const jumps = nodesUnder(looped.map((i) => anyRates[i])).filter(isJump);
  const curved = [...slopes, ...jumps.map((node) => new Scalar({ node, offset: ORIGIN }))];
  return {
    reactions,
    looped,
    pairs: all.flatMap((i) => range(i).flatMap((j) => (reaches[i][j] && reaches[j][i] ? [[i, j] as const] : []))),
    isLinear: !reactions.some((reaction) => feels(curved, reaction)),
    vanishing: formulas.flatMap((rate, variable) =>
      constantOf(rate) !== 0 && constantOf(rateOf(variable, anyState.with(variable, scalar(0)))) === 0
        ? [variable]
        : [],
    ),
    rateOf,
    ratesAt,
    jacobianAt,
    changeBy: (extents) =>
      anyState.map((_, variable) =>
        dot(
          extents,
          reactions.map(({ yields }) => yields[variable]),
        ),
      ),
  };
}

/** A root has no slope at zero, and counts there as having none. */
export function finiteEntries(jacobian: Matrix): Matrix {
  return jacobian.map((row) => row.map((entry) => select(isFinite(entry), entry, 0)));
}

/** The size of the largest eigenvalue, from the parts of the matrix that do not depend on the variables' units. */
export function fastestRate({ looped, pairs }: Kinetics, jacobian: Matrix): Scalar {
  const own = looped.map((i) => abs(jacobian[i][i]));
  const mutual = pairs.map(([i, j]) => abs(jacobian[i][j].times(jacobian[j][i])));
  const rates = [...own, ...(pairs.length > 0 ? [sqrt(max(...mutual))] : [])];
  return rates.length > 0 ? max(...rates) : scalar(0);
}

/** An eigenvalue. */
export interface Mode {
  readonly growth: Scalar;
  readonly frequency: Scalar;
}

/**
 * The least damped mode of each looped reaction or pair, or zeros if it has not begun. Where more than two reactions are
 * coupled these are estimates.
 */
export function modesOf({ looped, pairs }: Kinetics, jacobian: Matrix, rates: State): Mode[] {
  const ifBegun = (places: readonly number[], value: Scalar): Scalar =>
    select(any(places.map((i) => rates[i])), value, 0);
  const alone = looped.filter((i) => !pairs.flat().includes(i));
  return [
    ...alone.map((i) => ({ growth: ifBegun([i], jacobian[i][i]), frequency: scalar(0) })),
    ...pairs.map(([i, j]) => {
      const middle = mean(jacobian[i][i], jacobian[j][j]);
      const discriminant = jacobian[i][i].minus(middle).squared().plus(jacobian[i][j].times(jacobian[j][i]));
      const [root, isWave] = [sqrt(abs(discriminant)), discriminant.below(0)];
      return {
        growth: ifBegun([i, j], middle.plus(select(isWave, 0, root))),
        frequency: ifBegun([i, j], select(isWave, root, 0)),
      };
    }),
  ];
}

/** A source is mild while its fastest rate times the step is below this. The midpoint rule then errs by under 0.3%. */
const MILD = 0.25;
/** Where one of several rates passes through zero, it may change by any factor, but only a small share of its variable. */
const SLIGHT = 0.01;

/**
 * Whether the midpoint rule cannot be trusted with this step. Its own two rates show if they change on the way, and the
 * Jacobian shows a fast mode before that has grown out of the rounding.
 */
export function isStiff(source: UserSource, state: State, point: Point, dt: Scalar): Scalar {
  const kinetics = kineticsOf(source, point);
  const { reactions, looped, isLinear, vanishing } = kinetics;
  const isFast = fastestRate(kinetics, kinetics.jacobianAt(state)).times(dt).above(MILD);
  if (isLinear) return isFast;
  const first = source.rates(state, point);
  const second = source.rates(advanced(state, first, dt.times(0.5)), point);
  const swerves = looped.map((i) => {
    const { lead } = reactions[i];
    const change = abs(second[lead].minus(first[lead]));
    const isLarge = change.atMost(abs(first[lead]).times(MILD / 2)).not();
    return reactions.length > 1 ? isLarge.and(change.times(dt).atMost(abs(state[lead]).times(SLIGHT)).not()) : isLarge;
  });
  const end = advanced(state, second, dt);
  const overshoots = vanishing.map((variable) => end[variable].times(state[variable]).below(0));
  return any([isFast, ...swerves, ...overshoots]);
}
