import { ORIGIN, offsetOf, type Offset } from '../expression/node.js';

/** A box of cells; ghost cells have indices below 0 or past the last cell. */
export interface Region {
  readonly start: Offset;
  readonly size: Offset;
}

/** How a storage lies in memory: one plane per component, x fastest, with ghost cells round the grid. */
export interface Layout {
  readonly interior: Region;
  readonly halo: Offset;
  readonly strides: Offset;
  /** Numbers in one component's plane. */
  readonly plane: number;
  /** The place of cell (0, 0, 0) in a plane. */
  readonly origin: number;
  /** In a slab, the grid's index of that cell. Regions and places count from it; `index` leaves count in the grid. */
  readonly corner: Offset;
}

export function interiorOf({ cells }: { readonly cells: readonly number[] }): Region {
  return { start: ORIGIN, size: offsetOf((axis) => cells[axis] ?? 1) };
}

export function createLayout(grid: { readonly cells: readonly number[] }, halo: Offset): Layout {
  return layoutFor(interiorOf(grid).size, halo);
}

export function layoutFor(size: Offset, halo: Offset, corner = ORIGIN): Layout {
  const [nx, ny, nz] = offsetOf((axis) => size[axis] + 2 * halo[axis]);
  const strides: Offset = [1, nx, nx * ny];
  const origin = halo[0] + halo[1] * nx + halo[2] * nx * ny;
  return { interior: { start: ORIGIN, size }, halo, strides, plane: nx * ny * nz, origin, corner };
}

/** How far a component's value at an offset lies from the current cell's first component. */
export function displacement({ strides, plane }: Layout, component: number, offset: Offset): number {
  return component * plane + offset[0] + offset[1] * strides[1] + offset[2] * strides[2];
}

export function cellAt({ strides, halo }: Layout, place: number): Offset {
  return offsetOf((axis) => Math.floor((axis < 2 ? place % strides[axis + 1] : place) / strides[axis]) - halo[axis]);
}
