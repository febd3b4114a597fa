import { describePosition } from '../grid/grid.js';
import { inner, moved, norm, normalAt, type Shape, type Vector } from '../shapes/shape.js';
import type { Lattice } from './lattice.js';
import { survey, type Survey } from './survey.js';

/** Every sharp edge is thin, so some surface may be under two cells thick, and fewer cells of it under half a cell. */
const TOLERATED_SHARE = 0.15;
const TOLERATED_CELLS = 16;
const TOLERATED_MISSES = 8;
/** How far a surface is moved out to make a wall of it, in cell widths. */
const GROWTHS = [0.5, 1, 1.5, 2];

interface Thinness {
  /** The part of the surface behind which there is no room for a ghost cell for each side. */
  readonly share: number;
  /** More of it is thin than a sharp edge or two would explain. */
  readonly leaks: boolean;
  readonly where?: Vector;
}

function thinnessOf(shape: Shape, { places, distances }: Survey, lattice: Lattice): Thinness {
  let [beside, thin, missed] = [0, 0, 0];
  let where: Vector | undefined;
  const nearest = norm(...lattice.widest);
  distances.forEach((distance, index) => {
    if (distance < 0 || distance > nearest) return;
    const cell = lattice.cellAt(places[index]);
    const [centre, widths] = [lattice.centreOf(cell), lattice.widthsOf(cell)];
    const normal = normalAt(shape, centre, 1e-3 * widths[0], lattice.dimensions);
    if (!normal) return;
    const width = inner(widths, [Math.abs(normal[0]), Math.abs(normal[1]), Math.abs(normal[2])]);
    if (distance > width) return;
    const isThrough = (cells: number): boolean => {
      const point = moved(centre, normal, -distance - cells * width);
      return lattice.contains(point) && shape.distance(...point) > 1e-3 * width;
    };
    beside++;
    if (!isThrough(1.99) && !isThrough(0.5)) return;
    thin++;
    missed += Number(isThrough(0.5));
    where ??= moved(centre, normal, -distance);
  });
  const edges = lattice.dimensions === 3 ? Math.sqrt(beside) / 2 : 1;
  const leaks = missed > TOLERATED_MISSES * edges || thin > Math.max(TOLERATED_SHARE * beside, TOLERATED_CELLS * edges);
  return { share: beside && thin / beside, leaks, where };
}

/** Thickens a shape that is mostly under two cells thick. `note` warns of that, or of thin parts that can leak. */
export function fitToGrid(
  given: Shape,
  lattice: Lattice,
  band: number,
): { shape: Shape; found: Survey; note?: string } {
  const own = { shape: given, found: survey(given, lattice, band) };
  const { share, leaks, where } = thinnessOf(given, own.found, lattice);
  if (!where || (share <= 0.5 && !leaks)) return own;
  const remedy = 'Use more cells, or a thicker body.';
  if (share <= 0.5) {
    const place = describePosition(where.slice(0, lattice.dimensions));
    return { ...own, note: `parts are thinner than two cells, as at ${place}, and flow can leak there. ${remedy}` };
  }
  const width = Math.max(...lattice.widthsOf(lattice.cellAt(lattice.sharesAt(where)[0].place)));
  for (let attempt = 0; ; attempt++) {
    const growth = GROWTHS[attempt];
    const shape = { ...given, distance: (x: number, y: number, z: number) => given.distance(x, y, z) - growth * width };
    const found = survey(shape, lattice, band);
    if (attempt < GROWTHS.length - 1 && thinnessOf(shape, found, lattice).where) continue;
    const change = `its surface was moved out by ${growth} cell widths to make it a wall`;
    return { shape, found, note: `it is thinner than two cells, so ${change}. ${remedy}` };
  }
}
