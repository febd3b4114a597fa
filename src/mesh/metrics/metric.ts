import type { Scalar } from '../../ir/expression/scalar.js';
import type { Field, Staggering, State } from '../../ir/fields/field.js';

/**
 * The shapes of the cells, as kernels see them. A flux changes a cell by the differences of what passes `through`
 * its faces, `perVolume`. On a grid of equal boxes nothing here loads or computes anything.
 */
export interface Metric {
  position(staggering: Staggering): State;
  /** For each axis, the gradient of the cell index. Undefined on equal boxes. */
  readonly gradients?: readonly State[];
  /** The flux along an axis, from those along x, y and z. On a mapped grid it holds both, until it meets a face. */
  flux(axis: number, cartesian: (axis: number) => State): State;
  /** Such a flux across the faces where it stands, per unit of their size. One that is already so is unchanged. */
  across(axis: number, flux: Field): Field;
  /** The same, times the faces' size. */
  through(axis: number, flux: Field): Field;
  /** The faces' size times their normal, at cell centres. */
  faceVector(axis: number): State;
  /** 1 over the volume of the cells round these points, in the unit of the axis's faces. */
  perVolume(axis: number, staggering: Staggering): Scalar;
  /** On the faces of an axis: 1 over the width of the narrower cell. */
  perWidth(axis: number): Scalar;
  /** The widths of the cells along a stretched axis. */
  widths(axis: number): Field | undefined;
  frame(axis: number, staggering: Staggering): Frame;
  /** By central differences, of a field of one variable at cell centres. */
  gradient(field: Field): State;
}

/** The cosine and sine of the angle that turns an axis onto a face's normal. Undefined where the two agree. */
export type Frame = State | undefined;
