/** A grid's place on the Earth, and its box and cells from a raster. */
import { CaseError, brief } from '../base/errors.js';
import { range } from '../base/lists.js';
import { MOST_DISTORTION, geodesy, landmarksOf, middleOf, readSystem, systemOf } from '../io/geo/projections.js';
import type { Lattice } from '../mesh/formulas/file-contents.js';
import type { Layer } from '../mesh/formulas/file-field.js';
import { LONGITUDE_LATITUDE, type Georeference, type ReferenceSystem } from '../mesh/grid/reference-system.js';

type Bounds = Lattice['bounds'];

export interface Extent {
  readonly bounds: Bounds;
  /** The width of a cell along each axis, unless the case says otherwise. */
  readonly spacings: readonly number[];
  readonly georeference?: Georeference;
}

const POINTS_TO_A_SIDE = 33;

/** A plane grid is in metres, whatever the unit of its map. */
function onMap(system: ReferenceSystem): Georeference {
  return { system, scale: system.isGeographic ? 1 : 1 / (geodesy().resolve(system).unit ?? 1) };
}

/** `grid.crs`. */
export function readGeoreference(crs: string | number | undefined, isSphere: boolean): Georeference | undefined {
  try {
    const system = crs === undefined ? undefined : readSystem(crs);
    if (!system || system.isGeographic === isSphere) return system && onMap(system);
    if (isSphere) throw new CaseError([], "a sphere's coordinates are longitude and latitude. Remove it.");
    throw new CaseError([], 'this is longitude and latitude, and the grid is plane. Give a projected system.');
  } catch (error) {
    throw error instanceof CaseError ? new CaseError(['grid', 'crs'], error.message) : error;
  }
}

/** The raster's own system if its lengths are true, and else the UTM zone of its middle. */
function planeFor(system: ReferenceSystem, bounds: Bounds): ReferenceSystem {
  if (!system.isGeographic && geodesy().distortionOf(system, landmarksOf(bounds)) <= MOST_DISTORTION) return system;
  const [longitude, latitude] = geodesy().roughlyWhere(system, middleOf(bounds));
  const zone = 1 + (Math.floor((longitude + 540) / 6) % 60);
  return { isGeographic: false, epsg: (latitude < 0 ? 32700 : 32600) + zone };
}

/** The largest upright box in a raster's outline on another map, and square cells as tall as its pixels, to two digits. */
function projectedExtent({ bounds, lines }: Lattice, from: ReferenceSystem, to: Georeference): Extent {
  const transform = geodesy().transformBetween(from, to.system);
  const place = (point: number[]): number[] => transform(point).map((coordinate) => coordinate / to.scale);
  const sideAlong = (axis: number, level: number): number[] =>
    range(POINTS_TO_A_SIDE).map((point) => {
      const [low, high] = bounds[1 - axis];
      const along = low + ((high - low) * point) / (POINTS_TO_A_SIDE - 1);
      return place(axis ? [along, level] : [level, along])[axis];
    });
  const [x, y] = middleOf(bounds);
  const [middle, above] = [y, y + (bounds[1][1] - bounds[1][0]) / lines[1].length].map((level) => place([x, level]));
  const spacing = Number(Math.hypot(above[0] - middle[0], above[1] - middle[1]).toPrecision(2));
  const inner = bounds.map(([low, high], axis): [number, number] => [
    spacing * Math.ceil(Math.max(...sideAlong(axis, low)) / spacing),
    spacing * Math.floor(Math.min(...sideAlong(axis, high)) / spacing),
  ]);
  if (inner.every(([low, high]) => low < high))
    return { bounds: inner, spacings: [spacing, spacing], georeference: to };
  const remedy = 'Give grid.crs and the corners in place of "extent", or use "geometry: sphere".';
  throw new CaseError([], `it holds no upright box in ${geodesy().nameOf(to.system)}. ${remedy}`);
}

function extentOf(lattice: Lattice, crs: string | number | undefined, isSphere: boolean, given?: Georeference): Extent {
  const system = systemOf(lattice, crs);
  const target = given ?? (system && onMap(isSphere ? LONGITUDE_LATITUDE : planeFor(system, lattice.bounds)));
  const isOwn =
    !system ||
    !target ||
    (isSphere ? system.isGeographic : geodesy().areAlike(system, target.system, middleOf(lattice.bounds)));
  if (!isOwn) return projectedExtent(lattice, system, target);
  const scale = (system && target?.scale) ?? 1;
  const bounds = lattice.bounds.map(([low, high]): [number, number] => [low / scale, high / scale]);
  const spacings = bounds.map(([low, high], axis) => (high - low) / lattice.lines[axis].length);
  if (isSphere) {
    // Points on the poles and on both sides of the date line reach beyond them.
    bounds[0][1] = Math.min(bounds[0][1], bounds[0][0] + 360);
    bounds[1] = [Math.max(-90, bounds[1][0]), Math.min(90, bounds[1][1])];
  }
  return { bounds, spacings, georeference: given ?? (system && onMap(system)) };
}

/** `grid.extent`. With a `spacing`, the box shrinks from its upper sides to a whole number of square cells. */
export function readExtent(source: Layer & { spacing?: number }, isSphere: boolean, given?: Georeference): Extent {
  const { file, spacing, crs, ...choice } = source;
  const extent = file.use(['grid', 'extent'], (contents) => {
    const lattice = contents.raster({ ...choice, dimensions: 2, key: 'bed' });
    if (lattice?.lines.length === 2) return extentOf(lattice, crs, isSphere, given);
    throw new CaseError([], 'it does not place its values along x and y. Give a raster, or grid.lower and grid.upper.');
  });
  if (spacing === undefined) return extent;
  const bounds = extent.bounds.map(([low, high]): [number, number] => {
    const cells = Math.floor((high - low) / spacing + 1e-6);
    if (cells > 0) return [low, low + cells * spacing];
    const remedy = `Make it less${extent.georeference ? '' : ', or if that is in degrees, give the file "crs: EPSG:4326"'}.`;
    throw new CaseError(['grid', 'extent', 'spacing'], `the raster is only ${brief(high - low)} across. ${remedy}`);
  });
  return { ...extent, bounds, spacings: [spacing, spacing] };
}
