import { dot, select } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, pointwise, total } from '../../ir/fields/field.js';
import { delta, facesOf, mu, onFaces } from '../../ir/fields/stencil.js';
import type { Diffusion, Slopes } from '../../physics/model/diffusion.js';
import { isOnSide } from '../step/side-inflow.js';
import type { Space } from '../step/space.js';
import { centreSlopes, faceSlopes, normalOf, radiusOf } from './face-slopes.js';

// All of these are for a space whose equation has a diffusion.

export function potentialsOf({ equation }: Space, u: Field): Field {
  return pointwise([u], (equation.diffusion as Diffusion).potentials);
}

/** Across a slanted grid line a ghost cell is no mirror image, so the slope along the wall's normal is taken out. */
function insulated(space: Space, axis: number, slopes: Slopes, time: Scalar): Slopes {
  const normal = normalOf(space, axis, facesOf(axis));
  const gradients = space.boundaries[axis].reduce((all, { held }, side) => {
    const wall = held?.at(space.pointAt(facesOf(axis), time));
    return all.map((slopes, coordinate) =>
      slopes.map((slope, potential) => {
        if (!wall || wall[potential]) return slope;
        const across = dot(normal, [all[0][potential], all[1][potential]]);
        return select(isOnSide(space, axis, side), slope.minus(across.times(normal[coordinate])), slope);
      }),
    );
  }, slopes.gradients);
  return { ...slopes, gradients };
}

/** For the same reason, a slip wall of a mapped grid is made to pass its normal stress and nothing else. */
function frictionless(space: Space, axis: number, flux: Field): Field {
  const normal = normalOf(space, axis, flux.staggering);
  const { momentum } = space.equation.roles;
  const stress = momentum.map((place) => flux.values[place]);
  const push = dot(normal, stress);
  return space.boundaries[axis].reduce(
    (field, { kind, held }, side) =>
      kind === 'mirror' && !held
        ? field.map((value, variable) =>
            select(isOnSide(space, axis, side), normal[momentum.indexOf(variable)]?.times(push) ?? 0, value),
          )
        : field,
    flux,
  );
}

/** The viscous flux across the faces of an axis, per unit of their size, from states at the cell centres. */
export function viscousFlux(space: Space, axis: number, u: Field, time: Scalar): Field {
  const { metric, grid, equation } = space;
  const plain = faceSlopes(space, axis, potentialsOf(space, u), time);
  const slopes = grid.nodes ? insulated(space, axis, plain, time) : plain;
  const parts = metric.flux(axis, (along) => (equation.diffusion as Diffusion).flux(along, slopes));
  const flux = metric.across(axis, onFaces(axis, parts));
  return grid.nodes ? frictionless(space, axis, flux) : flux;
}

/** The rate at which fluxes across the faces of every axis empty a cell. */
export function outflowOf({ axes, metric, section }: Space, fluxes: readonly Field[]): Field {
  return total(
    axes.map((axis) => {
      const [passing, growth] = [metric.through(axis, fluxes[axis]), section?.growth[axis]];
      const net = growth ? delta(axis, passing).plus(mu(axis, passing).times(growth)) : delta(axis, passing);
      return net.times(metric.perVolume(axis, CENTRES));
    }),
  );
}

/** The rate at which the tension along a ring pulls it towards the axis. Zero on other grids. */
export function hoopPull(space: Space, u: Field, time: Scalar): Field {
  const [radius, hoopStress] = [radiusOf(space), space.equation.diffusion?.hoopStress];
  const pull =
    radius && hoopStress
      ? hoopStress(centreSlopes(space, potentialsOf(space, u), time)).over(radius.values[0])
      : scalar(0);
  return u.map((_, variable) => (variable === space.equation.roles.momentum[1] ? pull : 0));
}

/** dU/dt by the viscous terms alone, walls included. It reads the 3, 9 or 19 cells round each cell. */
export function viscousRate(space: Space, u: Field, time: Scalar): Field {
  const fluxes = space.axes.map((axis) => viscousFlux(space, axis, u, time));
  return outflowOf(space, fluxes)
    .plus(hoopPull(space, u, time))
    .map((loss) => loss.negated());
}
