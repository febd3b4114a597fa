import type { Scalar } from '../../ir/expression/scalar.js';
import type { Field, Staggering, State } from '../../ir/fields/field.js';

/**
 * The terms of the finite-volume update U_t = -(1 / V) sum of delta(F . S), for cells of volume V whose faces have the
 * vectors S = |S| n. On a grid of equal boxes nothing here loads or computes anything.
 */
export interface Metric {
  position(staggering: Staggering): State;
  /** For each axis, the gradient of the cell index. Undefined on equal boxes. */
  readonly gradients?: readonly State[];
  /** The flux for an axis. On a mapped grid it is F_x followed by F_y, until `across` or `through` projects it. */
  flux(axis: number, cartesian: (axis: number) => State): State;
  /** F . n, where the flux is staggered. A flux that is already projected is unchanged. */
  across(axis: number, flux: Field): Field;
  /** F . S. */
  through(axis: number, flux: Field): Field;
  /** S, at cell centres. */
  faceVector(axis: number): State;
  /** 1 / V at these points. On boxes, where |S| is left out, it is 1 / dx. */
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
