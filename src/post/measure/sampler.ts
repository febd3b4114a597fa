import { remember } from '../../base/lists.js';
import { STEP_TIME, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { tabulate } from '../../ir/interpreter/tabulate.js';
import type { Share } from '../../mesh/immersed/lattice.js';
import type { Snapshot } from '../../numerics/immersed/snapshot.js';
import type { Point } from '../../physics/model/equation.js';
import { readAcross, type CellReader } from './across-ranks.js';

export type Quantities = ReadonlyMap<string, (state: State, point: Point) => Scalar>;
export type Samples = Record<string, Float64Array>;

/** Values between cell centres, for which only the cells that have a share in them are read. Ranks sample together. */
export class Sampler {
  private readonly places: readonly number[];
  private readonly terms: (readonly (readonly [slot: number, weight: number])[])[];

  constructor(points: readonly (readonly Pick<Share, 'place' | 'weight'>[])[]) {
    const slots = new Map<number, number>();
    this.terms = points.map((shares) =>
      shares.map(({ place, weight }) => [remember(slots, place, () => slots.size), weight]),
    );
    this.places = [...slots.keys()];
  }

  async sample(source: Snapshot, quantities: Quantities): Promise<Samples> {
    const inCells = await this.inCells(source, quantities);
    const interpolate = (values: Float64Array): Float64Array =>
      Float64Array.from(this.terms, (terms) => terms.reduce((sum, [slot, weight]) => sum + weight * values[slot], 0));
    return Object.fromEntries([...quantities.keys()].map((name, place) => [name, interpolate(inCells[place])]));
  }

  private async inCells({ space, lattice, ...source }: Snapshot, quantities: Quantities): Promise<Float64Array[]> {
    const { equation, axes } = space;
    const { places } = this;
    const { subdomain } = lattice;
    const { plane } = subdomain?.layout ?? lattice.layout;
    const read: CellReader = async (own) => {
      const held = own.map((place) => lattice.heldAt(place));
      const indices = equation.conserved.flatMap((_, component) => held.map((place) => component * plane + place));
      const values = Float64Array.from(own.length > 0 ? await source.readValues(Uint32Array.from(indices)) : []);
      return equation.conserved.map((_, component) =>
        values.subarray(component * own.length, (component + 1) * own.length),
      );
    };
    const state = await (subdomain ? readAcross(subdomain, places, read) : read(places));
    if (places.length === 0) return [...quantities].map(() => new Float64Array());
    const columns = [
      ...state,
      ...axes.map((axis) => Float64Array.from(places, (place) => lattice.centre(axis, lattice.cellAt(place)[axis]))),
      ...equation.coefficients.map((_, component) =>
        Float64Array.from(places, (place) => source.coefficients[component * plane + lattice.heldAt(place)]),
      ),
    ];
    const build = (variables: State): State => {
      const rest = [...variables];
      const [state, position] = [rest.splice(0, equation.conserved.length), rest.splice(0, axes.length)];
      return [...quantities.values()].map((quantity) =>
        quantity(state, { position, time: STEP_TIME, coefficients: rest }),
      );
    };
    return tabulate(columns, build, source.time);
  }
}
