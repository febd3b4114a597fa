import type { Offset } from '../../ir/expression/node.js';
import {
  gripAt,
  inner,
  moved,
  norm,
  normalAt,
  unit,
  vectorOf,
  type Grip,
  type Shape,
  type Vector,
} from '../shapes/shape.js';
import type { Share } from './lattice.js';
import { isSolid, type Placement } from './placement.js';

/** A cell that takes its state from fluid cells, by the wall's rule. */
export interface GhostCell {
  readonly place: number;
  readonly shares: readonly Pick<Share, 'place' | 'weight'>[];
  readonly normal: Vector;
  readonly ratio: number;
  readonly grip?: Grip;
}

/** The wall near a ghost cell: its normal, and how deep the cell lies under it. */
interface Wall {
  readonly normal: Vector;
  readonly depth: number;
}

/** The part of a cell's width over which normals are differenced, and within which a point is on the surface. */
const FINE = 1e-3;

/** The nearest point of a shape's surface, and the normal there. An approximate distance is iterated. */
export function footOf(shape: Shape, from: Vector, width: number, dimensions: number): [Vector, Vector] | undefined {
  let [point, distance] = [from, shape.distance(...from)];
  for (let tries = shape.isRough ? 5 : 1; tries > 0; tries--) {
    const normal = normalAt(shape, point, FINE * width, dimensions);
    if (!normal) return undefined;
    point = moved(point, normal, -distance);
    distance = shape.distance(...point);
    if (Math.abs(distance) < FINE * width) return [point, normal];
  }
  return undefined;
}

/** The fluid cells within the halo's reach of a cell. With `one`, the search ends at the first. */
export function fluidNear(placement: Placement, [i, j, k]: Offset, one: boolean): Offset[] {
  const { lattice } = placement;
  const [a, b, c] = lattice.layout.halo;
  const found: Offset[] = [];
  for (let z = k - c; z <= k + c; z++) {
    for (let y = j - b; y <= j + b; y++) {
      for (let x = i - a; x <= i + a; x++) {
        const place = lattice.placeOf(x, y, z);
        if (place >= 0 && !isSolid(placement, place) && found.push([x, y, z]) && one) return found;
      }
    }
  }
  return found;
}

/** The wall at the nearest point of the cell's own body, unless that is buried in another or lies off the grid. */
function ownWall({ lattice, shapes }: Placement, body: number, centre: Vector, width: number): Wall | undefined {
  const [foot, normal] = footOf(shapes[body], centre, width, lattice.dimensions) ?? [];
  if (!foot || !normal) return undefined;
  const outside = moved(foot, normal, 10 * FINE * width);
  if (!lattice.contains(outside) || shapes.some(({ distance }) => distance(...outside) < 0)) return undefined;
  return { normal, depth: inner(foot, normal) - inner(centre, normal) };
}

/** The fallback: the wall's mean normal from the nearest fluid cells. Ties all count, which keeps symmetries. */
function wallFromFluid(placement: Placement, cell: Offset, body: number, width: number): Wall & { shares: Share[] } {
  const { lattice, shapes } = placement;
  const centre = lattice.centreOf(cell);
  const around = fluidNear(placement, cell, false).map((other) => {
    const position = lattice.centreOf(other);
    const away = moved(position, centre, -1);
    return { place: lattice.placeOf(...other), position, away, length: norm(...away) };
  });
  const least = Math.min(...around.map(({ length }) => length));
  const nearest = around.filter(({ length }) => length < least + FINE * width);
  const views = nearest.map(({ position, away }) => {
    const [foot, normal] = footOf(shapes[body], position, width, lattice.dimensions) ?? [];
    if (foot && normal && inner(normal, away) > 0) return { foot, normal };
    return { foot: moved(centre, away, 0.5), normal: unit(away) as Vector };
  });
  const mean = unit(views.reduce<Vector>((total, { normal }) => moved(total, normal, 1), [0, 0, 0]));
  const normal = mean ?? views[0].normal;
  const depths = views.map(({ foot }) => inner(foot, normal) - inner(centre, normal));
  return {
    normal,
    depth: Math.max(0, depths.reduce((a, b) => a + b) / depths.length),
    shares: nearest.slice(0, 2 ** lattice.dimensions).map((each, _, { length }) => ({ ...each, weight: 1 / length })),
  };
}

/** Interpolation from the fluid cells round a point alone, or nothing if there are none. */
export function fluidSharesAt(placement: Placement, point: Vector): Share[] | undefined {
  const shares = placement.lattice.sharesAt(point).filter(({ place }) => !isSolid(placement, place));
  const total = shares.reduce((sum, { weight }) => sum + weight, 0);
  return total > 0 ? shares.map((share) => ({ ...share, weight: share.weight / total })) : undefined;
}

/** How far the cells of an interpolation lie from a point, on average, along a direction. */
export function meanHeight(shares: readonly Share[], point: Vector, direction: Vector): number {
  return shares.reduce(
    (sum, { position, weight }) => sum + weight * inner(position, direction),
    -inner(point, direction),
  );
}

/**
 * The cells in bodies that the stencils of fluid cells reach, each with its image across the wall (Abarbanel 1977).
 * Images use fluid cells only, so ghost cells do not wait for each other. A cell lies within a halo's diagonal of
 * the wall, so its image's cells lie within twice that, and one cell more.
 */
export function ghostCellsOf(placement: Placement): GhostCell[] {
  const { lattice } = placement;
  return [...placement.rim].flatMap(([place, body]): GhostCell[] => {
    const cell = lattice.cellAt(place);
    if (fluidNear(placement, cell, true).length === 0) return [];
    const centre = lattice.centreOf(cell);
    const widths = lattice.widthsOf(cell);
    const width = Math.min(...widths.slice(0, lattice.dimensions));
    const deepest = norm(...vectorOf((axis) => lattice.layout.halo[axis] * lattice.widest[axis]));
    const imageOf = (wall: Wall | undefined): Share[] | undefined =>
      wall && wall.depth <= deepest ? fluidSharesAt(placement, moved(centre, wall.normal, 2 * wall.depth)) : undefined;

    let wall = ownWall(placement, body, centre, width);
    let shares = imageOf(wall);
    if (!wall || !shares) {
      const seen = wallFromFluid(placement, cell, body, width);
      [wall, shares] = [seen, imageOf(seen) ?? seen.shares];
    }
    const height = meanHeight(shares, centre, wall.normal) - wall.depth;
    const { surface } = placement.shapes[body];
    const grip = surface && gripAt(surface, moved(centre, wall.normal, wall.depth), wall.normal);
    return [{ place, shares, normal: wall.normal, ratio: height > wall.depth ? wall.depth / height : 1, grip }];
  });
}
