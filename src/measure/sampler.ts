import type { Lattice, Share } from '../bodies/lattice.js';
import type { Point } from '../equations/equation.js';
import { evaluateRuns } from '../expression/evaluate.js';
import { ORIGIN, type Storage } from '../expression/node.js';
import { STEP_TIME, type Scalar } from '../expression/scalar.js';
import type { Layout } from '../grid/layout.js';
import { remember } from '../lists.js';
import type { State } from '../operators/field.js';
import { fieldIn } from '../plan/kernel.js';
import type { Space } from '../plan/space.js';
import type { FloatArray, Precision } from '../precision.js';

export type Quantities = ReadonlyMap<string, (state: State, point: Point) => Scalar>;
export type Samples = Record<string, Float64Array>;

/** A run at one moment, as far as measurements need it. */
export interface Source {
  readonly space: Space;
  readonly lattice: Lattice;
  readonly coefficients: FloatArray;
  readonly precision: Precision;
  readonly time: number;
  readValues(indices: Uint32Array): Promise<FloatArray>;
}

/** Values between cell centres, for which only the cells that have a share in them are read. */
export class Sampler {
  private readonly places: Uint32Array;
  private readonly terms: (readonly (readonly [slot: number, weight: number])[])[];

  constructor(points: readonly (readonly Pick<Share, 'place' | 'weight'>[])[]) {
    const slots = new Map<number, number>();
    this.terms = points.map((shares) =>
      shares.map(({ place, weight }) => [remember(slots, place, () => slots.size), weight]),
    );
    this.places = Uint32Array.from(slots.keys());
  }

  async sample(source: Source, quantities: Quantities): Promise<Samples> {
    const inCells = await this.inCells(source, quantities);
    const interpolate = (values: Float64Array): Float64Array =>
      Float64Array.from(this.terms, (terms) => terms.reduce((sum, [slot, weight]) => sum + weight * values[slot], 0));
    return Object.fromEntries([...quantities.keys()].map((name, place) => [name, interpolate(inCells[place])]));
  }

  /** The cells are laid out as a row of a grid of their own, which the evaluator of output fields can go through. */
  private async inCells(source: Source, quantities: Quantities): Promise<Float64Array[]> {
    const { space, lattice, precision, time } = source;
    const { places } = this;
    const count = places.length;
    const results = [...quantities].map(() => new Float64Array(count));
    if (count === 0) return results;
    const columns = ({ components }: Storage, value: (component: number, place: number) => number): Float64Array =>
      new Float64Array(components * count).map((_, index) => value(Math.floor(index / count), places[index % count]));
    const indexOf = (component: number, place: number): number => component * lattice.layout.plane + place;

    const [state, position] = [{ components: space.equation.conserved.length }, { components: space.axes.length }];
    const coefficients = { components: space.equation.coefficients.length };
    const arrays = new Map<Storage, FloatArray>([
      [state, await source.readValues(Uint32Array.from(columns(state, indexOf)))],
      [position, columns(position, (axis, place) => lattice.centre(axis, lattice.cellAt(place)[axis]))],
      [coefficients, columns(coefficients, (component, place) => source.coefficients[indexOf(component, place)])],
    ]);
    const point = { position: fieldIn(position).values, time: STEP_TIME, coefficients: fieldIn(coefficients).values };
    const roots = [...quantities.values()].map((quantity) => quantity(fieldIn(state).values, point));
    const interior = { start: ORIGIN, size: [count, 1, 1] as const };
    const layout: Layout = { interior, halo: ORIGIN, strides: [1, count, count], plane: count, origin: 0 };
    evaluateRuns(roots, interior, { layout, arrays, time, precision }, (rows, [first], length) =>
      rows.forEach((row, place) => results[place].set(row.subarray(0, length), first)),
    );
    return results;
  }
}
