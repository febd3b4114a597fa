import { dot, sum } from '../../ir/expression/functions.js';
import { STEP_SIZE, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { difference, type CellShape } from './cell-shape.js';
import type { Parcel } from './gas.js';
import { workThrough, type NodeState } from './predictor.js';

/** A node as a cell sees it. `share` is that of Lax-Friedrichs, from 0 to 1. */
export interface Corner extends NodeState {
  readonly share: Scalar;
}

type Stress = Pick<NodeState, 'p' | 'velocity'>;

/** How much more momentum and energy one state sends along a normal than another. */
function excess(normal: State, one: Stress, other: Stress): State {
  return [...normal.map((part) => one.p.minus(other.p).times(part)), workThrough(normal, one, other)];
}

/** Opposite corners have opposite normals, so a sum over the corners is one over these pairs. */
function overDiagonals<Term>(corners: readonly Corner[], term: (corner: number, opposite: Corner) => Term): Term[] {
  return corners.slice(0, corners.length / 2).map((_, corner) => term(corner, corners[corners.length - 1 - corner]));
}

/** The rate at which the cell's volume grows. */
export function swelling(corners: readonly Corner[], { normals }: CellShape): Scalar {
  return sum(
    overDiagonals(corners, (corner, { velocity }) =>
      dot(difference(corners[corner].velocity, velocity), normals[corner]),
    ),
  );
}

/**
 * The change of a cell's velocity and total energy per unit of mass: Bureš and Liska (2005), equations 2.3 and 4.3,
 * on the cell's shape at the middle of the step.
 *
 * Lax-Friedrichs (2.2 and 4.2) differs from that by one term for each corner, and the terms of the cells round a node
 * cancel. So a hybrid that takes a share of them at each node conserves, whatever the shares.
 */
export function correct(cell: Parcel, corners: readonly Corner[], start: CellShape, middle: CellShape): State {
  const perMass = STEP_SIZE.over(cell.mass);
  const losses = overDiagonals(corners, (corner, opposite) =>
    excess(middle.normals[corner], corners[corner], opposite),
  );
  const returns = corners.map((corner, place) => excess(start.normals[place], corner, cell));
  return [...cell.velocity, cell.energy].map((own, variable) => {
    const mixing = corners.map(({ mixture, share }, place) =>
      mixture[variable]
        .minus(own)
        .times(1 / corners.length)
        .plus(returns[place][variable].times(perMass.times(0.5)))
        .times(share),
    );
    return sum(mixing).minus(sum(losses.map((loss) => loss[variable])).times(perMass));
  });
}
