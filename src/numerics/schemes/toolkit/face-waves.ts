import { directionalDerivative } from '../../../ir/expression/differentiate.js';
import { abs, mean, select, sqrt } from '../../../ir/expression/functions.js';
import { ROUNDOFF, scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, type State } from '../../../ir/fields/field.js';
import { facesOf, onFaces, shift, shiftState } from '../../../ir/fields/stencil.js';
import type { Equation, Fan, Side } from '../../../physics/model/equation.js';
import { sidesOf } from '../../../physics/model/faces.js';
import { outOfFrame, sideInFrame } from '../../../physics/model/frame.js';
import { dampedMeanFlux, entropyFix, faceFluxesOf, scalarFan } from '../../../physics/riemann/face-flux.js';
import { weightOf } from '../../step/weight.js';
import { frictionOf } from '../../step/friction.js';
import type { ConservativeUpdate, Step, Update } from '../../step/scheme.js';

/** The wave of a scalar law that gives none: it moves at the Rankine-Hugoniot speed [f] / [u]. */
function chordFan(equation: Equation, axis: number, left: Side, right: Side): Fan {
  const [[below], [above]] = [left.state, right.state];
  const fluxAt = (value: Scalar, { point }: Side): Scalar => equation.flux(axis, [value], point)[0];
  const flux = (value: Scalar): Scalar => mean(fluxAt(value, left), fluxAt(value, right));
  const slope = (value: Scalar): Scalar => directionalDerivative(([varied]) => [flux(varied)], [value], [scalar(1)])[0];
  const [middle, gap] = [mean(below, above), above.minus(below)];
  // The chord of a smaller gap would be mostly rounding.
  const isWide = abs(gap).above(abs(middle).times(sqrt(ROUNDOFF)));
  const chord = flux(above)
    .minus(flux(below))
    .over(select(isWide, gap, 1));
  const speed = select(isWide, chord, slope(middle));
  return {
    ...scalarFan({ speed, entropyFix: entropyFix(speed, slope(below), slope(above)) }, below, above),
    fluxes([damping], _limited, ratio) {
      // Where f depends on x, second order needs the term -(dt/2) f_u df/dx, with df/dx at fixed u.
      const drained = fluxAt(middle, right).minus(fluxAt(middle, left)).times(ratio).times(speed);
      return faceFluxesOf(dampedMeanFlux(equation, axis, [left, right], [damping.plus(drained)]));
    },
  };
}

/** The waves on the faces of a sweep's axis, in each face's own frame. */
export interface FaceWaves {
  readonly axis: number;
  readonly sides: readonly [Side, Side];
  readonly fan: Fan;
  readonly strengths: State;
  /** The difference across the face that lies this many further along the axis, in this face's frame. */
  differenceAt(faces: number): State;
  /**
   * The update by the mean flux less half the `damping`, which is given wave by wave. `slopes` are the strengths that
   * its second-order terms carry. `rest` is damping of what no wave carries.
   */
  update(damping: State, slopes: State, rest?: State): Update;
}

export function faceWaves(step: Step): FaceWaves {
  const [{ equation, conservative }, [axis]] = [step, step.axes];
  const frame = step.metric.frame(axis, facesOf(axis));
  const [weight, friction] = [weightOf(step), frictionOf(step)];
  const sidesAt = (faces: number): [Side, Side] => {
    const [left, right] = sidesOf(axis, shift(axis, faces, step.u), step.pointAt(CENTRES));
    const facing: [Side, Side] = [sideInFrame(equation, frame, left), sideInFrame(equation, frame, right)];
    return weight?.reconstruct(facing, faces) ?? facing;
  };
  const fanOf = (pair: [Side, Side]): Fan => equation.waves?.(axis, ...pair) ?? chordFan(equation, axis, ...pair);
  const sides = sidesAt(0);
  const fan = fanOf(sides);
  return {
    axis,
    sides,
    fan,
    strengths: fan.split(fan.difference).map((strength, wave) => strength.labelled(`wave_${wave}`)),
    differenceAt: (faces) => (frame ? fanOf(sidesAt(faces)).difference : shiftState(axis, faces, fan.difference)),
    update(damping, slopes, rest) {
      const smooth =
        fan.fluxes?.(damping, slopes, step.ratio(axis)) ??
        faceFluxesOf(dampedMeanFlux(equation, axis, sides, fan.join(damping)));
      const { left, right } = friction?.fluxes(sides, smooth) ?? smooth;
      const damped = (flux: State): State => (rest ? flux.map((value, k) => value.minus(rest[k].times(0.5))) : flux);
      // Both sides go through `conservative`, so that a viscosity reaches both.
      const by = (flux: State): ConservativeUpdate => ({
        ...conservative([onFaces(axis, outOfFrame(equation, frame, damped(flux)))]),
        source: weight ?? friction,
      });
      return equation.nonConservativeProduct ? { ...by(left), rightFluxes: by(right).fluxes } : by(left);
    },
  };
}
