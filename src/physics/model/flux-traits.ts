import { range } from '../../base/lists.js';
import { directionalDerivative } from '../../ir/expression/differentiate.js';
import { dependsOnTime, nodesUnder, type Storage } from '../../ir/expression/node.js';
import { STEP_TIME, leaf, scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation } from './equation.js';

/** What an equation's flux depends on. */
export interface FluxTraits {
  /** Its Jacobian does not depend on the state. */
  readonly isLinear: boolean;
  readonly variesInSpace: boolean;
  readonly variesInTime: boolean;
}

const loadsOf = (storage: Storage): State =>
  range(storage.components).map((component) => leaf({ kind: 'load', storage, component }));

/** Read from the formulas, so it holds for users' equations too. */
export function fluxTraits(equation: Equation): FluxTraits {
  const [states, coefficients] = [equation.conserved, equation.coefficients].map(({ length }) => ({
    components: length,
  }));
  const state = loadsOf(states);
  const position = range(3).map((axis) => leaf({ kind: 'index', axis }));
  const point = { position, time: STEP_TIME, coefficients: loadsOf(coefficients) };
  // Not the scheme's axes: a part of a split one is told of one alone.
  const axes = range(equation.speeds(state, point).drift.length);
  const flux = (of: State): State => axes.flatMap((axis) => equation.flux(axis, of, point));
  const reads = (roots: State, storage: Storage): boolean =>
    nodesUnder(roots).some((node) => node.kind === 'load' && node.storage === storage);
  const values = flux(state);
  const slopes = state.flatMap((_, varied) =>
    directionalDerivative(
      flux,
      state,
      state.map((_value, variable) => scalar(Number(variable === varied))),
    ),
  );
  return {
    isLinear: !reads(slopes, states),
    variesInSpace: reads(values, coefficients) || nodesUnder(values).some(({ kind }) => kind === 'index'),
    variesInTime: dependsOnTime(values),
  };
}
