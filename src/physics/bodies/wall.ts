import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { dot } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { numbersOf } from '../../ir/interpreter/numeric.js';
import type { Equation } from '../model/equation.js';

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

/** The primitive variables that make up each vector, found from what the equation's own walls turn round. */
function vectorsOf(equation: Equation, dimensions: number): number[][] {
  const refuse = (reason: string): never => {
    throw new CaseError(['bodies'], `${equation.name} can have none, as ${reason}. Remove them.`);
  };
  const ones = equation.toConserved(
    equation.primitives.map(({ fallback }) => scalar(fallback === undefined ? 100 : 1)),
  );
  const turned = range(dimensions).map((axis) => {
    const image = equation.reflect(axis, ones);
    if (typeof image === 'string') return refuse(image);
    return numbersOf(equation.toPrimitive(image)).flatMap((value, variable) => (value < 0 ? [variable] : []));
  });
  const all = turned.flat();
  if (new Set(all).size < all.length || turned.some(({ length }) => length !== turned[0].length)) {
    refuse('only scalars and vectors are reflected at a slanted wall');
  }
  return turned[0].map((_, vector) => turned.map((variables) => variables[vector]));
}

/** A slip wall: scalars and tangential components are the image's, and normal components pass through zero at the wall. */
export function slipWall(equation: Equation, dimensions: number): WallRule {
  const vectors = vectorsOf(equation, dimensions);
  return ({ state, coefficients, normal, ratio }, own) => {
    const seen = equation.toPrimitive(state);
    const primitives = [...(equation.levelled?.(seen, coefficients, own) ?? seen)];
    for (const variables of vectors) {
      const components = variables.map((variable) => primitives[variable]);
      const excess = dot(components, normal).times(ratio.plus(1));
      variables.forEach(
        (variable, axis) => (primitives[variable] = components[axis].minus(excess.times(normal[axis]))),
      );
    }
    return equation.toConserved(primitives);
  };
}
