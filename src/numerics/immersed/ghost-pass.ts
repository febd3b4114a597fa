import { range } from '../../base/lists.js';
import { sum } from '../../ir/expression/functions.js';
import { ORIGIN, type Storage } from '../../ir/expression/node.js';
import type { State } from '../../ir/fields/field.js';
import { shiftState } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf, type Kernel } from '../../ir/kernel/kernel.js';
import type { List, Table } from '../../ir/kernel/list.js';
import type { GhostCell } from '../../mesh/immersed/images.js';
import type { Placement } from '../../mesh/immersed/placement.js';
import type { Vector } from '../../mesh/shapes/shape.js';
import type { WallRule } from '../../physics/bodies/wall.js';
import { columnRow, liftedCorners } from './hydrostatic.js';
import type { Space } from '../step/space.js';

/**
 * A row's cells are the ghost cell and the corners round its image. Its numbers are their weights, the normal, the
 * wall's velocity, the ratio, whether the wall sticks, and its temperature. Gravity adds a `ColumnRow`.
 */
function listFor(dimensions: number, hasGravity: boolean): List {
  const corners = 2 ** dimensions;
  const [cells, components] = hasGravity ? [2, 1 + corners] : [0, 0];
  return { cells: 1 + corners + cells, components: corners + 2 * dimensions + 3 + components };
}

/** Fills the ghost cells in bodies. Those of the viscous flux are not `isHydrostatic`: heat would cross the wall. */
export function ghostPass(
  { axes, coefficients, equation: { gravity } }: Space,
  rule: WallRule,
  storage: Storage,
  isHydrostatic: boolean,
): Kernel {
  const list = listFor(axes.length, gravity !== undefined);
  const numbers = [...fieldIn(list).values];
  const weights = numbers.splice(0, 2 ** axes.length);
  const cornersOf = (values: State): State[] => weights.map((_, corner) => shiftState(0, 1 + corner, values));
  // Taking differences from the first corner leaves a uniform state exact, however the weights round.
  const interpolate = ([first, ...others]: State[]): State =>
    first.map((value, place) =>
      value.plus(sum(others.map((other, n) => other[place].minus(value).times(weights[n + 1])))),
    );
  const [own, state] = [fieldIn(coefficients).values, fieldIn(storage).values];
  const [normal, sliding] = [numbers.splice(0, axes.length), numbers.splice(0, axes.length)];
  const [ratio, sticks, temperature, ...rises] = numbers;
  const image = {
    state: interpolate(gravity && isHydrostatic ? liftedCorners(gravity, state, rises) : cornersOf(state)),
    coefficients: interpolate(cornersOf(own)),
    normal,
    ratio,
    sticks,
    sliding,
    temperature,
  };
  return createKernel({
    name: 'ghost cells in bodies',
    role: 'boundary',
    list,
    region: { start: ORIGIN, size: [1, 1, 1] },
    stores: storesOf(storage, rule(image, own)),
  });
}

export function tableOf(cells: readonly GhostCell[], placement: Placement, gravity?: Vector): Table {
  const { lattice } = placement;
  const { dimensions } = lattice;
  const list = listFor(dimensions, gravity !== undefined);
  const [places, numbers] = [
    new Uint32Array(cells.length * list.cells),
    new Float64Array(cells.length * list.components),
  ];
  cells.forEach(({ place, shares, normal, ratio, grip }, row) => {
    // With the heaviest first, rounding cannot take a sum of differences below zero.
    const sorted = [...shares].sort((a, b) => b.weight - a.weight);
    const corners = range(2 ** dimensions).map((corner) => sorted[corner] ?? { place: sorted[0].place, weight: 0 });
    const read = corners.map((corner) => corner.place);
    const column = gravity ? columnRow(placement, gravity, place, read) : { places: [], rises: [] };
    places.set(
      [place, ...read, ...column.places].map((each) => lattice.heldAt(each)),
      row * list.cells,
    );
    const vectors = [normal, grip?.velocity ?? [0, 0, 0]].flatMap((vector) => vector.slice(0, dimensions));
    const weights = corners.map(({ weight }) => weight);
    numbers.set(
      [...weights, ...vectors, ratio, grip ? 1 : 0, grip?.temperature ?? 0, ...column.rises],
      row * list.components,
    );
  });
  return { rows: cells.length, places, numbers };
}
