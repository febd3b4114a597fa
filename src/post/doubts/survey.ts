import { product, range } from '../../base/lists.js';
import { along, offsetOf, type Offset } from '../../ir/expression/node.js';
import { STEP_TIME, asNumber } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { displacement, type Region } from '../../ir/fields/layout.js';
import { tabulate } from '../../ir/interpreter/tabulate.js';
import { subdomainOf } from '../../ir/runtime/subdomain.js';
import { cellPosition, indicesOf } from '../../mesh/grid/positions.js';
import type { Point } from '../../physics/model/equation.js';
import { summed } from '../measure/across-ranks.js';
import type { Evidence } from './evidence.js';

/** A survey reads no more cells than this, so that it costs the same on any grid. */
const MOST_CELLS = 2 ** 14;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** All cells of a small region. Of a large one, one from each of equal shares, in no pattern that a flow could have. */
export function cellsAcross({ start, size }: Region): Offset[] {
  const all = product(size);
  const count = Math.min(all, MOST_CELLS);
  return range(count).map((share) => {
    const place = Math.floor((share + ((share * GOLDEN_RATIO) % 1)) * (all / count));
    const indices = indicesOf(size, place);
    return offsetOf((axis) => start[axis] + indices[axis]);
  });
}

/**
 * Expressions at those of the cells that this process has, outside bodies. `build` gets the states at some offsets from
 * each cell, which may reach one layer of ghost cells.
 */
export async function survey(
  { space, plan: { layout }, coefficients, distance, progress, readValues }: Evidence,
  cells: readonly Offset[],
  offsets: readonly Offset[],
  build: (states: State[], point: Point) => State,
): Promise<Float64Array[]> {
  const ownIndex = (cell: Offset): Offset => offsetOf((axis) => cell[axis] - layout.corner[axis]);
  const shifts = offsets.map((offset) => displacement(layout, 0, offset));
  const placeOf = (cell: Offset): number => layout.origin + displacement(layout, 0, ownIndex(cell));
  const own = cells
    .filter((cell) => ownIndex(cell).every((index, axis) => index >= 0 && index < layout.interior.size[axis]))
    .filter((cell) => shifts.every((shift) => !(distance && distance[placeOf(cell) + shift] < 0)));
  const places = Uint32Array.from(own, placeOf);

  const { length } = space.equation.conserved;
  const planes = shifts.flatMap((shift) => range(length).map((variable) => shift + variable * layout.plane));
  const indices = new Uint32Array(planes.length * own.length);
  planes.forEach((plane, column) =>
    indices.set(
      places.map((place) => place + plane),
      column * own.length,
    ),
  );
  const values = Float64Array.from(own.length > 0 ? await readValues(indices) : []);
  const positions = own.map((cell) => cellPosition(space.grid, cell));
  const columns = [
    ...space.axes.map((axis) => Float64Array.from(positions, (position) => position[axis])),
    ...space.equation.coefficients.map((_, plane) =>
      Float64Array.from(places, (place) => coefficients[plane * layout.plane + place]),
    ),
    ...planes.map((_, column) => values.subarray(column * own.length, (column + 1) * own.length)),
  ];
  return tabulate(
    columns,
    (variables) => {
      const rest = [...variables];
      const position = rest.splice(0, space.axes.length);
      const point = { position, time: STEP_TIME, coefficients: rest.splice(0, space.equation.coefficients.length) };
      return build(
        offsets.map(() => rest.splice(0, length)),
        point,
      ).map(asNumber);
    },
    progress.time,
  );
}

/** For each column, the number of cells on all ranks at which it is not zero. */
export function countsOf({ plan }: Evidence, columns: readonly Float64Array[]): readonly number[] {
  return summed(
    subdomainOf(plan),
    columns.map((column) => column.filter((value) => value !== 0).length),
  );
}

/** The largest of each value on all ranks. */
export function largestOf({ plan }: Evidence, values: readonly number[]): number[] {
  const all = Float64Array.from(values);
  plan.split?.peers?.link.reduce(all, 'max');
  return [...all];
}

/** The cells of a region that touch its lower (0) or upper (1) side along an axis. */
export function layerOf({ size }: Region, axis: number, side: number): Region {
  return { start: along(axis, side * (size[axis] - 1)), size: offsetOf((other) => (other === axis ? 1 : size[other])) };
}
