import { abs, dot, max, mean, min, select, sum } from '../../ir/expression/functions.js';
import { UNDERFLOW, constantOf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { facesOf, lower, onFaces, shiftState, upper } from '../../ir/fields/stencil.js';
import type { Gravity, Side } from '../../physics/model/equation.js';
import { outOfFrame } from '../../physics/model/frame.js';
import { densityOf, withValues } from '../../physics/model/variables.js';
import { accelerated, liftedBy } from '../../physics/sources/gravity.js';
import type { ConservativeUpdate, InnerSource, Step } from './scheme.js';
import type { Space } from './space.js';
import { halfRises, isLevel, layerOf, mirroring } from './gas-layer.js';

// Well-balanced gravity. Each cell's pressure is continued hydrostatically to its faces, and the cell is pulled by the
// same weights that the continuation takes off. So in a column at rest no face has a wave, and no cell a net force.

/** A continuation leaves at least this share of the pressure, less 1. */
const MOST_RELIEF = -0.75;

/** The unit normals of an axis's faces. */
function normalOf({ equation, metric }: Space, axis: number): State {
  const { momentum } = equation.roles;
  const unit = equation.conserved.map((_, place) => scalar(Number(place === momentum[axis])));
  const turned = outOfFrame(equation, metric.frame(axis, facesOf(axis)), unit);
  return momentum.map((place) => turned[place]);
}

/** dp + rho d phi across each face is zero at rest. This is the second term, with its work, as a jump in the flux. */
export function weightAcross(space: Space, gravity: Gravity, axis: number, cells: State): State {
  const { roles } = space.equation;
  const { rises, factor } = layerOf(space, gravity, axis, cells);
  const normal = normalOf(space, axis);
  const sides = [cells, shiftState(axis, 1, cells)];
  const weighed = (of: (state: State) => Scalar): Scalar => dot(sides.map(of), rises).times(factor);
  const weight = weighed((state) => densityOf(roles, state));
  const work = weighed((state) =>
    dot(
      normal,
      roles.momentum.map((place) => state[place]),
    ),
  );
  const none = cells.map((_, place) => (place === roles.energy ? work : scalar(0)));
  return withValues(
    none,
    roles.momentum,
    normal.map((part) => part.times(weight)),
  );
}

/** The factor, at most 1, by which the shock indicator of a column at rest changes over two cells. That is no shock. */
export function thinningAlong({ recorder: { space }, u }: Step, axis: number): Scalar {
  const { gravity, shockIndicator } = space.equation;
  if (!gravity || !shockIndicator || isLevel(space, gravity, axis)) return scalar(1);
  const rise = abs(sum(halfRises(space, gravity, axis))).times(2);
  return shockIndicator(liftedBy(gravity, u.values, rise)).over(shockIndicator(u.values));
}

/** Gravity along the one axis of a sweep. */
export interface Weight extends InnerSource {
  /** The states on which to solve the Riemann problem, from the cells beside a face `faces` further on, in its frame. */
  reconstruct(sides: readonly Side[], faces: number): [Side, Side];
}

/** Undefined unless the case's scheme `balancesGravity`, and there is some along the sweep. */
export function weightOf(step: Step): Weight | undefined {
  const { space, problem } = step.recorder;
  const [{ gravity }, [axis]] = [space.equation, step.axes];
  const isBalanced = gravity && problem.scheme.balancesGravity && !isLevel(space, gravity, axis);
  return isBalanced ? weightAlong(step, gravity, axis) : undefined;
}

function weightAlong(step: Step, gravity: Gravity, axis: number): Weight {
  const { space } = step.recorder;
  const { equation, metric } = space;
  const { roles } = equation;
  const layer = layerOf(space, gravity, axis, step.u.values);
  const normal = normalOf(space, axis);
  const at = (faces: number, value: Scalar): Scalar => shiftState(axis, faces, [value])[0];

  /** A side after it has fallen along the face's normal for this share of half a step. */
  function fallen(state: State, side: number, faces: number, share: Scalar): State {
    const halfGain = at(side, mirroring(space, axis).times(step.dt).times(0.5));
    const gain = at(faces, dot(normal, gravity.acceleration).times(halfGain).times(share));
    return accelerated(
      roles,
      state,
      roles.momentum.map((_, other) => (other === axis ? gain : scalar(0))),
    );
  }

  /** The pressure is continued to where the gas that is at the face in the middle of the step is now. */
  function borne(state: State, side: number, faces: number): State {
    const [outward, { temperature, pressed }] = [2 * side - 1, gravity];
    const [rise, ratio] = [layer.rises[side].times(layer.factor).times(layer.warmth), step.ratio(axis)].map((value) =>
      at(faces, value),
    );
    const courant = equation.toPrimitive(state)[roles.momentum[axis]].times(ratio);
    const relief = rise.times(courant.plus(outward)).over(max(temperature(state), UNDERFLOW));
    return constantOf(relief) === 0 ? state : pressed(state, max(relief, MOST_RELIEF));
  }

  /**
   * The momentum gains the weight, at the mean density of the step. The energy pays for the mass that crosses the faces,
   * which conserves E + rho phi. That could take more heat than a cold or a repaired cell has, and these pay instead for
   * their own momentum: the update is then exactly half a step of falling, the fluxes, and another half.
   */
  function act({ fluxes: [flux] }: ConservativeUpdate, { values }: Field, isRepaired: Scalar): Field {
    const perVolume = step.dt.times(metric.perVolume(axis, CENTRES));
    const onBothFaces = (faceValues: State): State[] =>
      [lower, upper].map((side) => side(axis, onFaces(axis, faceValues)).values);
    const passing = (faceValues: State): State[] => onBothFaces(metric.through(axis, onFaces(axis, faceValues)).values);
    const rises = halfRises(space, gravity, axis);
    const factors = onBothFaces([layer.factor]).map(([factor]) => select(isRepaired, 1, factor));
    const weights = rises.map((rise, side) => rise.times(factors[side]));
    const gains = normal.map((part) =>
      dot(passing([part]).flat(), weights)
        .times(perVolume)
        .negated(),
    );

    const [before, after] = [step.start.values, values].map((state) => densityOf(roles, state));
    const momentum = gains.map((gain, part) => values[roles.momentum[part]].plus(gain.times(mean(before, after))));
    const state = withValues(values, roles.momentum, momentum);
    if (roles.energy === undefined) return new Field(state, CENTRES);

    const growth = space.section?.growth[axis]?.values[0] ?? scalar(0);
    const lifts = rises.map((rise, side) => rise.times(growth.times(side - 0.5).plus(1)));
    const byMass = dot(passing([densityOf(roles, flux.values)]).flat(), lifts)
      .times(perVolume)
      .negated();
    const meanMomentum = momentum.map((value, part) => mean(value, step.start.values[roles.momentum[part]]));
    const byMomentum = dot(gains, meanMomentum).plus(dot(gains, gains).times(before.minus(after)).over(8));
    const warmth = select(isRepaired, 0, min(...onBothFaces([layer.warmth]).flat()));
    const work = byMass.times(warmth).plus(byMomentum.times(scalar(1).minus(warmth)));
    return new Field(state.with(roles.energy, state[roles.energy].plus(work)), CENTRES);
  }

  const each = (sides: readonly Side[], change: (state: State, side: number) => State): [Side, Side] => [
    { ...sides[0], state: change(sides[0].state, 0) },
    { ...sides[1], state: change(sides[1].state, 1) },
  ];
  const coldness = scalar(1).minus(layer.warmth);
  return {
    act,
    reconstruct: (sides, faces) =>
      each(sides, (state, side) => fallen(borne(state, side, faces), side, faces, coldness)),
    safeSides: (sides) => each(sides, (state, side) => fallen(state, side, 0, scalar(1))),
  };
}
