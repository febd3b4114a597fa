import { along } from '../expression/node.js';
import { Field, type Staggering, type State } from './field.js';

/** The field's value `cells` whole cells further along the axis. */
export function shift(axis: number, cells: number, field: Field): Field {
  return field.map((value) => value.shifted(along(axis, cells)));
}

function halfShift(axis: number, upward: boolean, field: Field): Field {
  const [x, y, z] = field.staggering.map((onFace, other) => onFace !== (other === axis));
  const staggering: Staggering = [x, y, z];
  return new Field(shift(axis, Number(upward) - Number(field.staggering[axis]), field).values, staggering);
}

/** The field's value half a cell down the axis: at a face, the left cell's; at a centre, the left face's. */
export function lower(axis: number, field: Field): Field {
  return halfShift(axis, false, field);
}

/** The field's value half a cell up the axis. */
export function upper(axis: number, field: Field): Field {
  return halfShift(axis, true, field);
}

/** The half-cell difference. */
export function delta(axis: number, field: Field): Field {
  return upper(axis, field).minus(lower(axis, field));
}

/** The half-cell average. */
export function mu(axis: number, field: Field): Field {
  return lower(axis, field).plus(upper(axis, field)).times(0.5);
}

/** The half-cell average along each of the axes. */
export function meanOver(axes: readonly number[], field: Field): Field {
  return axes.reduce((mean, axis) => mu(axis, mean), field);
}

/** The field averaged to other points. */
export function meanAt(staggering: Staggering, field: Field): Field {
  const axes = [0, 1, 2].filter((axis) => staggering[axis] !== field.staggering[axis]);
  return meanOver(axes, field);
}

/** Folds the values within half a cell along each of the axes, for example into their maximum. */
export function combineOver(axes: readonly number[], field: Field, f: Parameters<Field['zip']>[1]): Field {
  return axes.reduce((combined, axis) => lower(axis, combined).zip(upper(axis, combined), f), field);
}

export function facesOf(axis: number): Staggering {
  return [axis === 0, axis === 1, axis === 2];
}

export function shiftState(axis: number, cells: number, state: State): State {
  return state.map((value) => value.shifted(along(axis, cells)));
}

/** Values computed from `sidesOf`, as a field. */
export function onFaces(axis: number, values: State): Field {
  return new Field(values, facesOf(axis));
}
