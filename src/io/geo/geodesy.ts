/** What the libraries make of a reference system. This module is large: `projections.ts` loads it on demand. */
import * as geoKeyTable from 'geotiff-geokeys-to-proj4';
import proj4 from 'proj4';
import { CaseError } from '../../base/errors.js';
import { LONGITUDE_LATITUDE, type ReferenceSystem } from '../../mesh/grid/reference-system.js';
import { heightUnitOfWkt } from './prj.js';

export type Transform = (position: readonly number[]) => number[];

interface Projection {
  /** The semi-major axis. */
  readonly a: number;
  readonly datum: { readonly datum_params?: readonly number[] };
}

/** What is known of a system. Without a `definition`, it can be neither projected nor compared. */
interface Resolved {
  readonly definition?: string;
  readonly projection?: Projection;
  /** In metres. */
  readonly unit?: number;
  readonly heightUnit?: number;
}

// The package's own declarations do not resolve under Node's rules for modules.
const { toProj4 } = geoKeyTable as unknown as {
  toProj4(keys: object): {
    proj4: string;
    isGCS: boolean;
    errors: object;
    conversionParameters: Record<'x' | 'z', number>;
  };
};

const WGS84 = { radius: 6378137, eccentricitySquared: 0.00669437999014 };
const FIRST_VERTICAL_KEY = 4096;

function projectionOf(definition: string): Projection | undefined {
  try {
    return new proj4.Proj(definition) as unknown as Projection;
  } catch {
    return undefined;
  }
}

function fromKeys({ isGeographic, epsg, geoKeys = [] }: ReferenceSystem): Resolved {
  const named = (isVertical: boolean): object =>
    Object.fromEntries(
      geoKeys
        .filter(({ id }) => id >= FIRST_VERTICAL_KEY === isVertical)
        .map(({ name, value }) => [name, typeof value === 'object' && value.length === 1 ? value[0] : value]),
    );
  const code = epsg && { [isGeographic ? 'GeographicTypeGeoKey' : 'ProjectedCSTypeGeoKey']: epsg };
  const keys = { GTModelTypeGeoKey: isGeographic ? 2 : 1, ...code, ...named(false) };
  const { proj4: text, isGCS, errors, conversionParameters } = toProj4(keys);
  const hasHeights = Object.keys(named(true)).some((name) => /Type|Units/.test(name));
  const heightUnit = hasHeights ? toProj4({ ...keys, ...named(true) }).conversionParameters.z : undefined;
  const isKnown = isGCS === isGeographic && Object.keys(errors).every((name) => name === 'bothGCSAndPCSAreSet');
  if (isGeographic) return { definition: isKnown ? text : undefined, heightUnit };
  const ofCode = isKnown ? Number(/\+to_meter=(\S+)/.exec(text)?.[1] ?? 1) : undefined;
  const unit = 'ProjLinearUnitsGeoKey' in keys ? conversionParameters.x : ofCode;
  const definition = isKnown ? `${text.replace(/\+to_meter=\S+/, '')} +to_meter=${unit}` : undefined;
  return { definition, unit, heightUnit };
}

const resolutions = new WeakMap<ReferenceSystem, Resolved>();

export function resolve(system: ReferenceSystem): Resolved {
  if (resolutions.has(system)) return resolutions.get(system) as Resolved;
  const { wkt, epsg, geoKeys, isGeographic } = system;
  const isText = wkt !== undefined && /\b(PROJ|GEO[GD])CR?S\[/.test(wkt) && projectionOf(wkt) !== undefined;
  // Longitudes and latitudes that say no more are those of GPS.
  const keyed = epsg || geoKeys ? fromKeys(system) : isGeographic ? fromKeys(LONGITUDE_LATITUDE) : {};
  const definition = isText ? wkt : keyed.definition;
  const projection = definition === undefined ? undefined : projectionOf(definition);
  const resolved = {
    definition: projection && definition,
    projection,
    unit: system.unit ?? keyed.unit,
    heightUnit: keyed.heightUnit ?? heightUnitOfWkt(wkt ?? ''),
  };
  resolutions.set(system, resolved);
  return resolved;
}

/** The library of codes keeps geographic and projected systems in one list. */
export function systemOfCode(epsg: number): ReferenceSystem | undefined {
  const { isGCS, errors } = toProj4({ GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: epsg });
  return Object.keys(errors).length > 0 ? undefined : { isGeographic: isGCS, epsg };
}

export function nameOf({ epsg, wkt, isGeographic }: ReferenceSystem): string {
  if (epsg) return `EPSG:${epsg}`;
  const name = /"([\w /().+-]{1,60})"/.exec(wkt ?? '')?.[1];
  return name ? `"${name}"` : isGeographic ? 'longitude and latitude' : 'a system with no name';
}

/** Datums on other ellipsoids lie up to hundreds of metres apart, so the shift between them must be known. */
function areTied(first: Projection, second: Projection): boolean {
  const isTiedToGps = ({ a, datum }: Projection): boolean =>
    Math.abs(a - WGS84.radius) < 1 || datum.datum_params !== undefined;
  return Math.abs(first.a - second.a) < 1 || (isTiedToGps(first) && isTiedToGps(second));
}

/** The libraries' own transform, which leaves out a shift of datum that it does not know. NaN where it fails. */
function roughTransform(from: ReferenceSystem, to: ReferenceSystem): Transform | undefined {
  const [source, target] = [from, to].map((system) => resolve(system).definition);
  if (!source || !target) return undefined;
  const { forward } = proj4(source, target);
  return ([x, y]) => {
    try {
      return forward([x, y]) ?? [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  };
}

export function transformBetween(from: ReferenceSystem, to: ReferenceSystem): Transform {
  const [first, second] = [from, to].map((system) => resolve(system).projection);
  const transform = roughTransform(from, to);
  if (transform && first && second && areTied(first, second)) return transform;
  const cause = transform ? 'the shift between their datums is not known' : 'one of the two is not understood';
  throw new CaseError([], `${nameOf(to)} and ${nameOf(from)} meet here, and ${cause}. Project the file with gdalwarp.`);
}

/** Whether a point has the same coordinates in both, to a centimetre. Where one is not understood, units decide. */
export function areAlike(first: ReferenceSystem, second: ReferenceSystem, point: readonly number[]): boolean {
  if (first.isGeographic !== second.isGeographic) return false;
  const moved = roughTransform(first, second)?.(point);
  const [one, other] = [first, second].map(resolve);
  if (moved && one.projection && other.projection && moved.every(Number.isFinite)) {
    const isNear = Math.hypot(moved[0] - point[0], moved[1] - point[1]) < (first.isGeographic ? 1e-7 : 0.01);
    return isNear && Math.abs(one.projection.a - other.projection.a) < 1;
  }
  const differ = (key: 'epsg' | 'wkt'): boolean => Boolean(first[key] && second[key]) && first[key] !== second[key];
  return !differ('epsg') && !differ('wkt') && Math.abs((one.unit ?? 1) / (other.unit ?? 1) - 1) < 1e-9;
}

/** The longitude and latitude of a point, within a shift of datum. */
export function roughlyWhere(system: ReferenceSystem, point: readonly number[]): number[] {
  return system.isGeographic ? [...point] : (roughTransform(system, LONGITUDE_LATITUDE)?.(point) ?? [NaN, NaN]);
}

/** The largest relative error of a map's lengths, at some of its points. 0 if the system is not understood. */
export function distortionOf(system: ReferenceSystem, points: readonly (readonly number[])[]): number {
  const { radius, eccentricitySquared } = WGS84;
  const errors = points.flatMap((point) =>
    [0, 1].map((axis) => {
      const ends = [point, point.with(axis, point[axis] + 1 / (resolve(system).unit ?? 1))];
      const [from, to] = ends.map((end) => roughlyWhere(system, end).map((degrees) => (degrees * Math.PI) / 180));
      const flattening = 1 - eccentricitySquared * Math.sin(from[1]) ** 2;
      const east = (Math.sin(to[0] - from[0]) * Math.cos(from[1])) / flattening ** 0.5;
      const north = ((to[1] - from[1]) * (1 - eccentricitySquared)) / flattening ** 1.5;
      return Math.abs(1 / (radius * Math.hypot(east, north)) - 1);
    }),
  );
  return Math.max(0, ...errors.filter(Number.isFinite));
}
