import { CaseError, type Path } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { formats, type FloatArray, type Precision } from '../../base/precision.js';
import type { Run } from '../../ir/plan/rows.js';
import { covers } from '../../ir/runtime/subdomain.js';
import { norm, unionOf, vectorOf, type Shape, type Vector } from '../shapes/shape.js';
import type { Lattice } from './lattice.js';
import { survey, type Block } from './survey.js';
import { fitToGrid } from './thinness.js';

/** Bodies on a grid. */
export interface Placement {
  readonly lattice: Lattice;
  /** As the grid holds them: repeated across periodic sides, and thickened where they would be missed. */
  readonly shapes: readonly Shape[];
  /** The signed distance to the nearest body, cut off at a few cells, as a plane of this process's arrays. */
  readonly distance: FloatArray;
  /** This process's solid cells near a surface, in order of place, each with the index of its body. */
  readonly rim: ReadonlyMap<number, number>;
  readonly warnings: readonly string[];
}

export function distanceAt({ distance, lattice }: Placement, place: number): number {
  return distance[lattice.heldAt(place)];
}

export function isSolid(placement: Placement, place: number): boolean {
  return distanceAt(placement, place) < 0;
}

/** The shape, and those of its copies a period away that reach the grid. */
function repeated(shape: Shape, lattice: Lattice, band: number): Shape {
  const { periods } = lattice;
  if (shape.isRough || !periods.some(Boolean)) return shape;
  const shifts = range(27)
    .map((code) => vectorOf((axis) => (Math.floor(code / 3 ** axis) % 3) - 1))
    .filter((turns) => turns.some(Boolean) && turns.every((turn, axis) => !turn || periods[axis]));
  const copyAt = ([a, b, c]: Vector): Shape => ({
    distance: (x, y, z) => shape.distance(x + a * periods[0], y + b * periods[1], z + c * periods[2]),
  });
  const copies = shifts.map(copyAt).filter((copy) => survey(copy, lattice, band).places.length > 0);
  return { ...shape, ...unionOf([shape, ...copies]) };
}

function fillBlock(distance: FloatArray, lattice: Lattice, held: Run, [first, end]: Block, value: number): void {
  for (let k = first[2]; k < end[2]; k++) {
    for (let j = first[1]; j < end[1]; j++) {
      const start = lattice.placeOf(first[0], j, k) - held.source;
      const [from, to] = [Math.max(0, start), Math.min(held.length, start + end[0] - first[0])];
      if (from < to) distance.fill(value, held.target + from, held.target + to);
    }
  }
}

/** Ghost cells copy the cell a period away, or else the nearest cell. */
function fillHalo(distance: FloatArray, lattice: Lattice): void {
  const { halo, strides, plane, corner, interior } = lattice.subdomain?.layout ?? lattice.layout;
  lattice.cells.forEach((count, axis) => {
    // Along the axis of a decomposition, the subdomain already holds the rows a period away.
    if (lattice.periods[axis] && axis === lattice.subdomain?.cut.axis) return;
    const [layer, period] = [strides[axis], axis < 2 ? strides[axis + 1] : plane];
    const first = corner[axis] - halo[axis];
    for (const index of range(halo[axis]).flatMap((depth) => [
      first + depth,
      corner[axis] + interior.size[axis] + depth,
    ])) {
      const source = lattice.periods[axis] ? lattice.wrap(axis, index) : Math.max(0, Math.min(count - 1, index));
      const [to, from] = [index, source].map((each) => (each - first) * layer);
      for (let base = 0; base < plane; base += period) distance.copyWithin(base + to, base + from, base + from + layer);
    }
  });
}

/** Every process surveys the whole surface, so that all agree on what is too thin, and stores its own rows. */
export function placeBodies(given: readonly Shape[], lattice: Lattice, precision: Precision, path: Path): Placement {
  const { layout, widest, subdomain } = lattice;
  const runs = subdomain?.runs ?? [{ source: 0, target: 0, length: layout.plane }];
  const band = 1.01 * norm(...vectorOf((axis) => layout.halo[axis] * widest[axis]));
  const distance = new formats[precision].Array((subdomain?.layout ?? layout).plane).fill(band);
  const owners = new Map<number, number>();
  const warnings: string[] = [];
  const fitted = given.map((shape) => fitToGrid(repeated(shape, lattice, band), lattice, band));
  fitted.forEach(({ found: { places, distances, core }, note }, body) => {
    const isSeen = core.length > 0 || distances.some((value) => value < 0);
    const warning = isSeen ? note : 'it covers no cell. Look at its position and size, and at the grid.';
    if (warning) warnings.push(`bodies[${body}]: ${warning}`);
    for (const run of runs) {
      places.forEach((place, index) => {
        const held = place - run.source + run.target;
        if (!covers(run, place) || distances[index] >= distance[held]) return;
        distance[held] = Math.max(-band, distances[index]);
        if (distance[held] < 0 && lattice.owns(place)) owners.set(place, body);
      });
    }
  });
  for (const block of fitted.flatMap(({ found }) => found.core)) {
    for (const run of runs) fillBlock(distance, lattice, run, block, -band);
  }
  fillHalo(distance, lattice);
  const hasFluid = distance.some((value) => value >= 0);
  if (!(subdomain?.link.gather(hasFluid) ?? [hasFluid]).includes(true)) {
    throw new CaseError(
      path,
      'they fill the whole grid. Make them smaller; an expression is negative inside its body.',
    );
  }
  const rim = new Map([...owners].sort(([a], [b]) => a - b));
  return { lattice, shapes: fitted.map(({ shape }) => shape), distance, rim, warnings };
}
