import { directionalDerivative } from '../../../ir/expression/differentiate.js';
import { dot, select, sign } from '../../../ir/expression/functions.js';
import { scalar, type Operand } from '../../../ir/expression/scalar.js';
import type { State } from '../../../ir/fields/field.js';
import { fastestAlong, type Equation, type Point } from '../../../physics/model/equation.js';
import type { SchemeContext } from '../../step/scheme.js';
import { hasThreeSpeeds, isScalar } from './three-speeds.js';

/** By rows. */
export type Matrix = readonly State[];

export function multiply(matrix: Matrix, vector: State): State {
  return matrix.map((row) => dot(row, vector));
}

/** The sum of vectors, each times its factor. */
export function combination(...terms: (readonly [Operand, State])[]): State {
  const factors = terms.map(([factor]) => factor);
  const parts = (variable: number): State => terms.map(([, vector]) => vector[variable]);
  return terms[0][1].map((_, variable) => dot(parts(variable), factors));
}

/** An equation along one axis as w_t + A(w) w_x = 0, in the variables w that suit interpolation best. */
export class QuasilinearForm {
  readonly equation: Equation;
  /** Whether `speeds` and `part` may be asked for. */
  readonly knowsWaves: boolean;

  constructor(
    context: SchemeContext,
    readonly axis: number,
  ) {
    this.equation = context.equation;
    this.knowsWaves = isScalar(context.equation) || hasThreeSpeeds(context);
  }

  readonly fromState = (state: State): State =>
    (this.equation.simpleWaveVariables?.fromState ?? this.equation.toPrimitive)(state);

  readonly toState = (w: State): State => (this.equation.simpleWaveVariables?.toState ?? this.equation.toConserved)(w);

  flux(w: State, point: Point): State {
    return this.equation.flux(this.axis, this.toState(w), point);
  }

  /** The change of w that a small change of the conserved variables makes. */
  changeOf(w: State, change: State): State {
    return directionalDerivative(this.fromState, this.toState(w), change);
  }

  /** A(w) times a vector. */
  apply(w: State, point: Point, vector: State): State {
    const fluxChange = directionalDerivative((varied) => this.flux(varied, point), w, vector);
    return this.changeOf(w, fluxChange);
  }

  /** A(w) times a factor. */
  matrix(w: State, point: Point, factor: Operand = 1): Matrix {
    const unit = (place: number): State => w.map((_, variable) => scalar(Number(variable === place)));
    const columns = w.map((_, place) => this.apply(w, point, unit(place)));
    return w.map((_, row) => columns.map((column) => column[row].times(factor)));
  }

  /** The one speed of a scalar law, or the three of a system, in rising order. */
  speeds(w: State, point: Point): State {
    if (isScalar(this.equation)) return this.matrix(w, point)[0];
    const { drift, signal } = this.equation.speeds(this.toState(w), point);
    return [drift[this.axis].minus(signal), drift[this.axis], drift[this.axis].plus(signal)];
  }

  /** The part of a vector that moves at the speed at this place in `speeds`. */
  part(w: State, point: Point, wave: number, vector: State): State {
    if (isScalar(this.equation)) return vector;
    const [matrix, { drift, signal }] = [this.matrix(w, point), this.equation.speeds(this.toState(w), point)];
    const perSignal = scalar(1).over(select(signal.above(0), signal, 1));
    // Its eigenvalues are -1, 0 and 1.
    const heading = (of: State): State =>
      combination([perSignal, combination([1, multiply(matrix, of)], [drift[this.axis].negated(), of])]);
    const [once, twice] = [heading(vector), heading(heading(vector))];
    return wave === 1 ? combination([1, vector], [-1, twice]) : combination([0.5, twice], [(wave - 1) / 2, once]);
  }

  /** Each wave's part of a vector, times the sign of its speed. Unknown waves take their speed over the fastest. */
  signed(w: State, point: Point, vector: State): State {
    if (this.knowsWaves) {
      const terms = this.speeds(w, point).map(
        (speed, wave) => [sign(speed), this.part(w, point, wave, vector)] as const,
      );
      return combination(...terms);
    }
    const fastest = fastestAlong(this.axis, this.equation.speeds(this.toState(w), point));
    return multiply(this.matrix(w, point, scalar(1).over(select(fastest.above(0), fastest, 1))), vector);
  }
}
