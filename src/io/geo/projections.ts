import { CaseError, quote } from '../../base/errors.js';
import type { Lattice } from '../../mesh/formulas/file-contents.js';
import type { Grid } from '../../mesh/grid/grid.js';
import { LONGITUDE_LATITUDE, type Georeference, type ReferenceSystem } from '../../mesh/grid/reference-system.js';
import type * as Geodesy from './geodesy.js';
import { isWkt, systemOfWkt } from './prj.js';

/** Lengths on a map may be this far from true. */
export const MOST_DISTORTION = 0.03;

let loaded: typeof Geodesy | undefined;

/** Reading a case cannot wait, so this comes first if the case or a file of it may name a reference system. */
export async function loadGeodesy(): Promise<void> {
  loaded ??= await import('./geodesy.js');
}

export function geodesy(): typeof Geodesy {
  if (!loaded) throw new Error('A case with a reference system goes through attachFiles before it is read.');
  return loaded;
}

/** A case's `crs`. Undefined for "local": coordinates that are no place on the Earth. */
export function readSystem(crs: string | number): ReferenceSystem | undefined {
  if (crs === 'local') return undefined;
  if (isWkt(String(crs))) return systemOfWkt(String(crs));
  const code = /^(?:epsg:)?(\d{4,5})$/i.exec(String(crs))?.[1];
  const system = code && geodesy().systemOfCode(Number(code));
  if (system) return system;
  const remedy = 'Give a code such as "EPSG:32633", well-known text, or "local".';
  throw new CaseError([], `the crs ${quote(String(crs))} is not known. ${remedy}`);
}

export function couldBeDegrees({ bounds: [x, y = [0, 0]], lines }: Lattice): boolean {
  const margins = [x, y].map(([low], axis) => (lines[axis]?.[0] ?? 0) - low + 1e-6);
  return x[0] >= -360 - margins[0] && x[1] <= 360 + margins[0] && Math.max(-y[0], y[1]) <= 90 + margins[1];
}

/** That of `crs`, or else the file's own. Some writers call every raster geographic, which its numbers can belie. */
export function systemOf(lattice: Lattice, crs?: string | number): ReferenceSystem | undefined {
  const system = crs === undefined ? lattice.reference : readSystem(crs);
  if (!system?.isGeographic || couldBeDegrees(lattice)) return system;
  if (crs === undefined) return undefined;
  throw new CaseError([], 'its coordinates are too large for longitudes and latitudes. Correct "crs".');
}

export function georeferenceOf({ georeference, sphere }: Grid): Georeference | undefined {
  return georeference ?? (sphere && { system: LONGITUDE_LATITUDE, scale: 1 });
}

export function middleOf(bounds: Lattice['bounds']): number[] {
  return bounds.map(([low, high]) => (low + high) / 2);
}

/** The corners and the middle of a box. */
export function landmarksOf(bounds: Lattice['bounds']): number[][] {
  return [middleOf(bounds), ...bounds[0].flatMap((x) => bounds[1].map((y) => [x, y]))];
}

/** Where a grid's points lie in a raster. */
export interface Placing {
  readonly toRaster: Geodesy.Transform;
  /** If the axes of the two are parallel: the raster's units in one of the grid's. */
  readonly scale?: number;
}

/** A grid that is on no map takes every raster's coordinates as they are. */
export function placingOf(lattice: Lattice, grid: Grid, crs?: string | number): Placing {
  const [own, system] = [georeferenceOf(grid), systemOf(lattice, crs)];
  if (!own || !system || lattice.lines.length !== 2) return { toRaster: (position) => [...position], scale: 1 };
  const middle = middleOf(lattice.bounds);
  const isParallel = (own.system.isGeographic && system.isGeographic) || geodesy().areAlike(system, own.system, middle);
  const project = isParallel ? undefined : geodesy().transformBetween(own.system, system);
  return {
    scale: isParallel ? own.scale : undefined,
    toRaster(position) {
      const onMap = position.map((coordinate) => coordinate * own.scale);
      const placed = project?.(onMap) ?? onMap;
      if (system.isGeographic) placed[0] -= 360 * Math.round((placed[0] - middle[0]) / 360);
      return placed;
    },
  };
}
