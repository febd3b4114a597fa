import { describe, expect, it } from 'vitest';
import { createSimulation, resumeSimulation } from '../../../host/node/index.js';
import { asciiRaster, bedOf, landOn } from './maps.js';

const GPS =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const mercatorAt = (meridian: number, unit = 1) =>
  `PROJCS["Made_up",${GPS},PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",${500000 / unit}],PARAMETER["False_Northing",0.0],` +
  `PARAMETER["Central_Meridian",${meridian}],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Own",${unit}]]`;

const SECOND = 1 / 3600;
const FROM_FILE = { extent: { file: 'dem.asc' } };
/** Across the middle of UTM zone 33, with a bed that is the distance north of 47 degrees, in thousandths of one. */
const HILL = asciiRaster([36, 36], [15 - 18 * SECOND, 47], SECOND, (_, latitude) => 1000 * (latitude - 47));
const IN_DEGREES = { cells: [4, 4], lower: [14.996, 47.001], upper: [15.004, 47.009] };

describe('an extent', () => {
  const files = { 'dem.asc': asciiRaster([6, 4], [700, 900], 5, (x) => x) };

  it.each([
    [{}, { cells: [6, 4], lower: [700, 900], upper: [730, 920] }],
    [{ cells: [3, 1] }, { cells: [3, 1], lower: [700, 900], upper: [730, 920] }],
    [{ lower: [710, 905] }, { cells: [4, 3], lower: [710, 905], upper: [730, 920] }],
    [{ extent: { file: 'dem.asc', spacing: 7 } }, { cells: [4, 2], lower: [700, 900], upper: [728, 914] }],
  ])('gives what %j does not', async (given, grid) => {
    expect((await bedOf(landOn({ ...FROM_FILE, ...given }), files)).grid).toEqual(grid);
  });

  it.each([
    [{ cells: 5 }, files, /^grid.extent: this is for 2D grids/],
    [{}, { 'dem.asc': '1 2\n3 4\n' }, /^grid.extent: "dem.asc": it does not place its values/],
    [{ crs: 'EPSG:4326' }, files, /^grid.crs: this is longitude and latitude/],
    [{ crs: 'utm' }, files, /^grid.crs: the crs "utm" is not known/],
  ])('with %j is refused', async (given, files, message) => {
    await expect(bedOf(landOn({ ...FROM_FILE, ...given }), files)).rejects.toThrow(message);
  });
});

describe('longitude and latitude', () => {
  it.each([
    ['well-known text', { 'dem.prj': GPS }, {}],
    ["ArcInfo's text", { 'dem.prj': 'Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\n' }, {}],
    ['the case', {}, { crs: 'EPSG:4326' }],
  ])('are projected, if %s says that they are such', async (_, prj, options) => {
    const layer = { file: 'dem.asc', ...options };
    const { grid, bed } = await bedOf(landOn({ extent: layer }, { bed: layer }), { 'dem.asc': HILL, ...prj });
    expect(grid.georeference.system.epsg).toBe(32633);
    // The meridian is 5,207,247 m long up to 47 degrees, a degree of it there 111,172 m, and the map's scale 0.9996.
    const northOf47 = (northing: number) => (northing / 0.9996 - 5207247) / 111.172;
    const spacing = (grid.upper[1] - grid.lower[1]) / grid.cells[1];
    expect([spacing, ...grid.cells]).toEqual([31, 24, 35]);
    for (const row of [1, 30]) expect(bed[11 + 24 * row]).toBeCloseTo(northOf47(grid.lower[1] + (row + 0.5) * 31), 2);
  });

  it.each([
    ['a .prj file', { 'dem.asc': HILL, 'dem.prj': GPS }, /its coordinates are degrees/],
    ['its slopes', { 'dem.asc': asciiRaster([10, 10], [14.995, 47], 0.001, (x) => 90 * x) }, /seem to be longitude/],
    ['its arc seconds', { 'dem.asc': asciiRaster([36, 36], [14.995, 47], 0.000277777778, () => 3) }, /seem to be/],
  ])('are not taken as metres, by %s', async (_, files, message) => {
    await expect(bedOf(landOn(IN_DEGREES), files)).rejects.toThrow(message);
    await bedOf(landOn(IN_DEGREES, { bed: { file: 'dem.asc', crs: 'local' } }), files);
  });

  it.each([
    ['a basin', [0, 0], 0.014, (x) => x / 10, 1],
    ['a flume far from its origin', [25, 3], 0.01, (x) => (x > 25.05 ? 0.1 : 0), 1],
    ['a unit box', [-0.05, -0.05], 1 / 120, (x) => x, 1],
    ['heights in millimetres', [2, 1], 0.02, (x) => 300 * x, 0.001],
    ['a toy', [10, 20], 1, (x) => 10 * x, 1],
  ])('are not seen in %s', async (_, corner, pixel, heightAt, factor) => {
    const given = landOn(FROM_FILE, { bed: `${factor} * raw` }, { define: { raw: { file: 'dem.asc' } } });
    const { grid } = await bedOf(given, { 'dem.asc': asciiRaster([12, 12], corner, pixel, heightAt) });
    expect(grid.lower).toEqual(corner.map((low) => expect.closeTo(low, 12)));
  });

  it('are right on a sphere, from whichever meridian they count', async () => {
    const files = { 'dem.asc': asciiRaster([8, 4], [-180, -90], 45, (x) => x), 'dem.prj': GPS };
    const globe = landOn({ cells: [8, 4], geometry: 'sphere', radius: 6e6 }, {}, { initial: { h: '999 - bed' } });
    expect((await bedOf(globe, files)).bed.slice(3, 5)).toEqual([157.5, -157.5]);
  });

  it('come back from a checkpoint, which holds the .prj file', async () => {
    const files = { 'dem.asc': HILL, 'dem.prj': GPS };
    const first = await createSimulation(landOn({ ...FROM_FILE, cells: [3, 3] }), { backend: 'reference', files });
    const second = await resumeSimulation(await first.checkpoint(), { backend: 'reference' });
    expect(second.grid).toEqual(first.grid);
    expect(await second.read('bed')).toEqual(await first.read('bed'));
  });
});

describe('feet', () => {
  const files = { 'dem.asc': asciiRaster([4, 4], [1640000, 1e6], 100, () => 50), 'dem.prj': mercatorAt(9, 0.3048) };
  const inFeet = { cells: [4, 4], lower: [1640000, 1e6], upper: [1640400, 1000400] };

  it('are not taken as metres, along the map or upward', async () => {
    await expect(bedOf(landOn(inFeet), files)).rejects.toThrow(/units of 0.3048 m, and g is 9.81/);
    await expect(bedOf(landOn(FROM_FILE), files)).rejects.toThrow(/heights may be in feet.*"scale: 0.3048"/);
    await expect(bedOf(landOn(FROM_FILE, { g: 32.2 }), files)).rejects.toThrow(/grid is in metres, and g is in feet/);
  });

  it('become metres by an extent and a scale, and stay feet where g is in feet', async () => {
    const { grid, bed } = await bedOf(landOn(FROM_FILE, { bed: { file: 'dem.asc', scale: 0.3048 } }), files);
    expect([grid.upper[0] - grid.lower[0], bed[0]]).toEqual([expect.closeTo(121.92, 6), 15.24]);
    const byExpression = landOn(FROM_FILE, { bed: '0.3048 * feet' }, { define: { feet: { file: 'dem.asc' } } });
    expect((await bedOf(byExpression, files)).bed).toEqual(bed);
    expect((await bedOf(landOn(inFeet, { g: 32.2 }), files)).bed[0]).toBe(50);
  });
});

describe('two systems in one case', () => {
  const box = { cells: [2, 2], lower: [499000, 100000], upper: [501000, 102000] };
  const files = {
    'dem.asc': asciiRaster([2, 2], box.lower, 1000, () => 0),
    'dem.prj': mercatorAt(9),
    'rough.asc': asciiRaster([40, 40], [480000, 80000], 1000, (x) => x / 1e7),
    // 0.1 degrees further east, which is 11,126 m on these maps.
    'rough.prj': mercatorAt(9.1),
  };
  const both = (grid) => landOn(grid, { manning: { file: 'rough.asc' } });

  it('are refused, unless the grid has one to project them to', async () => {
    await expect(bedOf(both(box), files)).rejects.toThrow(/^equation.manning: "rough.asc": it is in .* Give grid.crs/);
    for (const grid of [{ ...box, crs: 32632 }, FROM_FILE]) {
      expect(1e7 * (await bedOf(both(grid), files, 'manning')).bed[0]).toBeCloseTo(499500 - 11126, -0.5);
    }
  });

  it('are one if they differ only in their words', async () => {
    const alike = landOn(box, { manning: { file: 'rough.asc', crs: 'EPSG:32632' } });
    expect((await bedOf(alike, files, 'manning')).bed[0]).toBeCloseTo(0.04995, 12);
  });

  it('are refused where the shift of datum is not known', async () => {
    const british = landOn({ ...box, crs: 'EPSG:27700' });
    await expect(bedOf(british, files)).rejects.toThrow(/shift between their datums is not known/);
  });
});

it("web Mercator's metres are not true ones", async () => {
  const files = { 'dem.asc': asciiRaster([20, 20], [1.67e6, 8.4e6], 100, () => 1) };
  const layer = { file: 'dem.asc', crs: 3857 };
  const box = { cells: [2, 2], lower: [1.67e6, 8.4e6], upper: [1.672e6, 8.402e6] };
  await expect(bedOf(landOn(box, { bed: layer }), files)).rejects.toThrow(/EPSG:3857 are up to 100% from true/);
  // At 60 degrees they are half as long.
  const { grid } = await bedOf(landOn({ extent: layer }, { bed: layer }), files);
  expect((grid.upper[0] - grid.lower[0]) / grid.cells[0]).toBe(50);
});

it('a GeoTIFF of a grid that is no raster is refused', async () => {
  const given = landOn({ cells: [4, 4], stretch: { x: 'x^2' } }, { bed: 0 }, { output: { formats: ['geotiff'] } });
  await expect(bedOf(given, {})).rejects.toThrow(/^output.formats: a GeoTIFF holds a fixed 2D grid/);
});
