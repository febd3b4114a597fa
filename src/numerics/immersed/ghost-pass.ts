import { range } from '../../base/lists.js';
import { sum } from '../../ir/expression/functions.js';
import { ORIGIN, along, type Storage } from '../../ir/expression/node.js';
import type { State } from '../../ir/fields/field.js';
import { shiftState } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf, type Kernel } from '../../ir/kernel/kernel.js';
import type { List, Table } from '../../ir/kernel/list.js';
import type { GhostCell } from '../../mesh/immersed/images.js';
import type { Lattice } from '../../mesh/immersed/lattice.js';
import type { WallRule } from '../../physics/bodies/wall.js';
import type { Space } from '../step/space.js';

/**
 * A row's cells are the ghost cell and the corners round its image. Its numbers are their weights, the normal, the
 * wall's velocity, the ratio, whether the wall sticks, and its temperature.
 */
function listFor(dimensions: number): List {
  const corners = 2 ** dimensions;
  return { cells: 1 + corners, components: corners + 2 * dimensions + 3 };
}

/** Fills the ghost cells in bodies. */
export function ghostPass({ axes, coefficients }: Space, rule: WallRule, storage: Storage): Kernel {
  const list = listFor(axes.length);
  const numbers = [...fieldIn(list).values];
  const weights = numbers.splice(0, list.cells - 1);
  // Taking differences from the first corner leaves a uniform state exact, however the weights round.
  const interpolate = (values: State): State =>
    shiftState(0, 1, values).map((first) =>
      first.plus(
        sum(
          range(weights.length - 1).map((n) =>
            first
              .shifted(along(0, n + 1))
              .minus(first)
              .times(weights[n + 1]),
          ),
        ),
      ),
    );
  const own = fieldIn(coefficients).values;
  const [normal, sliding] = [numbers.splice(0, axes.length), numbers.splice(0, axes.length)];
  const [ratio, sticks, temperature] = numbers;
  const image = {
    state: interpolate(fieldIn(storage).values),
    coefficients: interpolate(own),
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

export function tableOf(cells: readonly GhostCell[], lattice: Lattice): Table {
  const { dimensions } = lattice;
  const list = listFor(dimensions);
  const corners = list.cells - 1;
  const [places, numbers] = [
    new Uint32Array(cells.length * list.cells),
    new Float64Array(cells.length * list.components),
  ];
  cells.forEach(({ place, shares, normal, ratio, grip }, row) => {
    // With the heaviest first, rounding cannot take a sum of differences below zero.
    const sorted = [...shares].sort((a, b) => b.weight - a.weight);
    places[row * list.cells] = lattice.heldAt(place);
    for (let corner = 0; corner < corners; corner++) {
      places[row * list.cells + 1 + corner] = lattice.heldAt((sorted[corner] ?? sorted[0]).place);
      numbers[row * list.components + corner] = sorted[corner]?.weight ?? 0;
    }
    const vectors = [normal, grip?.velocity ?? [0, 0, 0]].flatMap((vector) => vector.slice(0, dimensions));
    numbers.set([...vectors, ratio, grip ? 1 : 0, grip?.temperature ?? 0], row * list.components + corners);
  });
  return { rows: cells.length, places, numbers };
}
