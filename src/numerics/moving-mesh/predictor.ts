import { dot, max, sum } from '../../ir/expression/functions.js';
import { STEP_SIZE, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { IdealGas } from '../../physics/model/ideal-gas.js';
import { added, difference } from './cell-shape.js';
import type { Parcel } from './gas.js';

/** A cell at a node, with the normal and the subcell of its corner there. */
export interface Neighbour extends Parcel {
  readonly normal: State;
  readonly subcell: Scalar;
}

/** A wall or a piston: a node on it has this speed along the unit normal. */
export interface Rail {
  readonly normal: State;
  readonly speed: Scalar;
}

/** What the sides that a node lies on ask of it. */
export interface Restraint {
  readonly rails: readonly Rail[];
  readonly pressure?: Scalar;
}

/** A node at the middle of the step. */
export interface NodeState {
  readonly velocity: State;
  readonly p: Scalar;
  /** The velocity and the total energy per unit of mass that Lax-Friedrichs hands back to the cells. */
  readonly mixture: State;
}

export type Averaging = 'mass' | 'inverse';

/** The predicted volume is no less than this share of the mean, so that too long a step gives no negative pressure. */
const LEAST_VOLUME = 0.1;

/** The velocity nearest to a given one that keeps a node on its rails. */
function onRails(velocity: State, [first, second]: readonly Rail[]): State {
  if (!first) return velocity;
  if (!second) {
    const sliding = added(velocity, dot(velocity, first.normal).negated(), first.normal);
    return added(sliding, first.speed, first.normal);
  }
  const [[a, b], [c, d]] = [first.normal, second.normal];
  const parts = [first.speed.times(d).minus(second.speed.times(b)), second.speed.times(a).minus(first.speed.times(c))];
  return parts.map((part) => part.over(a.times(d).minus(b.times(c))));
}

/**
 * Bureš and Liska (2005), equations 2.1 and 4.1: half a step of Lax-Friedrichs on the dual cell round a node. On a
 * side, the dual cell ends at the boundary. Everything is written in differences, so a uniform flow stays exact.
 */
export function predict(
  gas: IdealGas,
  cells: readonly Neighbour[],
  { rails, pressure }: Restraint,
  averaging: Averaging,
): NodeState {
  const meanBy = (weights: State): ((of: (cell: Neighbour) => Scalar) => Scalar) => {
    const perTotal = scalar(1).over(sum(weights));
    return (of) => {
      const changes = cells.map((cell, place) => (place ? of(cell).minus(of(cells[0])) : scalar(0)));
      return of(cells[0]).plus(dot(changes, weights).times(perTotal));
    };
  };
  const masses = cells.map(({ mass }) => mass);
  const axes = cells[0].velocity.map((_, axis) => axis);
  const perMass = STEP_SIZE.times(2 ** (axes.length - 1)).over(sum(masses));
  const gain = (of: (cell: Neighbour) => Scalar): Scalar => sum(cells.map(of)).times(perMass);
  // The normals round an inner node cancel, and so does this pressure. On a side, it acts on the boundary.
  const outside = pressure ?? sum(cells.map(({ p }) => p)).times(1 / cells.length);
  const push = axes.map((axis) => gain(({ p, normal }) => p.minus(outside).times(normal[axis])));

  const byMass = meanBy(masses);
  const mean = averaging === 'mass' ? byMass : meanBy(cells.map(({ subcell }) => scalar(1).over(subcell)));
  const freeVelocity = (by: typeof mean): State =>
    push.map((part, axis) => by((cell) => cell.velocity[axis]).plus(part));
  const velocity = onRails(freeVelocity(mean), rails);
  const work = gain((cell) => workThrough(cell.normal, cell, { p: outside, velocity }));
  const advanced = (by: typeof mean): State => {
    const free = freeVelocity(by);
    const held = onRails(free, rails);
    const workOfRails = rails.length > 0 ? dot(difference(held, free), held) : 0;
    return [...held, sum([by(({ energy }) => energy), work, workOfRails])];
  };

  const meanVolume = mean(({ volume }) => volume);
  const growth = gain((cell) => dot(difference(velocity, cell.velocity), cell.normal));
  const volume = max(meanVolume.plus(growth), meanVolume.times(LEAST_VOLUME));
  const heat = advanced(mean)[axes.length].minus(dot(velocity, velocity).times(0.5));
  return { velocity, p: pressure ?? max(heat, 0).times(gas.gammaLessOne).over(volume), mixture: advanced(byMass) };
}

type Stress = Pick<Parcel, 'p' | 'velocity'>;

/** How much more energy one state sends along a normal than another. */
export function workThrough(normal: State, one: Stress, other: Stress): Scalar {
  const flux = ({ p, velocity }: Stress): State => velocity.map((part) => part.times(p));
  return dot(difference(flux(one), flux(other)), normal);
}
