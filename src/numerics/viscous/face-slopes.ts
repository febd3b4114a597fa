import { abs, dot, select, sum } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type Staggering, type State } from '../../ir/fields/field.js';
import { delta, facesOf, lower, mu, upper } from '../../ir/fields/stencil.js';
import type { Slopes } from '../../physics/model/diffusion.js';
import { isOnSide } from '../step/side-inflow.js';
import type { Space } from '../step/space.js';

// Values and gradients on faces, by compact differences. A no-slip wall's ghost cells are those of a slip wall, and
// what it holds replaces them here.

/** The unit normal of an axis's faces. */
export function normalOf({ metric, axes }: Space, axis: number, staggering: Staggering): State {
  const frame = metric.frame(axis, staggering);
  if (!frame) return axes.map((other) => scalar(Number(other === axis)));
  return axis === 0 ? frame : [frame[1].negated(), frame[0]];
}

/** A velocity, and whatever follows it, without the velocity's part along a normal. */
export function alongWall(normal: State, values: readonly (Scalar | undefined)[]): (Scalar | undefined)[] {
  const through = dot(normal, values as State);
  return values.map((value, place) => (normal[place] ? value?.minus(through.times(normal[place])) : value));
}

/** Changes a field on the faces of an axis where they are no-slip walls, for each potential that the wall holds. */
function onWalls(
  space: Space,
  axis: number,
  field: Field,
  time: Scalar,
  replace: (held: Scalar, side: number, potential: number) => Scalar,
): Field {
  const { staggering } = field;
  return space.boundaries[axis].reduce((values, { held }, side) => {
    if (!held) return values;
    const wall = alongWall(normalOf(space, axis, staggering), held.at(space.pointAt(staggering, time)));
    return values.map((value, potential) =>
      wall[potential] ? select(isOnSide(space, axis, side), replace(wall[potential], side, potential), value) : value,
    );
  }, field);
}

/** Potentials moved half a cell along an axis, onto its faces. */
export function faceValues(space: Space, axis: number, potentials: Field, time: Scalar): Field {
  const widths = space.metric.widths(axis);
  let between = mu(axis, potentials);
  if (widths) {
    const share = lower(axis, widths).zip(upper(axis, widths), (below, above) => below.over(below.plus(above)));
    between = lower(axis, potentials).plus(delta(axis, potentials).times(share.values[0]));
  }
  return onWalls(space, axis, between, time, (held) => held);
}

/** On the faces of an axis: the potentials' change from one cell to the next, along that axis or another. */
function changeAlong(space: Space, other: number, axis: number, potentials: Field, time: Scalar): Field {
  if (other !== axis) return delta(other, faceValues(space, axis, faceValues(space, other, potentials, time), time));
  const inside = [upper(axis, potentials), lower(axis, potentials)];
  return onWalls(space, axis, delta(axis, potentials), time, (held, side, potential) =>
    inside[side].values[potential].minus(held).times(side ? -2 : 2),
  );
}

/** On the faces of an axis: for each axis, the gradient of the cell index. */
export function indexGradients({ metric, axes, grid }: Space, axis: number): State[] {
  if (!grid.nodes) {
    return axes.map((other) =>
      metric.faceVector(other).map((part) => part.times(metric.perVolume(other, facesOf(axis)))),
    );
  }
  const [first, second] = axes.map((other) => mu(axis, new Field(metric.faceVector(other), CENTRES)).values);
  const perArea = scalar(1).over(abs(first[0].times(second[1]).minus(first[1].times(second[0]))));
  return [first, second].map((vector) => vector.map((part) => part.times(perArea)));
}

function gradientsFrom(changes: readonly Field[], perIndex: readonly State[]): State[] {
  return changes.map((_, coordinate) =>
    changes[0].values.map((_, potential) =>
      sum(changes.map(({ values }, axis) => values[potential].times(perIndex[axis][coordinate]))),
    ),
  );
}

/** The radius of the cells' centres, if a fluid flows round an axis. */
export function radiusOf({ grid, equation, metric }: Space): Field | undefined {
  const hasRings = grid.geometry && equation.roles.momentum.length > 0;
  return hasRings ? new Field([abs(metric.position(CENTRES)[1])], CENTRES) : undefined;
}

export function faceSlopes(space: Space, axis: number, potentials: Field, time: Scalar): Slopes {
  const { values } = faceValues(space, axis, potentials, time);
  const changes = space.axes.map((other) => changeAlong(space, other, axis, potentials, time));
  const radius = radiusOf(space);
  return {
    values,
    gradients: gradientsFrom(changes, indexGradients(space, axis)),
    // The mean of the cells' radii is not zero on the axis, where a face has no area.
    hoop: radius && values[1].over(mu(axis, radius).values[0]),
  };
}

export function centreSlopes(space: Space, potentials: Field, time: Scalar): Slopes {
  const { metric, axes } = space;
  const changes = axes.map((axis) => delta(axis, faceValues(space, axis, potentials, time)));
  const perIndex = axes.map((axis) =>
    metric.faceVector(axis).map((part) => part.times(metric.perVolume(axis, CENTRES))),
  );
  const radius = radiusOf(space);
  return {
    values: potentials.values,
    gradients: gradientsFrom(changes, perIndex),
    hoop: radius && potentials.values[1].over(radius.values[0]),
  };
}
