import { Complex } from '../../ir/expression/complex.js';
import { abs, max, select } from '../../ir/expression/functions.js';
import { UNDERFLOW } from '../../ir/expression/scalar.js';
import type { Field } from '../../ir/fields/field.js';
import { shift } from '../../ir/fields/stencil.js';
import type { Recorder } from '../step/recorder.js';
import { multiplyModes, type Multiplier } from './fft.js';

/** Takes a forward difference to the derivative: i a / (exp(i a) - 1) = (a/2) (cot(a/2) - i), at the angle a per cell. */
function fromDifference(cells: number): Multiplier {
  return ({ waves, turn }) => {
    // The shortest wave of an even line is a cosine, which is flat at every cell.
    const halfAngle = select(abs(waves).below(cells / 2), abs(waves).times(Math.PI / cells), 0);
    const [cosine, sine] = [turn.re, abs(turn.im)];
    const [above, below] = [cosine.plus(1), cosine.negated().plus(1)];
    const isLong = cosine.above(0);
    const scaled = halfAngle.times(select(isLong, above, sine)).over(max(select(isLong, sine, below), UNDERFLOW));
    return new Complex(scaled, select(waves.below(0), halfAngle, halfAngle.negated()));
  };
}

/**
 * The derivative, per cell, of the trigonometric polynomial through a field. Its differences are transformed in its
 * place: rounding is then relative to the derivative, and a constant gives exactly zero.
 */
export function spectralDerivative(recorder: Recorder, axis: number, field: Field): Field {
  const { space } = recorder;
  const differences = shift(axis, 1, field).minus(field);
  const { passes, output, result } = multiplyModes(space, axis, differences, fromDifference(space.grid.cells[axis]));
  const derivative = { axis, of: field.values, storage: output };
  recorder.add(...passes.with(-1, { ...passes[passes.length - 1], derivative }));
  return result;
}
