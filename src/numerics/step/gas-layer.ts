import { abs, clamp, dot, max, mean, min, minmod, select } from '../../ir/expression/functions.js';
import { UNDERFLOW, constantOf, leaf, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, type State } from '../../ir/fields/field.js';
import { facesOf, shiftState } from '../../ir/fields/stencil.js';
import { spacing } from '../../mesh/grid/grid.js';
import type { Gravity } from '../../physics/model/equation.js';
import { densityOf } from '../../physics/model/variables.js';
import { logarithmicMean, riseBetween } from '../../physics/sources/gravity.js';
import type { Space } from './space.js';

export function isLevel({ grid }: Space, { acceleration }: Gravity, axis: number): boolean {
  return !grid.nodes && constantOf(acceleration[axis]) === 0;
}

/** 1, or -1 in the ghost cells beyond a wall. There gravity is mirrored with the state, so that nothing crosses. */
export function mirroring({ boundaries, grid }: Space, axis: number): Scalar {
  const index = leaf({ kind: 'index', axis });
  const isBeyond = [index.below(0), index.atLeast(parameter('cells', grid.cells[axis]))];
  return boundaries[axis].reduce(
    (sign, { kind }, side) => (kind === 'mirror' ? select(isBeyond[side], -1, sign) : sign),
    scalar(1),
  );
}

/** The rises of the potential from a cell's lower face to its centre, and from there to its upper face. */
export function halfRises(space: Space, gravity: Gravity, axis: number): State {
  const { grid, metric } = space;
  const sign = mirroring(space, axis);
  if (!grid.nodes) {
    const width = metric.widths(axis)?.values[0] ?? spacing(grid, axis);
    const half = gravity.acceleration[axis].times(width).times(-0.5).times(sign);
    return [half, half];
  }
  const [centre, face] = [CENTRES, facesOf(axis)].map(metric.position);
  const rises = [riseBetween(gravity, shiftState(axis, -1, face), centre), riseBetween(gravity, centre, face)];
  return rises.map((rise) => rise.times(sign));
}

/**
 * What a corner between two centres, such as a tropopause, adds to the mean of a profile there. The lines through the
 * neighbours on either side meet at the corner: with a and b the changes of slope, that is -gap a b / (2 (a + b)).
 */
function cornerOf(axis: number, change: Scalar, gap: Scalar): Scalar {
  const slope = change.over(gap);
  const [[before], [after]] = [-1, 1].map((faces) => shiftState(axis, faces, [slope]));
  const [a, b] = [slope.minus(before), after.minus(slope)];
  const share = abs(a).plus(abs(b)).plus(UNDERFLOW);
  return minmod(a, b)
    .times(max(abs(a), abs(b)).over(share))
    .times(gap)
    .times(-0.5);
}

/** What lies between the two centres beside each face of an axis. */
export interface Layer {
  /** The potential's rise from the lower centre to the face, and from there to the upper centre. */
  readonly rises: State;
  /** From 1 where a cell is less than a scale height, to 0 where it is two. So cold a gas falls and bears nothing. */
  readonly warmth: Scalar;
  /** The layer weighs this many times what it would with each cell's own density up to the face. */
  readonly factor: Scalar;
}

/**
 * With theta = p / rho linear in the potential phi, balance is exactly d ln p = -d phi / logmean(theta), and the layer's
 * density is logmean(p) / logmean(theta). That holds for an isothermal, an isentropic or any polytropic column. If theta
 * changes by more than phi, the face is a contact between two gases, and each keeps its own density.
 */
export function layerOf(space: Space, gravity: Gravity, axis: number, cells: State): Layer {
  const [below, above] = halfRises(space, gravity, axis);
  const rises = [above, ...shiftState(axis, 1, [below])];
  // Nothing bears a gas along a periodic axis. There gravity drives a flow, and plain falling does that exactly.
  if (!space.grid.nodes && space.boundaries[axis][0].kind === 'periodic')
    return { rises, warmth: scalar(0), factor: scalar(1) };
  const both = (value: Scalar): State => [value, ...shiftState(axis, 1, [value])];
  const [density, temperature] = [densityOf(space.equation.roles, cells), max(gravity.temperature(cells), UNDERFLOW)];
  const [rho, theta, p] = [density, temperature, max(density.times(temperature), UNDERFLOW)].map(both);

  const span = max(abs(rises[0]).plus(abs(rises[1])), UNDERFLOW);
  const warmth = min(scalar(2).minus(span.over(max(min(...theta), span.times(0.5)))), 1);
  const smoothness = clamp(scalar(2).minus(min(abs(theta[1].minus(theta[0])), span.times(2)).over(span)), 0, 1);
  const widths = both(space.metric.widths(axis)?.values[0] ?? scalar(1));
  const plain = dot(rho, widths).over(widths[0].plus(widths[1]));
  // Corners need a third layer of ghost cells, which would thicken bodies, and straight lines of cells.
  const corner =
    space.immersion || space.grid.nodes
      ? scalar(0)
      : cornerOf(axis, theta[1].minus(theta[0]), mean(widths[0], widths[1]));
  const meanTheta = logarithmicMean(theta[0], theta[1]).plus(clamp(corner, span.times(-0.25), span.times(0.25)));
  const excess = logarithmicMean(p[0], p[1]).over(meanTheta.times(plain)).minus(1);
  const trust = warmth.times(smoothness);
  const factor = select(trust.above(0), excess.times(trust), 0).plus(1);
  return { rises, warmth: warmth.labelled('warmth'), factor: factor.labelled('weight_factor') };
}
