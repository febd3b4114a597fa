import { directionalDerivative } from '../../../ir/expression/differentiate.js';
import { abs, mean, select, sqrt } from '../../../ir/expression/functions.js';
import { ROUNDOFF, scalar, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, type State } from '../../../ir/fields/field.js';
import { onFaces } from '../../../ir/fields/stencil.js';
import type { Equation, Fan, Side } from '../../../physics/model/equation.js';
import { sidesOf } from '../../../physics/model/faces.js';
import { dampedMeanFlux, entropyFix, faceFluxesOf, scalarFan } from '../../../physics/riemann/face-flux.js';
import type { Step, Update } from '../../step/scheme.js';

/** The wave of a scalar law that gives none: it moves at the speed of the jump. */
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
      // Half a step of what a flux that depends on the place drains keeps second order.
      const drained = fluxAt(middle, right).minus(fluxAt(middle, left)).times(ratio).times(speed);
      return faceFluxesOf(dampedMeanFlux(equation, axis, [left, right], [damping.plus(drained)]));
    },
  };
}

/** The waves on the faces of a sweep's axis. */
export interface FaceWaves {
  readonly axis: number;
  readonly sides: readonly [Side, Side];
  readonly fan: Fan;
  readonly strengths: State;
  /**
   * The update by the mean flux less half the `damping`, which is given wave by wave. `slopes` are the strengths that
   * its second-order terms carry. `rest` is damping of what no wave carries.
   */
  update(damping: State, slopes: State, rest?: State): Update;
}

export function faceWaves(step: Step): FaceWaves {
  const [{ equation, conservative }, [axis]] = [step, step.axes];
  const sides = sidesOf(axis, step.u, step.pointAt(CENTRES));
  const fan = equation.waves?.(axis, ...sides) ?? chordFan(equation, axis, ...sides);
  return {
    axis,
    sides,
    fan,
    strengths: fan.split(fan.difference).map((strength, wave) => strength.labelled(`wave_${wave}`)),
    update(damping, slopes, rest) {
      const { left, right } =
        fan.fluxes?.(damping, slopes, step.ratio(axis)) ??
        faceFluxesOf(dampedMeanFlux(equation, axis, sides, fan.join(damping)));
      const by = (flux: State): ReturnType<Step['conservative']> =>
        conservative([onFaces(axis, flux).map((value, place) => (rest ? value.minus(rest[place].times(0.5)) : value))]);
      return equation.nonConservativeProduct ? { ...by(left), rightFluxes: by(right).fluxes } : by(left);
    },
  };
}
