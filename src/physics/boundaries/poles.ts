import { select, sum } from '../../ir/expression/functions.js';
import { along } from '../../ir/expression/node.js';
import { leaf, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Grid } from '../../mesh/grid/grid.js';
import type { Roles } from '../model/equation.js';
import { negateWhere } from '../model/variables.js';
import type { Boundary } from './boundary.js';

/** The value half-way between the middle two of six, to sixth order. */
const MIDWAY = [3, -25, 150, 150, -25, 3].map((weight) => weight / 256);

/** The value so many cells further east, round a periodic row of them. Its own ghost cells are filled later. */
function eastOf(value: Scalar, distance: number, cells: number): Scalar {
  const ahead = ((distance % cells) + cells) % cells;
  if (ahead === 0) return value;
  const fits = leaf({ kind: 'index', axis: 0 }).below(cells - ahead);
  return select(fits, value.shifted(along(0, ahead)), value.shifted(along(0, ahead - cells)));
}

/** A meridian goes on over the pole as the opposite one, where east and north are both turned round. */
export function pole({ cells: [cells] }: Grid, sectors: number, { vectors }: Roles): Boundary {
  const halfTurn = (cells * sectors) / 2;
  const opposite = (values: State): State =>
    values.map((value) =>
      Number.isInteger(halfTurn)
        ? eastOf(value, halfTurn, cells)
        : sum(MIDWAY.map((weight, place) => eastOf(value, halfTurn - 2.5 + place, cells).times(weight))),
    );
  return {
    kind: 'mirror',
    opposite,
    state: ({ inside, layer }) => negateWhere(opposite(inside(layer)), (place) => vectors.flat().includes(place)),
  };
}
