import { CaseError } from '../../base/errors.js';
import { remember } from '../../base/lists.js';
import type { FileContents, Lattice, LayerChoice } from '../../mesh/formulas/file-contents.js';
import { readAirfoil } from '../formats/airfoil.js';
import { startsWith } from '../formats/bytes.js';
import { isEsriAscii, readEsriAscii } from '../formats/esri-ascii.js';
import type { BareArray } from '../formats/netcdf/conventions.js';
import { readPolygon } from '../formats/outline.js';
import { readPlot3d } from '../formats/plot3d.js';
import { decodeNpy, isNpy } from '../formats/read-npy.js';
import { readStl } from '../formats/stl.js';
import { readTable } from '../formats/table.js';
import { decodeText } from '../formats/text.js';
import { readPrj } from '../geo/prj.js';
import { loadGeodesy } from '../geo/projections.js';
import { arraySampler, latticeSampler } from './field.js';
import { closedSurface } from './surface.js';
import { surfaceDistance } from './surface-distance.js';
import { tableRaster, tableSampler } from './table-field.js';
import { tableSeries } from './table-series.js';

/** What people give in place of a format that is read, by its first bytes. */
const OTHER_FORMATS = [
  ['PK\x03\x04', 'a zip archive, such as .npz or .xlsx. Save one array as npy, or the sheet as CSV.'],
  ['\x1f\x8b', 'compressed with gzip. Unpack it.'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV.'],
  ['\x89PNG', 'a picture. Give the numbers as npy, CSV, ESRI ASCII or GeoTIFF.'],
  ['\x0e\x03\x13\x01', 'HDF4. Convert it to NetCDF.'],
  ['GRIB\0', 'GRIB. Convert it to NetCDF.'],
  ['DSAA', 'a Surfer grid. Convert it to GeoTIFF, NetCDF or ESRI ASCII.'],
] as const;

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** A format that holds arrays, with or without coordinates. */
interface ArrayFormat {
  readonly name: string;
  readonly hasVariables?: boolean;
  readonly mayHaveSystem?: boolean;
  read(choice: LayerChoice): Lattice | BareArray;
}

async function openNetCdf(bytes: Uint8Array): Promise<ArrayFormat> {
  const { readVariable } = await import('../formats/netcdf/conventions.js');
  const file = startsWith(bytes, 'CDF')
    ? (await import('../formats/netcdf/classic.js')).openClassic(bytes)
    : await (await import('../formats/netcdf/hdf5.js')).openHdf5(bytes);
  const readings = new Map<string, Lattice | BareArray>();
  const read: ArrayFormat['read'] = (choice) =>
    remember(readings, JSON.stringify([choice.variable ?? [choice.key], choice.index, choice.dimensions]), () =>
      file((variables) => readVariable(variables, choice)),
    );
  return { name: 'NetCDF', hasVariables: true, mayHaveSystem: true, read };
}

/** Gives the file beside another with this extension, if there is one. */
type CompanionReader = (extension: string) => Promise<Uint8Array | undefined>;

async function openEsriAscii(bytes: Uint8Array, readCompanion?: CompanionReader): Promise<ArrayFormat> {
  const prj = await readCompanion?.('prj');
  const reference = prj?.length ? readPrj(decodeText(prj)) : undefined;
  const read = once(() => ({ ...readEsriAscii(bytes), reference }));
  return { name: 'a raster', mayHaveSystem: reference !== undefined, read };
}

/** The libraries of a format load only for a file of it. */
async function openArrays(bytes: Uint8Array, readCompanion?: CompanionReader): Promise<ArrayFormat | undefined> {
  const startsWithAny = (...magics: string[]): boolean => magics.some((magic) => startsWith(bytes, magic));
  if (isNpy(bytes)) return { name: 'npy', read: once(() => decodeNpy(bytes)) };
  if (startsWithAny('CDF\x01', 'CDF\x02', 'CDF\x05', '\x89HDF')) return openNetCdf(bytes);
  if (startsWithAny('II*\0', 'MM\0*', 'II+\0', 'MM\0+')) {
    const lattice = await (await import('../formats/geotiff.js')).readGeoTiff(bytes);
    return { name: 'GeoTIFF', mayHaveSystem: true, read: () => lattice };
  }
  return isEsriAscii(bytes) ? openEsriAscii(bytes, readCompanion) : undefined;
}

function refuseStrayOptions(arrays: ArrayFormat | undefined, { column, variable, index }: LayerChoice): void {
  if (arrays && column !== undefined) {
    throw new CaseError(
      [],
      `only a table has columns. ${arrays.hasVariables ? 'Give "variable" in place of' : 'Remove'} "column".`,
    );
  }
  if (!arrays?.hasVariables && (variable ?? index) !== undefined) {
    const remedy =
      variable && !arrays ? 'Give "column" in place of "variable"' : `Remove "${variable ? 'variable' : 'index'}"`;
    throw new CaseError([], `it is ${arrays?.name ?? 'a table'}, and only NetCDF has variables. ${remedy}.`);
  }
}

/** The bytes, and not the name, tell the format. */
export async function openContents(bytes: Uint8Array, readCompanion?: CompanionReader): Promise<FileContents> {
  if (bytes.length === 0) throw new CaseError([], 'it is empty. Save it again.');
  const other = OTHER_FORMATS.find(([magic]) => startsWith(bytes, magic));
  if (other) throw new CaseError([], `it is ${other[1]}`);
  const [arrays, table] = [await openArrays(bytes, readCompanion), once(() => readTable(bytes))];
  const shape = <Value>(wanted: string, read: (bytes: Uint8Array) => Value): (() => Value) =>
    once(() => {
      if (arrays) throw new CaseError([], `it is ${arrays.name}, which holds a field. Give ${wanted}.`);
      return read(bytes);
    });
  const mayHaveSystem = arrays?.mayHaveSystem ?? false;
  if (mayHaveSystem) await loadGeodesy();
  return {
    mayHaveSystem,
    field(request) {
      const choice = { ...request, dimensions: request.grid.cells.length };
      refuseStrayOptions(arrays, choice);
      const found = arrays?.read(choice);
      if (!found) return tableSampler(table(), request);
      return 'lines' in found ? latticeSampler(found, request) : arraySampler(found.data, found.shape, request);
    },
    raster(choice) {
      refuseStrayOptions(arrays, choice);
      const found = arrays ? arrays.read(choice) : tableRaster(table(), choice);
      return found && 'lines' in found ? found : undefined;
    },
    nodeGrid: shape('a Plot3D grid', readPlot3d),
    series: (choice) => tableSeries(shape('a table of times and values', table)(), choice),
    polygon: shape('a table of x and y', readPolygon),
    airfoil: shape('a table of x and y', readAirfoil),
    solid: shape('an STL file', () => surfaceDistance(closedSurface(readStl(bytes)))),
  };
}
