import { CaseError, type Path } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { ORIGIN, nodesUnder, type Storage } from '../../ir/expression/node.js';
import type { Scope } from '../../ir/expression/parse.js';
import { Scalar, parameter, scalar } from '../../ir/expression/scalar.js';
import { AXIS_NAMES, spacing, type Grid } from '../grid/grid.js';
import { edgesOf, isEvenAlong, widthAt } from '../grid/positions.js';
import type { Place } from './formula.js';

const NO_WIDTH = parameter('no_width', NaN);
const REFUSAL =
  "the cells' width varies, and a flux, a wall, a body or a moving mesh depends on it. " +
  'Use dx, dy and dz in initial data, fixed fields, sources and inflows.';

function stretchedWidth(grid: Grid, axis: number): (place: Place) => Scalar {
  const edges = edgesOf(grid, axis);
  const storage: Storage = {
    components: 1,
    file: { path: ['grid'], refusal: REFUSAL, lookUp: ([coordinate]) => widthAt(edges, coordinate) },
  };
  // Kernels have the metric. On the CPU, a position is enough.
  return ({ position, gradients }) =>
    gradients
      ? scalar(1).over(gradients[axis][axis])
      : new Scalar({
          node: { kind: 'load', storage, component: 0, varies: 0b111, operands: [position[axis]] },
          offset: ORIGIN,
        });
}

/** dx, dy and dz: the widths of the cell at a place, in the units of x, y and z. */
export function cellWidths(dimensions: number, grid?: Grid): (place: Place) => Scope {
  const widths = range(dimensions).map((axis): ((place: Place) => Scalar) => {
    if (!grid || grid.nodes) return () => NO_WIDTH;
    return isEvenAlong(grid, axis) ? () => spacing(grid, axis) : stretchedWidth(grid, axis);
  });
  return (place) => Object.fromEntries(widths.map((width, axis) => [`d${AXIS_NAMES[axis]}`, width(place)]));
}

export function refuseWidthsIfMapped(value: Scalar, path: Path, grid?: Grid): void {
  if (!grid?.nodes || !nodesUnder([value]).includes(NO_WIDTH.node)) return;
  throw new CaseError(path, 'the cells of a mapped grid are not boxes, and have no dx or dy. Give a length instead.');
}
