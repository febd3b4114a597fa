import type { Path } from '../../base/errors.js';
import { parameter, type Scalar } from '../../ir/expression/scalar.js';
import type { Source } from '../../mesh/formulas/formula.js';
import type { Point } from '../model/equation.js';
import type { BoundaryContext } from './boundary.js';

/** An expression of the place, the time and the equation's coefficients. A plain number reaches the kernels as data. */
export function readSideValue(
  { equation, formula }: BoundaryContext,
  source: Source,
  path: Path,
): (point: Point) => Scalar {
  const names = equation.coefficients.map(({ name }) => name);
  const read = formula(source, path, names);
  return (point) =>
    typeof source === 'number'
      ? parameter(path.join('_'), source)
      : read.at(point, Object.fromEntries(names.map((name, place) => [name, point.coefficients[place]])));
}
