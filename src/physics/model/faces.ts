import { along } from '../../ir/expression/node.js';
import { Field, type Staggering, type State } from '../../ir/fields/field.js';
import type { Point, Side } from './equation.js';

export function facesOf(axis: number): Staggering {
  return [axis === 0, axis === 1, axis === 2];
}

export function shiftState(axis: number, cells: number, state: State): State {
  return state.map((value) => value.shifted(along(axis, cells)));
}

export function shiftPoint(axis: number, cells: number, { position, time, coefficients, gradients }: Point): Point {
  const moved = (state: State): State => shiftState(axis, cells, state);
  return { position: moved(position), time, coefficients: moved(coefficients), gradients: gradients?.map(moved) };
}

/** The cells below and above each face of an axis, from a field and a point at cell centres. */
export function sidesOf(axis: number, { values }: Field, point: Point): [Side, Side] {
  return [
    { state: values, point },
    { state: shiftState(axis, 1, values), point: shiftPoint(axis, 1, point) },
  ];
}

/** Values computed from `sidesOf`, as a field. */
export function onFaces(axis: number, values: State): Field {
  return new Field(values, facesOf(axis));
}
