import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createSimulation as createInPage } from '../../../host/api/index.js';
import { createSimulation, loadCase } from '../../../host/node/index.js';
import { encodeNpy } from '../../../src/io/formats/npy.js';
import { maxDifference } from '../../support/compare.js';
import { readAll } from '../../support/run.js';
import { folderWith, python } from '../../host/run/folders.js';
import { PROFILE, RAMP } from './samples.js';

const F64 = { backend: 'reference' };

async function fieldOf(name: string, caseObject, content) {
  const simulation = await createSimulation({ time: { end: 1 }, ...caseObject }, { ...F64, files: { data: content } });
  return [...(await simulation.read(name)).data];
}
const initial = (content, cells, options = {}, key = 'u') =>
  fieldOf(key, { equation: 'burgers', grid: { cells }, initial: { u: { file: 'data', ...options } } }, content);
const density = (content, cells = 4, options = {}) =>
  fieldOf('rho', { equation: 'euler', grid: { cells }, initial: { rho: { file: 'data', ...options }, p: 1 } }, content);
const bed = (content, grid = {}, options = {}, more = {}) =>
  fieldOf(
    'bed',
    {
      equation: { name: 'shallow-water', bed: { file: 'data', ...options } },
      grid: { cells: [3, 2], lower: [100, 200], upper: [130, 220], ...grid },
      initial: { h: '20 - bed' },
      ...more,
    },
    content,
  );
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

describe('npy', () => {
  it("reads NumPy's files in either order and endianness, of every common type and version", async () => {
    const at = folderWith({});
    const names = python(
      at(),
      `
import json, numpy as np
k, j, i = np.indices((2, 4, 3))
names = []
for order in 'CF':
    for end, version in (('<', (1, 0)), ('>', (2, 0)), ('=', (3, 0))):
        for kind in 'f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1'.split():
            values = (i + 10*j + 50*k) * {'f': -0.25, 'i': -1}.get(kind[0], 1)
            names.append(f'{kind}-{len(names)}.npy')
            with open(names[-1], 'wb') as file:
                np.lib.format.write_array(file, np.array(values, dtype=end + kind, order=order), version)
np.save('complex.npy', np.ones(4, complex)); np.save('records.npy', np.zeros(4, 'f4,f4')); np.savez('many.npz', np.ones(4))
print(json.dumps(names))`,
    );
    expect(names).toHaveLength(72);
    const ramp = Array.from({ length: 24 }, (_, n) => (n % 3) + 10 * (Math.floor(n / 3) % 4) + 50 * Math.floor(n / 12));
    for (const name of names) {
      const expected = ramp.map((value) => ({ f: -0.25 * value, i: -value, u: value, b: Math.sign(value) })[name[0]]);
      expect(maxDifference(await initial(readFileSync(at(name)), [3, 4, 2]), expected), name).toBe(0);
    }
    await expect(initial(readFileSync(at('complex.npy')), 4)).rejects.toThrow(/holds the type "<c16"/);
    await expect(initial(readFileSync(at('records.npy')), 4)).rejects.toThrow(/holds records/);
    await expect(initial(readFileSync(at('many.npz')), 4)).rejects.toThrow(/zip archive/);
  });

  it('names a wrong shape, a hole and a cut', async () => {
    const array = encodeNpy(Float64Array.of(1, 2, 3, 4, NaN, 6), [2, 3]);
    await expect(initial(array, [2, 3])).rejects.toThrow(/initial\.u: "data": its shape is \(2, 3\).*Transpose/);
    await expect(initial(array, [6, 2])).rejects.toThrow(/the grid's is \(2, 6\)/);
    await expect(initial(array, [3, 2])).rejects.toThrow(/no data at x = 0\.5, y = 0\.75/);
    await expect(initial(array.subarray(0, -1), [3, 2])).rejects.toThrow(/cut short/);
    expect(await initial(array, [3, 2], { missing: -1 })).toEqual([1, 2, 3, 4, -1, 6]);
  });
});

describe('CSV', () => {
  it.each(
    Object.entries({
      clean: PROFILE,
      'a byte-order mark and CRLF': `\ufeff${PROFILE.replaceAll('\n', '\r\n')}`,
      'UTF-16': utf16(PROFILE),
      'UTF-16, big-endian': utf16(PROFILE).swap16(),
      'a code page and a title': Buffer.from(`Profil à 20 °C\n\n${PROFILE}`, 'latin1'),
      'blank rows': PROFILE.replaceAll('\n', '\n,,\n\n'),
      'semicolons and decimal commas': `sep=;\n${PROFILE.replaceAll(',', ';').replaceAll('.', ',')}`,
      'spaces and decimal commas': PROFILE.replaceAll(',', '  ').replaceAll('.', ','),
      'quoted decimal commas': PROFILE.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`),
      tabs: PROFILE.replaceAll(',', '\t'),
      'capitals and units': PROFILE.replace('x,rho,p', 'X (m), Rho [kg/m3], P'),
      'a row of units': PROFILE.replace('p\n', 'p\nm,kg/m3,Pa\n'),
      exponents: PROFILE.replace('1.5', '15e-1').replace('2.25', '0.225D+01').replace('4.75', '+475.E-2'),
      "NumPy's header": `# ${PROFILE.replaceAll(',', ' ')}`,
      "pandas' index, a column of text and rows out of order":
        ',note,rho,x\n0,"a, b",4.75,0.875\n1,,1.5,0.125\n2,c,3,0.625\n3,d,2.25,0.375',
      'one bare column': '1.5\n2.25\n3\n4.75',
      'one bare row': '1.5, 2.25, 3, 4.75\n',
    }),
  )('with %s gives the same values', async (_, content) => {
    expect(await density(content)).toEqual([1.5, 2.25, 3, 4.75]);
  });

  it('is interpolated between its points, and takes a matrix with the lowest y first', async () => {
    expect(await density(PROFILE, 2)).toEqual([1.875, 3.875]);
    expect(await density(PROFILE, 4, { column: 'p' })).toEqual([0.001, 0.5, 1, 2]);
    expect(await density(PROFILE, 4, { column: 1 })).toEqual([0.125, 0.375, 0.625, 0.875]);
    expect(await initial('y,x,u\n0,0,0\n1,0,8\n0,1,4\n1,1,12\n', [2, 2])).toEqual([3, 5, 7, 9]);
    expect(await initial('1,2,3\n4,5,6\n', [3, 2])).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it.each([
    ['rho\n"1,500"\n"2,250"\n3\n4', /line 2: the comma in "1,500" could mark decimals or thousands/],
    ['x;rho\n0.1;1,5\n0.9;2', /line 2: "1,5" has a comma, and "0.1" on line 2 has a point/],
    ['x,rho\n0.1,1\n0.9,2,5', /line 3: 3 values, where the rows above have 2/],
    ['x,rho\n0,125,1,5\n0,875,2,5', /2 rows of 4 values.*A comma parts columns/],
    ['x,rho\n0.1,1\n0.9,2 kg', /line 3: "2 kg" is not a finite number/],
    ['x rho\n0.1 l.5\n0.5 1\n0.9 2', /line 2: "l\.5" is not a finite number/],
    ['0.1 l.5\n0.5 1\n0.9 2', /line 1: "l\.5" is not a finite number/],
    ['x,rho\n0.1,1\n0.5,\n0.9,2', /no data at x = 0\.125/],
    ['x,rho\n0.1,1\n0.2,2', /covers x from 0\.05 to 0\.25, and the grid has a cell at x = 0\.375/],
    ['x,density,p\n0,1,1\n1,1,1', /no column "rho".*Choose from: x, density, p/],
    ['x,rho,RHO,rho\n0,1,2,3\n1,1,2,3', /2 columns are called "rho"/],
    ['x,rho\n0,1\n0,2\n1,3', /not a full grid/],
    ['rho\n1\n2', /2 rows, and the grid has 4 cells/],
    ['rho\n1\n2\n-3\n4', /initial\.rho: the value is -3 at x = 0\.625/],
    ['x,p\n0,1\n1,1', /no column "rho"/],
    ['x,rho\n#DIV/0!,1\n0,1\n1,1', /line 2: "#DIV\/0!" is not a finite number/],
    ['x,rho\n0,1\n#REF!,1\n1,1', /line 3: "#REF!" is not a finite number/],
    ['', /it is empty/],
  ])('%j is refused with its cause', async (content, message) => {
    await expect(density(content)).rejects.toThrow(message);
  });
});

describe('a raster', () => {
  it.each(
    Object.entries({
      ...RAMP,
      'capitals, CRLF and UTF-16': utf16(RAMP.corner.toUpperCase().replaceAll('\n', '\r\n\r\n')),
      'a title, wrapped rows and other spellings': `Survey\n${RAMP.corner.replace('11 12 13\n1', '1,1D1\n12,0 "13" 1')}`,
      'dx and dy': RAMP.centre.replace('cellsize 10', 'dx 10\ndy 10'),
      'NetCDF 3': fixture('ramp-3.nc'),
      'NetCDF 4': fixture('ramp-4.nc'),
      'GeoTIFF, deflated floats': fixture('ramp-float.tif'),
      'GeoTIFF, big-endian scaled integers at points, in LZW tiles': fixture('ramp-point.tif'),
    }),
  )('%s lands the right way up', async (_, content) => {
    expect(await bed(content)).toEqual([1, 2, 3, 11, 12, 13]);
    // Between the pixels, where a shift of half a pixel would show.
    expect(await bed(content, { cells: [2, 1], lower: [105, 205], upper: [125, 210] })).toEqual([4, 5]);
  });

  it.each([RAMP.corner.replace(' 13', ' -9999'), fixture('ramp-hole.tif')])(
    'has its hole named, where it matters',
    async (content) => {
      await expect(bed(content)).rejects.toThrow(/^equation\.bed: "data": it has no data at x = 125, y = 215/);
      expect(await bed(content, {}, { missing: 7 })).toEqual([1, 2, 3, 11, 12, 7]);
      expect(await bed(content, { cells: [2, 2], upper: [120, 220] })).toEqual([1, 2, 11, 12]);
    },
  );

  it.each([
    [RAMP.corner, { upper: [160, 220] }, /covers x from 100 to 130 and y from 200 to 220, .* cell at x = 150/],
    [RAMP.corner, { cells: 3, lower: 100, upper: 130 }, /it has 2 axes, and the grid has 1/],
    [RAMP.corner.replace('1 2 3', '1 2'), {}, /5 values, and its header says 3 x 2/],
    [RAMP.corner.replace('ncols 3', 'ncols 1e15'), {}, /6 values, and its header says/],
    [RAMP.corner.replace('cellsize 10\n', ''), {}, /no cellsize or dx/],
    [RAMP.corner.replace('cellsize', 'celsize'), {}, /line 5: unknown key "celsize"\. Did you mean "cellsize"/],
    [fixture('ramp-3.nc').subarray(0, -3), {}, /NetCDF file is damaged: it is cut short at \d+ of \d+ bytes/],
    [fixture('ramp-4.nc').subarray(0, -3), {}, /NetCDF file is damaged: it is cut short at \d+ of \d+ bytes/],
    [fixture('ramp-float.tif').subarray(0, 100), {}, /TIFF/],
  ])('is refused with its cause, %#', async (content, grid, message) => {
    await expect(bed(content, grid)).rejects.toThrow(message);
  });

  it('reaches the GPU through expressions, and gives the run that the same formula gives', async () => {
    const lake = (define) => ({
      define,
      equation: { name: 'shallow-water', bed: 'feet / 4' },
      grid: { cells: [8, 4], lower: [107, 207], upper: [123, 213] },
      initial: { h: '5 - bed + (x < 115)' },
      boundaries: { x: [{ type: 'inflow', h: '6 - bed' }, 'wall'], y: 'wall' },
      time: { steps: 1 },
    });
    const results = [];
    for (const feet of [{ file: 'maps/Ramp.asc' }, '(x - 95) / 10 + y - 205']) {
      const simulation = await createSimulation(lake({ feet }), {
        backend: 'gpu',
        files: [new File([RAMP.corner], 'ramp.asc')],
      });
      await simulation.step(5);
      results.push((await readAll(simulation)).h);
      simulation.destroy();
    }
    expect(maxDifference(...results)).toBeLessThan(1e-5);
  });
});

describe('the files of a case', () => {
  const line = {
    equation: 'euler',
    grid: { cells: 4 },
    initial: { rho: { file: '../data/a.csv' }, p: 1 },
    time: { end: 1 },
  };

  it('are found from the case file', async () => {
    const at = folderWith({ 'cases/line.json': line, 'data/a.csv': PROFILE, 'lost.json': line });
    const simulation = await createSimulation(await loadCase(at('cases', 'line.json')), F64);
    expect([...(await simulation.read('rho')).data]).toEqual([1.5, 2.25, 3, 4.75]);
    await expect(loadCase(at('lost.json'))).rejects.toThrow(
      /^initial\.rho\.file: "\.\.\/data\/a\.csv": there is no file/,
    );
  });

  it.each([
    [{}, { 'b.csv': PROFILE }, /no such file was given\. Did you mean|Choose from: b\.csv/],
    [{}, { 'x/a.csv': PROFILE, 'y/a.csv': PROFILE }, /2 of the given files have this name/],
    [
      { boundaries: 'non-reflecting' },
      { 'a.csv': PROFILE },
      /^initial\.rho: a boundary.* give boundaries their own values/,
    ],
    [{ initial: { rho: { file: 'a.csv', colum: 2 }, p: 1 } }, { 'a.csv': PROFILE }, /colum.*Did you mean "column"/],
    [{ initial: { rho: { file: 3 }, p: 1 } }, {}, /expected the name of a file/],
  ])('are refused in a page with their cause, %#', async (changes, files, message) => {
    await expect(createInPage({ ...line, ...changes }, { ...F64, files })).rejects.toThrow(message);
  });
});
