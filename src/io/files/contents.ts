import { CaseError } from '../../base/errors.js';
import type { FileContents } from '../../mesh/formulas/file-contents.js';
import { startsWith } from '../formats/bytes.js';
import { isEsriAscii, readEsriAscii } from '../formats/esri-ascii.js';
import { readAirfoil, readPolygon } from '../formats/outline.js';
import { decodeNpy, isNpy } from '../formats/read-npy.js';
import { readStl } from '../formats/stl.js';
import { readTable } from '../formats/table.js';
import { arraySampler, latticeSampler, tableSampler } from './field.js';
import { closedSurface } from './surface.js';
import { surfaceDistance } from './surface-distance.js';

/** What people give in place of a format that is read, by its first bytes. */
const OTHER_FORMATS = [
  ['PK\x03\x04', 'a zip archive, such as .npz or .xlsx. Save one array as npy, or the sheet as CSV.'],
  ['\x1f\x8b', 'compressed with gzip. Unpack it.'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV.'],
  ['\x89PNG', 'a picture. Give the numbers as npy, CSV, ESRI ASCII or GeoTIFF.'],
  ['\x89HDF', 'HDF5 or NetCDF. Save one array as npy.'],
] as const;

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** The bytes, and not the name, tell the format. */
export async function openContents(bytes: Uint8Array): Promise<FileContents> {
  if (bytes.length === 0) throw new CaseError([], 'it is empty. Save it again.');
  const other = OTHER_FORMATS.find(([magic]) => startsWith(bytes, magic));
  if (other) throw new CaseError([], `it is ${other[1]}`);
  const isTiff = ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].some((magic) => startsWith(bytes, magic));
  const tiff = isTiff ? await (await import('../formats/geotiff.js')).readGeoTiff(bytes) : undefined;
  const [array, raster, table] = [
    once(() => decodeNpy(bytes)),
    once(() => readEsriAscii(bytes)),
    once(() => readTable(bytes)),
  ];
  return {
    field(request) {
      if (!tiff && !isNpy(bytes) && !isEsriAscii(bytes)) return tableSampler(table(), request);
      if (request.column !== undefined) throw new CaseError([], 'only a table has columns. Remove "column".');
      return isNpy(bytes)
        ? arraySampler(array().data, array().shape, request)
        : latticeSampler(tiff ?? raster(), request);
    },
    polygon: once(() => readPolygon(bytes)),
    airfoil: once(() => readAirfoil(bytes)),
    solid: once(() => surfaceDistance(closedSurface(readStl(bytes)))),
  };
}
