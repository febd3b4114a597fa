import { range } from '../../base/lists.js';
import { STEP_TIME } from '../../ir/expression/scalar.js';
import { tabulate } from '../../ir/interpreter/tabulate.js';
import type { Share } from '../../mesh/immersed/lattice.js';
import type { Snapshot } from '../../numerics/immersed/snapshot.js';
import { pointFields, primitiveNames } from '../../physics/model/fields.js';
import { Sampler, type Samples } from './sampler.js';

/** A cell counts as dry beside one that is this many times deeper, so that a film of rain is no lake. */
const DRY_RATIO = 16;

interface Cell {
  readonly weight: number;
  readonly bed: number;
  /** The depth, then the velocity. */
  readonly primitives: readonly number[];
}

function weighted(cells: readonly Cell[], value: (cell: Cell) => number): number {
  const total = cells.reduce((sum, { weight }) => sum + weight, 0);
  return cells.reduce((sum, cell) => sum + cell.weight * value(cell), 0) / total;
}

/**
 * The primitive variables between wet and dry cells, or undefined if they are all alike. The level of the wet cells runs
 * on until it meets the bed, as if a dry cell above it had a negative depth.
 */
function atShore(cells: readonly Cell[]): number[] | undefined {
  const depths = cells.map(({ primitives: [h] }) => h);
  const wet = cells.filter(({ primitives: [h] }) => h * DRY_RATIO > Math.max(...depths));
  if (wet.length === 0 || wet.length === cells.length) return undefined;
  const level = weighted(wet, ({ bed, primitives: [h] }) => bed + h);
  const depth = weighted(cells, (cell) =>
    Math.min(cell.primitives[0], wet.includes(cell) ? Infinity : level - cell.bed),
  );
  const film = Math.min(...depths);
  if (depth <= film) return [...cells[depths.indexOf(film)].primitives];
  return wet[0].primitives.map((_, place) => (place ? weighted(wet, ({ primitives }) => primitives[place]) : depth));
}

/** Mends, in place, the interpolated fields of shallow water at the points that lie at a shore. */
export async function mendShores(
  source: Snapshot,
  points: readonly (readonly Share[])[],
  samples: Samples,
): Promise<void> {
  const { equation } = source.space;
  const [fields, names] = [pointFields(equation), primitiveNames(equation)];
  const corners = points.flat().map(({ place }) => [{ place, weight: 1 }]);
  const inCells = await new Sampler(corners).sample(source, fields);
  let row = 0;
  const shores = points.flatMap((shares, point) => {
    const cells = shares.map(({ weight }): Cell => {
      const own = row++;
      return { weight, bed: inCells.bed[own], primitives: names.map((name) => inCells[name][own]) };
    });
    const primitives = atShore(cells);
    return primitives ? [{ point, values: [samples.bed[point], ...primitives] }] : [];
  });
  if (shores.length === 0) return;
  const ofWater = [...fields].filter(([name]) => !equation.coefficients.some((each) => each.name === name));
  const columns = range(1 + names.length).map((column) => Float64Array.from(shores, ({ values }) => values[column]));
  const mended = tabulate(columns, ([bed, ...primitives]) => {
    const point = { position: [], time: STEP_TIME, coefficients: [bed] };
    return ofWater.map(([, field]) => field(equation.toConserved(primitives), point));
  });
  ofWater.forEach(([name], field) =>
    shores.forEach(({ point }, place) => (samples[name][point] = mended[field][place])),
  );
}
