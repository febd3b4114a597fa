import { max, select } from '../../ir/expression/functions.js';
import { UNDERFLOW, leaf, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, total } from '../../ir/fields/field.js';
import { lower, upper } from '../../ir/fields/stencil.js';
import type { Section } from '../../mesh/metrics/section.js';
import type { Point } from '../../physics/model/equation.js';
import { intoFrame, outOfFrame } from '../../physics/model/frame.js';
import { densityOf } from '../../physics/model/variables.js';
import type { ConservativeUpdate, FaceTransfer, Step } from './scheme.js';
import type { Space } from './space.js';

// The finite-volume update on grids that are not equal Cartesian boxes. Through a section A(x), a duct's or a ring's,
//
//     U_t + F_x = -(A'/A) (F - P),   P = p in the momentum along x, and 0 elsewhere.
//
// The right side is the geometric source. It lacks the pressure because the walls push back with p dA/dx.

/** The half step of the geometric source takes at most this share of a cell's contents, which keeps it admissible. */
const MOST_THINNING = 0.25;

/** F - P. */
function carriedFlux({ equation }: Space, direction: number, { values }: Field, point: Point): Field {
  const pushed = equation.roles.momentum[direction];
  const { drift } = equation.speeds(values, point);
  return new Field(equation.flux(direction, values, point), CENTRES).map((value, variable) =>
    variable === pushed ? values[variable].times(drift[direction]) : value,
  );
}

/** The share of A'/A that lies along these axes. */
function widening({ metric }: Space, { direction, growth }: Section, axes: readonly number[]): Scalar {
  const share = (axis: number): Scalar => {
    const facing = metric.faceVector(axis)[direction];
    return facing.times(growth[axis]?.values[0] ?? 0).times(metric.perVolume(axis, CENTRES));
  };
  return axes.reduce((sum, axis) => sum.plus(share(axis)), scalar(0));
}

/**
 * The state after the geometric source has acted for a time. A scheme that starts from half a step of
 * this finds its face fluxes to second order, and needs to know nothing of the section.
 */
export function withGeometricSource(
  space: Space,
  u: Field,
  axes: readonly number[],
  time: Scalar,
  point: Point,
): Field {
  const { section, equation } = space;
  if (!section || axes.every((axis) => !section.growth[axis])) return u;
  const reach = widening(space, section, axes).times(time);
  const thinning = reach.times(equation.speeds(u.values, point).drift[section.direction]);
  const bounded = reach.over(max(thinning.over(MOST_THINNING), 1));
  return u.minus(carriedFlux(space, section.direction, u, point).times(bounded));
}

/** (A'/A) (F - P), if there is a section. */
export function geometricSourceRate(space: Space, u: Field, axes: readonly number[], point: Point): Field | undefined {
  const { section } = space;
  return section && carriedFlux(space, section.direction, u, point).times(widening(space, section, axes));
}

/** A predictor beside a curved wall has no exact mirror image, so the flux there is made to push and carry nothing. */
function sealed({ grid, metric, boundaries, equation }: Space, step: Step, axis: number, flux: Field): Field {
  const frame = metric.frame(axis, flux.staggering);
  if (!frame) return flux;
  const [cells, index] = [grid.cells[axis], leaf({ kind: 'index', axis })];
  const isAtEnd = [index.below(0), index.atLeast(parameter('last_face', cells - 1))];
  return boundaries[axis].reduce((field, boundary, side) => {
    if (boundary.kind !== 'mirror') return field;
    const own = intoFrame(equation, frame, flux.values);
    const [outward, point] = [2 * side - 1, step.pointAt(flux.staggering)];
    const image = boundary.state({
      axis,
      cells,
      outward,
      point,
      layer: 0,
      index: side ? cells : -1,
      inside: () => own,
    });
    const odd = own.map((value, variable) => value.minus(image[variable]).times(0.5));
    const push = outOfFrame(equation, frame, odd);
    return field.map((value, variable) => select(isAtEnd[side], push[variable], value));
  }, flux);
}

/**
 * What a sweep of a mapped grid would lose in a uniform stream, since one axis's faces do not close a cell. It is taken
 * from the state before all sweeps, so that it cancels over them and the step conserves.
 */
function sweepDefect(space: Space, step: Step, axis: number): Field {
  const { metric, section } = space;
  const flux = step.flux(axis, step.origin);
  const defect = upper(axis, metric.through(axis, lower(axis, flux))).minus(
    lower(axis, metric.through(axis, upper(axis, flux))),
  );
  const growth = section?.growth[axis];
  if (!growth) return defect;
  const axial = new Field(flux.values.slice(0, defect.values.length), CENTRES);
  return defect.plus(axial.times(growth.times(metric.faceVector(axis)[0])));
}

/**
 * Takes from a state the geometric loss dt (A'/A) F. Of the momentum along the section's direction, that is only what
 * the mass carries: a pressure taken from the cell, and not from the scheme's own faces, makes the axis unstable.
 */
function lessGeometricLoss({ equation, section }: Space, start: Field, state: Field, loss: Field): Field {
  const whole = state.minus(loss);
  const { roles } = equation;
  const pushed = section && roles.momentum[section.direction];
  if (pushed === undefined) return whole;
  const [mass, masses] = [loss, start.plus(whole)].map(({ values }) => densityOf(roles, values));
  // The mean velocity of the step, solved for.
  const velocity = start.plus(state).values[pushed].over(max(masses.plus(mass), masses.times(0.25), UNDERFLOW));
  const carried = roles.densities.length > 0 ? mass.times(velocity) : 0;
  return whole.map((value, variable) => (variable === pushed ? state.values[pushed].minus(carried) : value));
}

/** What the lower and the upper face along an axis add to a cell's mean in this update. */
export function inflowsOf(space: Space, { step, fluxes, rightFluxes = fluxes }: FaceTransfer, axis: number): Field[] {
  const { metric, section } = space;
  const passing = (all: readonly Field[]): Field =>
    metric.through(axis, sealed(space, step, axis, all[step.axes.indexOf(axis)]));
  const ratio = step.isEven ? step.ratio(axis) : step.dt.times(metric.perVolume(axis, CENTRES));
  const widening = section?.growth[axis]?.values[0].times(0.5) ?? scalar(0);
  return [
    lower(axis, passing(rightFluxes)).times(ratio.times(scalar(1).minus(widening))),
    upper(axis, passing(fluxes)).times(ratio.times(widening.plus(1)).negated()),
  ];
}

export function balance(space: Space, { step, fluxes, rightFluxes = fluxes }: ConservativeUpdate): Field {
  const { metric, section, grid } = space;
  const { axes, dt, start } = step;
  const geometric: Field[] = [];
  const losses = axes.map((axis, place) => {
    const passing = (flux: Field): Field => metric.through(axis, sealed(space, step, axis, flux));
    const [above, below] = [upper(axis, passing(fluxes[place])), lower(axis, passing(rightFluxes[place]))];
    const [growth, ratio] = [section?.growth[axis], dt.times(metric.perVolume(axis, CENTRES))];
    if (growth) geometric.push(above.plus(below).times(growth.times(ratio.times(0.5))));
    const isSweep = grid.nodes && axes.length < space.axes.length;
    return (isSweep ? above.minus(below).minus(sweepDefect(space, step, axis)) : above.minus(below)).times(ratio);
  });
  const state = start.minus(total(losses));
  return geometric.length > 0 ? lessGeometricLoss(space, start, state, total(geometric)) : state;
}
