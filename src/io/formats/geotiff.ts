import { fromArrayBuffer, globals, type GeoTIFFImage } from 'geotiff';
import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import type { Lattice } from '../../mesh/formulas/file-contents.js';
import type { GeoKey } from '../../mesh/grid/reference-system.js';
import { isWkt, metresIn, systemOfWkt } from '../geo/prj.js';
import { rasterLattice, type PixelAxis } from './lattice.js';
import { MOST_VALUES } from './read-npy.js';

const PIXEL_IS_POINT = 2;
const [PROJECTED_MODEL, GEOGRAPHIC_MODEL] = [1, 2];
const USER_DEFINED = 32767;

async function axesOf(image: GeoTIFFImage): Promise<PixelAxis[]> {
  const [tie, scale, matrix] = await Promise.all(
    (['ModelTiepoint', 'ModelPixelScale', 'ModelTransformation'] as const).map(
      (tag) => image.fileDirectory.loadValue(tag) as Promise<ArrayLike<number> | undefined>,
    ),
  );
  if (matrix && (matrix[1] !== 0 || matrix[4] !== 0)) {
    throw new CaseError([], 'the raster is rotated. Turn it north up, as gdalwarp does.');
  }
  const steps = matrix ? [matrix[0], matrix[5]] : [scale?.[0] ?? NaN, -(scale?.[1] ?? NaN)];
  const origin = steps.map((step, axis) =>
    matrix ? matrix[3 + 4 * axis] : tie ? tie[3 + axis] - tie[axis] * step : NaN,
  );
  if (![...steps, ...origin].every(Number.isFinite) || steps.includes(0)) {
    throw new CaseError([], 'the TIFF does not say where its pixels lie. Export it as GeoTIFF.');
  }
  const toCentre = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  return [image.getWidth(), image.getHeight()].map((count, axis) => ({
    count,
    first: origin[axis] + toCentre * steps[axis],
    step: steps[axis],
  }));
}

async function geoKeysOf(image: GeoTIFFImage): Promise<GeoKey[]> {
  const directory = ((await image.fileDirectory.loadValue('GeoKeyDirectory')) ?? []) as ArrayLike<number>;
  const [named, names] = [image.getGeoKeys() ?? {}, globals.geoKeyNames] as Record<string, unknown>[];
  return range(directory[3] ?? 0).flatMap((row): GeoKey[] => {
    const [id, location] = [directory[4 * row + 4], directory[4 * row + 5]];
    const name = names[id] as string | undefined;
    if (!name) return [];
    const value = named[name] as number | string | Float64Array;
    if (typeof value === 'string' || location === 0) return [{ id, name, value: value as number | string }];
    return [{ id, name, value: typeof value === 'number' ? [value] : [...value] }];
  });
}

async function referenceOf(image: GeoTIFFImage): Promise<Lattice['reference']> {
  const [geoKeys, keys] = [await geoKeysOf(image), image.getGeoKeys() ?? {}];
  const text = /^ESRI PE String = (.*)/s.exec(String(keys.PCSCitationGeoKey))?.[1];
  const isProjected = keys.GTModelTypeGeoKey === PROJECTED_MODEL || keys.ProjectedCSTypeGeoKey !== undefined;
  const isGeographic = keys.GTModelTypeGeoKey === GEOGRAPHIC_MODEL || (!isProjected && !!keys.GeographicTypeGeoKey);
  const code = Number(isGeographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey);
  const epsg = code > 0 && code < USER_DEFINED ? code : undefined;
  if (text && isWkt(text) && !epsg) return { ...systemOfWkt(text), geoKeys };
  return isGeographic || isProjected || keys.ProjLinearUnitsGeoKey ? { isGeographic, epsg, geoKeys } : undefined;
}

async function latticeOf(image: GeoTIFFImage): Promise<Lattice> {
  const [x, y] = await axesOf(image);
  if (!(Math.max(x.count * y.count, image.getTileWidth() * image.getTileHeight()) <= MOST_VALUES)) {
    throw new CaseError([], `it has over ${MOST_VALUES} pixels. Crop it, or coarsen it.`);
  }
  if (image.getSamplesPerPixel() !== 1) {
    throw new CaseError([], `it has ${image.getSamplesPerPixel()} bands. Export the one that holds the values.`);
  }
  const [band] = await image.readRasters();
  const round = band instanceof Float32Array ? Math.fround : Number;
  const noData = round(image.getGDALNoData() ?? NaN);
  const { SCALE = 1, OFFSET = 0, UNITTYPE } = (await image.getGDALMetadata(0)) ?? {};
  const pixels = new Float64Array(band).map((value) =>
    value === noData ? NaN : value * Number(SCALE) + Number(OFFSET),
  );
  return { ...rasterLattice(x, y, pixels), reference: await referenceOf(image), heightUnit: metresIn(UNITTYPE) };
}

/** The first image of a GeoTIFF, in its own coordinates. */
export async function readGeoTiff(bytes: Uint8Array): Promise<Lattice> {
  try {
    return await latticeOf(await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage());
  } catch (error) {
    if (error instanceof CaseError) throw error;
    const cause = `the TIFF is damaged, or of a kind that is not read (${(error as Error)?.message ?? error})`;
    throw new CaseError([], `${cause}. Export it again, with deflate, LZW or no compression.`);
  }
}
