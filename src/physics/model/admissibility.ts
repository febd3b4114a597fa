import { isFinite, select, sum } from '../../ir/expression/functions.js';
import { ROUNDOFF, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation } from './equation.js';

/** A cold gas has a pressure of zero plus rounding error, of either sign. Beyond this much, a run has failed. */
export const FATAL_SLACK: Scalar = ROUNDOFF.times(256);

export interface Fault {
  readonly variable: string;
  readonly requirement: string;
}

/** The ways in which a state can be inadmissible. A fault's code is its place in this list, from 1. */
export function faultsOf(equation: Equation): Fault[] {
  const anyState = equation.conserved.map(() => scalar(1));
  return [
    ...equation.constraints(anyState, FATAL_SLACK).map(({ variable, requirement }) => ({ variable, requirement })),
    ...equation.conserved.map((variable) => ({ variable, requirement: 'finite' })),
  ];
}

/** Zero for an admissible state, or else the code of its fault. */
export function faultCode(equation: Equation, state: State): Scalar {
  const constraints = equation.constraints(state, FATAL_SLACK).map(({ holds }) => holds);
  const coded = [...constraints, ...state.map(isFinite)].map((holds, place) => ({ holds, code: place + 1 }));
  // A NaN breaks every constraint too, so finiteness is asked first.
  const byPriority = [...coded.slice(constraints.length), ...coded.slice(0, constraints.length)];
  return byPriority.reduceRight((otherwise, { holds, code }) => select(holds, otherwise, code), scalar(0));
}

export function hasConstraints(equation: Equation): boolean {
  return faultsOf(equation).length > equation.conserved.length;
}

export function meetsConstraints(equation: Equation, state: State, slack: Scalar = FATAL_SLACK): Scalar {
  return equation.constraints(state, slack).reduce((all, { holds }) => all.and(holds), scalar(1));
}

export function isInadmissible(equation: Equation, state: State, slack: Scalar = FATAL_SLACK): Scalar {
  return isFinite(sum(state))
    .and(meetsConstraints(equation, state, slack))
    .not();
}
