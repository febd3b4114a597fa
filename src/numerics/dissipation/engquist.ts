import { entry } from '../../base/catalogue.js';
import { abs, max, min, select, sign } from '../../ir/expression/functions.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import { pointwise, type Field } from '../../ir/fields/field.js';
import { delta, shift } from '../../ir/fields/stencil.js';
import type { Dissipation } from '../step/dissipation.js';
import type { Step } from '../step/scheme.js';
import { transferByAxis } from '../step/transfer.js';

// Engquist, Lötstedt and Sjögreen (1989), in Liska and Wendroff (1998): an extremum with the jumps d <= D beside it gives
// min(d, D/2) across D. The paper visits one cell after another. Here all move at once, so between two extrema at most
// D/4 moves: half would only turn a sawtooth over.

function levelling({ u }: Step, axis: number): Field {
  const jumps = delta(axis, u);
  return pointwise([shift(axis, -1, jumps), jumps, shift(axis, 1, jumps)], (before, here, after) =>
    here.map((jump, variable) => {
      const size = abs(jump);
      // The size of each neighbouring jump if it turns back, and otherwise zero.
      const [below, above] = [before, after].map((beside) => max(beside[variable].times(sign(jump)).negated(), 0));
      const given = (turn: Scalar): Scalar => select(turn.atMost(size), turn, 0);
      const most = size.times(select(min(below, above).above(0), 0.25, 0.5));
      return min(max(given(below), given(above)), most).times(sign(jump).negated());
    }),
  );
}

export const engquist = entry({
  name: 'engquist',
  summary: 'Flattens each local extremum of each conserved variable after each step.',
  options: {},
  create: (): Dissipation => ({ name: 'engquist', filter: (step) => transferByAxis(step, 'engquist', levelling) }),
});
