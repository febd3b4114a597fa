import { range } from '../../base/lists.js';
import { Complex } from '../../ir/expression/complex.js';
import { abs, exp, max, select } from '../../ir/expression/functions.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Matrix } from './kinetics.js';

/** How far the linear system y' = r + J y comes from y = 0 in a step, as a function of r. */
export type Propagator = (rates: State) => State;

/** h (e^z - 1) / z with z = h J, which is exact. */
function exponential(slope: Scalar, h: Scalar): Propagator {
  const z = slope.times(h);
  const isSmall = abs(z).below(0.25);
  const series = range(9).reduce(
    (tail, term) =>
      tail
        .times(z)
        .times(1 / (10 - term))
        .plus(1),
    scalar(1),
  );
  const whole = exp(max(z, -80))
    .minus(1)
    .over(select(isSmall, 1, slope));
  return ([rate]) => [rate.times(select(isSmall, series.times(h), whole))];
}

/**
 * Rosenbrock's one-stage rule with a complex coefficient: h Re (I - (1 + i) h J / 2)^-1. It is of second order, and
 * multiplies a mode by 1 / (1 - z + z^2 / 2), which unlike the trapezoidal rule's factor is positive and falls to zero.
 */
function rosenbrock(jacobian: Matrix, h: Scalar): Propagator {
  const all = range(jacobian.length);
  const rows = jacobian.map((row, i) =>
    row.map((entry, j) => new Complex(entry.times(h.times(-0.5)).plus(Number(i === j)), entry.times(h.times(-0.5)))),
  );
  // LU in place, with the pivots inverted. A complex pivot vanishes only for a growing wave, which bounds the step.
  for (const k of all) {
    rows[k][k] = rows[k][k].inverse();
    for (const i of all.slice(k + 1)) {
      rows[i][k] = rows[i][k].times(rows[k][k]);
      for (const j of all.slice(k + 1)) rows[i][j] = rows[i][j].minus(rows[i][k].times(rows[k][j]));
    }
  }
  return (rates) => {
    const x = rates.map((rate) => new Complex(rate.times(h), 0));
    const less = (i: number, columns: number[]): Complex =>
      columns.reduce((rest, j) => rest.minus(rows[i][j].times(x[j])), x[i]);
    for (const i of all) x[i] = less(i, all.slice(0, i));
    for (const i of all.toReversed()) x[i] = less(i, all.slice(i + 1)).times(rows[i][i]);
    return x.map(({ re }) => re);
  };
}

export function propagatorOf(jacobian: Matrix, h: Scalar): Propagator {
  return jacobian.length === 1 ? exponential(jacobian[0][0], h) : rosenbrock(jacobian, h);
}
