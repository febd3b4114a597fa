import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { bytesOf, concatenate } from '../../../src/io/formats/bytes.js';
import { decodeNpy } from '../../../src/io/formats/read-npy.js';
import { geoTiffHeader } from '../../../src/io/formats/write-geotiff.js';
import { folderWith, resultsIn } from '../../host/run/folders.js';
import { mpirun } from '../../support/mpirun.js';
import { asciiRaster, bedOf, landOn } from './maps.js';

const COMMAND = fileURLToPath(new URL('../../../dist/command/main.js', import.meta.url));
const OUTPUT = { output: { formats: ['geotiff'], fields: ['bed'] } };
const RUN = [COMMAND, 'run', 'case.json', '--backend', 'wasm', '--out'];

const runIn = (folder: string, program: string, ...args: unknown[]) =>
  execFileSync(program, args.map(String), { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim();
/** GDAL reads the file, and finds the pixel at a place in another system. */
const valueAt = (folder: string, file: string, system: string, place: number[]) =>
  Number.parseFloat(runIn(folder, 'gdallocationinfo', '-valonly', '-l_srs', system, file, ...place));

const FEET = '+proj=lcc +lat_1=34 +lat_2=36 +lat_0=33 +lon_0=-80 +x_0=600000 +ellps=GRS80 +units=us-ft';

/** The system, the corner and the pixel of a raster; GDAL's driver and the file's name; and more of the case. */
it.each([
  ['EPSG:32756', [334000, 6250000], 10, 'GTiff', 'dem.tif', {}],
  ['EPSG:27700', [420000, 280000], 10, 'AAIGrid', 'dem.asc', {}],
  ['EPSG:4326', [-70.7, -33.5], 1 / 3600, 'GTiff', 'dem.tif', {}],
  ['EPSG:4326', [139.4, 42.1], 1 / 3600, 'netCDF', 'dem.nc', {}],
  ['EPSG:4326', [8.1, 50.2], 1 / 3600, 'AAIGrid', 'dem.asc', { crs: 'EPSG:25832' }],
  ['EPSG:2193', [1750000, 5430000], 10, 'netCDF', 'dem.nc', {}],
  ['EPSG:2263+6360', [1000000, 200000], 30, 'GTiff', 'dem.tif', {}],
  [FEET, [2000000, 700000], 30, 'GTiff', 'dem.tif', {}],
  [FEET, [2000000, 700000], 30, 'GTiff', 'dem.tif', { crs: 'EPSG:32617' }],
])('a mound in %s at %j, pixels of %d, as %s, is where GDAL finds it in the results', (...row) => {
  const [system, corner, pixel, driver, file, grid] = row;
  const pixelsFrom = (i: number, j: number) => [corner[0] + i * pixel, corner[1] + j * pixel];
  const [top, foot] = [pixelsFrom(14, 27), pixelsFrom(14, 23)];
  const mound = (x: number, y: number) => 100.5 * (Math.max(Math.abs(x - top[0]), Math.abs(y - top[1])) < 2 * pixel);
  const bed = { file, scale: 1 };
  const at = folderWith({
    'plain.asc': asciiRaster([40, 36], corner, pixel, mound),
    'case.json': landOn({ extent: { file }, ...grid }, { bed }, OUTPUT),
  });
  runIn(at(), 'gdal_translate', '-of', driver, '-a_srs', system, 'plain.asc', file);
  runIn(at(), process.execPath, ...RUN, 'out');
  const horizontal = system.replace('+6360', '');
  expect([top, foot].map((place) => valueAt(at(), 'out/final/bed.tif', horizontal, place))).toEqual([100.5, 0]);

  const { geoTransform } = JSON.parse(runIn(at(), 'gdalinfo', '-json', 'out/final/bed.tif'));
  const projOf = (name: string) =>
    runIn(at(), 'gdalsrsinfo', '-o', 'proj4', name).replace(/ \+(vunits|geoid\w+)=\S+/g, '');
  if (system === 'EPSG:4326' || 'crs' in grid) return expect(projOf('out/final/bed.tif')).toMatch(/proj=utm/);
  const [west, north] = pixelsFrom(0, 36);
  expect(geoTransform).toEqual([west, pixel, 0, north, 0, -pixel].map((value) => expect.closeTo(value, 6)));
  expect(projOf('out/final/bed.tif')).toBe(projOf(file));
});

it.each([
  ['EPSG:4326', 'GTiff', /its coordinates are degrees/],
  ['EPSG:4326', 'netCDF', /its coordinates are degrees/],
  ['EPSG:2263+6360', 'GTiff', /its coordinates are in units of 0.304801 m/],
  ['EPSG:2263', 'netCDF', /its coordinates are in units of 0.304801 m/],
  ['EPSG:26918+6360', 'GTiff', /its heights are in units of 0.304801 m/],
])("GDAL's raster in %s, as %s, is not taken as metres", async (system, driver, message) => {
  const at = folderWith({ 'plain.asc': asciiRaster([4, 4], [10, 40], 1, (x) => x) });
  runIn(at(), 'gdal_translate', '-of', driver, '-a_srs', system, 'plain.asc', 'dem');
  const given = landOn({ cells: [2, 2], lower: [10, 40], upper: [14, 44] }, { bed: { file: 'dem' } });
  await expect(bedOf(given, { dem: readFileSync(at('dem')) })).rejects.toThrow(message);
});

it('three ranks write the rasters and the pictures of water of one, with holes in bodies', async () => {
  const valley = (x: number, y: number) => Math.abs(y - 5000070) / 8 + Math.sin(x / 9);
  const grid = { extent: { file: 'dem.asc', spacing: 10 }, crs: 32633 };
  const at = folderWith({
    'dem.asc': asciiRaster([40, 30], [400000, 5e6], 5, valley),
    'case.json': {
      ...landOn(grid),
      bodies: [{ shape: 'circle', center: [400100, 5000070], radius: 30 }],
      initial: { h: 'max(0, 5 - bed)' },
      measure: { max: 'surface', arrival: { h: 0.1 } },
      output: { formats: ['geotiff', 'png'], fields: ['surface'] },
    },
  });
  runIn(at(), process.execPath, ...RUN, 'one');
  const { status, stderr } = await mpirun(at(), 3, [...RUN, 'three', '--mpi']);
  expect(status, stderr).toBe(0);
  const [one, three] = ['one', 'three'].map((name) => resultsIn(at(name, 'final')));
  const names = ['h.tif', 'surface.tif', 'h.png', 'surface.png', 'max_surface.png', 'arrival_h.png'];
  expect(names.filter((name) => !one[name] || one[name] !== three[name])).toEqual([]);
  const depthAt = (x: number, y: number) => valueAt(at(), 'three/final/h.tif', 'EPSG:32633', [x, y]);
  expect(depthAt(400015, 5000065)).toBeCloseTo(decodeNpy(readFileSync(at('one/final/h.npy'))).data[1 + 20 * 6], 6);
  expect(depthAt(400100, 5000070)).toBeNaN();
  const arrivalAt = (y: number) => valueAt(at(), 'three/final/arrival_h.tif', 'EPSG:32633', [400015, y]);
  expect([arrivalAt(5000065), arrivalAt(5000145)]).toEqual([0, NaN]);
});

it('GDAL reads the form for over 2 GiB, in f64', () => {
  const at = folderWith({});
  const georeference = { system: { isGeographic: true }, scale: 1 };
  const header = geoTiffHeader({ cells: [3, 2], lower: [10, 50], upper: [13, 52], georeference }, 8, true);
  writeFileSync(at('big.tif'), concatenate([header, bytesOf(Float64Array.of(1, 2, 3, 4, 5, 6.000000001))]));
  expect(valueAt(at(), 'big.tif', 'EPSG:4326', [12.5, 51.5])).toBe(6.000000001);
});
