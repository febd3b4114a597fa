import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { dot } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Equation } from '../model/equation.js';
import { withValues } from '../model/variables.js';

/** What a ghost cell in a body sees: the fluid at its image, which lies across the wall along the normal. */
export interface Image {
  readonly state: State;
  readonly coefficients: State;
  readonly normal: State;
  /** The ghost cell's distance from the wall over the image's, at most 1. */
  readonly ratio: Scalar;
  /** 1 if the wall is no-slip. It then has a velocity, and a temperature unless that is 0. */
  readonly sticks: Scalar;
  readonly sliding: State;
  readonly temperature: Scalar;
}

/** The state of a ghost cell in a body, which has these coefficients. */
export type WallRule = (image: Image, coefficients: State) => State;

/** A slip wall: the ghost cell has the image's scalars, and for each vector v - (1 + ratio) (v . n) n. */
export function slipWall(equation: Equation, dimensions: number): WallRule {
  const { name, roles, conserved } = equation;
  const anyState = conserved.map(() => scalar(1));
  const images = range(dimensions).map((axis) => equation.reflect(axis, anyState));
  const refusal = images.find((image) => typeof image === 'string');
  if (refusal || !roles.canTurn) {
    const reason = refusal ?? 'only scalars and vectors are reflected at a slanted wall';
    throw new CaseError(['bodies'], `${name} can have none, as ${reason}. Remove them.`);
  }
  return ({ state, coefficients, normal, ratio }, own) => {
    const reflected = (primitives: State, places: readonly number[]): State => {
      const vector = places.slice(0, dimensions).map((place) => primitives[place]);
      const excess = dot(vector, normal).times(ratio.plus(1));
      const image = vector.map((value, axis) => value.minus(excess.times(normal[axis])));
      return withValues(primitives, places, image);
    };
    const seen = equation.toPrimitive(state);
    return equation.toConserved(roles.vectors.reduce(reflected, equation.levelled?.(seen, coefficients, own) ?? seen));
  };
}
