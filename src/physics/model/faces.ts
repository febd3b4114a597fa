import { Field, type State } from '../../ir/fields/field.js';
import { shiftState } from '../../ir/fields/stencil.js';
import type { Point, Side } from './equation.js';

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
