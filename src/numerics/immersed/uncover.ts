import { range } from '../../base/lists.js';
import { tabulate } from '../../ir/interpreter/tabulate.js';
import type { Patch } from '../../ir/runtime/engine.js';
import { isSolid, type Placement } from '../../mesh/immersed/placement.js';
import type { Snapshot } from './snapshot.js';

/**
 * The cells that a change of bodies lays bare, each with the nearest cell that was fluid before. That one
 * may itself be covered now, and still holds its state.
 */
function uncoveredCells(before: Placement, after: Placement): [place: number, source: number][] {
  const { lattice } = before;
  const neighboursOf = (place: number): number[] => {
    const [i, j, k] = lattice.cellAt(place);
    return [-1, 1]
      .flatMap((by) => [lattice.placeOf(i + by, j, k), lattice.placeOf(i, j + by, k), lattice.placeOf(i, j, k + by)])
      .filter((other) => other >= 0);
  };
  const bare = new Set<number>();
  const [nx, ny, nz] = lattice.cells;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let place = lattice.placeOf(0, j, k), end = place + nx; place < end; place++) {
        if (before.distance[place] < 0 && after.distance[place] >= 0) bare.add(place);
      }
    }
  }

  // A search outwards from the old fluid. A map's iterator also visits what is added on the way.
  const sources = new Map<number, number>();
  for (const place of before.rim.keys()) {
    const source = neighboursOf(place).find((other) => !isSolid(before, other));
    if (source !== undefined && isSolid(before, place)) sources.set(place, source);
  }
  const cells: [number, number][] = [];
  for (const [place, source] of sources) {
    if (cells.length === bare.size) break;
    if (bare.has(place)) cells.push([place, source]);
    for (const other of neighboursOf(place)) {
      if (isSolid(before, other) && !sources.has(other)) sources.set(other, source);
    }
  }
  return cells;
}

/** The states that fill the cells laid bare. They pass through the host, since a source may lie any number of slabs away. */
export async function refill(before: Placement, after: Placement, run: Snapshot): Promise<Patch> {
  const { equation } = run.space;
  const { plane } = before.lattice.layout;
  const cells = uncoveredCells(before, after);
  const [bare, sources] = [0, 1].map((end) => Uint32Array.from(cells, (cell) => cell[end]));
  const inState = (places: Uint32Array): Uint32Array =>
    new Uint32Array(equation.conserved.length * places.length).map(
      (_, item) => Math.floor(item / places.length) * plane + places[item % places.length],
    );
  const values = Float64Array.from(cells.length > 0 ? await run.readValues(inState(sources)) : []);
  const patch = { indices: inState(bare), values };
  const { levelled } = equation;
  if (!levelled || cells.length === 0) return patch;

  const states = equation.conserved.map((_, place) =>
    values.subarray(place * cells.length, (place + 1) * cells.length),
  );
  const { length } = equation.coefficients;
  const coefficients = [sources, bare].flatMap((places) =>
    range(length).map((component) => Float64Array.from(places, (place) => run.coefficients[component * plane + place])),
  );
  tabulate([...coefficients, ...states], (variables) => {
    const [from, to] = [variables.slice(0, length), variables.slice(length, 2 * length)];
    return equation.toConserved(levelled(equation.toPrimitive(variables.slice(2 * length)), from, to));
  }).forEach((column, place) => states[place].set(column));
  return patch;
}
