import { select } from '../../ir/expression/functions.js';
import { leaf, parameter, type Scalar } from '../../ir/expression/scalar.js';
import type { Field } from '../../ir/fields/field.js';
import { onSide } from '../../physics/boundaries/last-cells.js';
import type { Point } from '../../physics/model/equation.js';
import { shiftPoint } from '../../physics/model/faces.js';
import type { Space } from './space.js';

/** For the faces of an axis: whether they are those of its lower (0) or upper (1) side. */
export function isOnSide({ grid }: Space, axis: number, side: number): Scalar {
  const index = leaf({ kind: 'index', axis });
  return side ? index.atLeast(parameter('last_face', grid.cells[axis] - 1)) : index.below(0);
}

/** A flux with the mass that sides are set to let in. From ghost cells alone, it would be right only once steady. */
export function withSideInflow(space: Space, axis: number, flux: Field, centre: Point): Field {
  const [mass] = space.equation.roles.densities;
  return space.boundaries[axis].reduce((field, { massInflow }, side) => {
    if (!massInflow) return field;
    const outward = 2 * side - 1;
    const inflow = massInflow(outward, onSide({ axis, outward, layer: 0, point: shiftPoint(axis, side, centre) }));
    const isSet = isOnSide(space, axis, side).and(inflow.atLeast(0));
    return field.map((value, variable) => (variable === mass ? select(isSet, inflow.times(-outward), value) : value));
  }, flux);
}
