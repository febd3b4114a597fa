import { describe, expect, it } from 'vitest';
import { range } from '../../../src/base/lists.js';
import { openContents } from '../../../src/io/files/contents.js';
import { utf8 } from '../../../src/io/formats/bytes.js';

/** The values in cells of width 10 from the origin, x fastest. */
async function valuesIn(text: string, cells: number[], options = {}) {
  const grid = { cells, lower: cells.map(() => 0), upper: cells.map((count) => 10 * count) };
  const sampler = (await openContents(utf8(text))).field({ grid, key: 'rho', ...options });
  const indices = range(cells[1] ?? 1).flatMap((j) => range(cells[0]).map((i) => [i, j].slice(0, cells.length)));
  return indices.map((cell) =>
    sampler(
      cell.map((index) => 5 + 10 * index),
      cell,
    ),
  );
}

describe('a table', () => {
  it.each(
    Object.entries({
      "R's write.table": '"x" "rho"\n"1" 5 1.5\n"2" 15 4\n"3" 25 2',
      "R's write.table, with words for row names": '"x" "rho"\n"inlet" 5 1.5\n"throat 2" 15 4\n"exit" 25 2',
      "R's write.table, with no quotes": 'x\trho\n1\t5\t1.5\n2\t15\t4\n3\t25\t2',
      "R's write.table, with commas": '"x","rho"\n"7",5,1.5\n"8",15,4\n"9",25,2',
      "R's write.csv of a vector": '"","value"\n"1",1.5\n"2",4\n"3",2',
      "R's write.csv2": '"";"x";"rho"\n"1";5;1,5\n"2";15;4\n"3";25;2',
      'units after spaces': 'x (m) rho (kg m-3) p [Pa]\n5 1.5 1\n15 4 1\n25 2 1',
      'units without brackets': 'x m rho kg/m3\n5 1.5\n15 4\n25 2',
      'units without brackets, between commas': 'x in m,rho kg/m3\n5,1.5\n15,4\n25,2',
      'names with spaces in them': 'x(m)     rho(kg/m3)   water level(m)\n5\t1.5\t0\n15\t4\t0\n25\t2\t0',
      'a row of units': 'x rho f\nm kg/m^3 1/s\n5 1.5 1\n15 4 1\n25 2 1',
      'a semicolon in a note': 'x,rho,note\n5,1.5,dry; 20\n15,4,a|b\n25,2,',
      'a comma in a note': 'x;rho;note\n5;1,5;dry, 20, 30\n15;4;b\n25;2;',
      'line breaks in notes': 'x,note,rho\n5,"one\n\n7,8,9\n# ""two""",1.5\n15,"a\r\nb",4\n25,c,2',
      'inches in notes': 'x,rho,note\n5,1.5,2" pipe\n15,4,b\n25,2,3"',
      'a column of words between spaces': 'x rho side\n5 1.5 left\n15 4 mid\n25 2 right',
      'tabs in some rows and spaces in others': 'x\trho\n5\t1.5\n 15  4  \n25 2\t\t',
      'a name that looks like a slip': 'O2,rho\n0,1.5\n0,4\n0,2',
      'a dated title': 'Run 12, tunnel 3\n2031-05-17 10:30\nx,rho\n5,1.5\n15,4\n25,2',
    }),
  )('with %s gives its values', async (_, text) => {
    expect(await valuesIn(text, [3])).toEqual([1.5, 4, 2]);
  });

  it('keeps a first row that is a hole', async () => {
    expect(await valuesIn('rho\nNaN\n4\n2', [3], { missing: 9 })).toEqual([9, 4, 2]);
  });

  it.each([
    ['x,rho\nfive,?\n15,4\n25,2', /line 2: "five" is neither a number nor a unit/],
    ['x,rho\n5m,1.5kg\n15,4\n25,2', /line 2: "5m" is not a finite number/],
    ['O.5,l.5\n15,4\n25,2', /line 1: "O\.5" is not a finite number/],
    ['x,rho\n5.1.5\n15,4\n25,2', /line 2: "5\.1\.5" is not a finite number/],
    ['x,rho\n(5),(1.5)\n15,4\n25,2', /line 2: "\(5\)" is not a finite number/],
    ['x rho p\n5.0 lost\n15 4 1\n25 2 1', /line 2: "lost" is not a finite number/],
    ['rho\n#VALUE!\n1.5\n4\n2', /line 2: "#VALUE!" is not a finite number/],
    ['rho\nmissing\n1.5\n4\n2', /line 2: "missing" is neither a number nor a unit/],
    ['x,rho\n5,1.5\nsecond run\n25,2', /line 3: this is text, below numbers that start on line 2/],
  ])('%j has its doubtful line reported', async (text, message) => {
    await expect(valuesIn(text, [3])).rejects.toThrow(message);
  });
});

describe('a raster as text', () => {
  const HEADER = ['3 ncols', '2 nrows', '5.0 xlower', '0.5e1 ylower', '10 cellsize', '-9999 nodata_value'];
  const [ROWS, COLUMN] = ['21 22 23\n-1 -2 -3', '21\n22\n23\n-1\n-2\n-3'];
  const POINTS = '5 15 21\n15 15 22\n25 15 23\n5 5 -1\n15 5 -2\n25 5 -3';
  const withHeader = (lines: string[], values = ROWS) => `${lines.join('\n')}\n${values}`;

  it.each(
    Object.entries({
      "GeoClaw's type 3": withHeader(HEADER),
      "GeoClaw's type 2": withHeader(HEADER, COLUMN),
      'the names first': withHeader(HEADER.map((line) => line.split(' ').reverse().join('  '))),
      'a corner': withHeader(HEADER.with(2, '0 xllcorner').with(3, '0 yllcorner')),
      'two sizes': withHeader(HEADER.with(4, '10 10 cellsize')),
      'other words': withHeader(['3 mx', '2 my', '5 xll', '5 south edge', '10 # spacing', '-9999 = no data']),
      'titles with numbers': 'Run 7\nStep 40\n-1 -2 -3\n21 22 23',
      'x y z with no names': POINTS,
      'x,y,z with no names': POINTS.replaceAll(' ', ','),
      "a matrix with R's row names": '"V1" "V2" "V3"\n"1" -1 -2 -3\n"2" 21 22 23',
    }),
  )('with %s lands the right way up', async (_, text) => {
    expect(await valuesIn(text, [3, 2])).toEqual([-1, -2, -3, 21, 22, 23]);
  });

  it('tells its own extent', async () => {
    for (const text of [withHeader(HEADER), POINTS]) {
      const { bounds } = (await openContents(utf8(text))).raster({ key: 'bed', dimensions: 2 });
      expect(bounds.flat()).toEqual([0, 30, 0, 20]);
    }
  });

  it.each([
    [
      withHeader(['north: 20', 'south: 0', 'rows: 2', 'cols: 3']),
      /line 1: "north: 20" seems to be of a raster's header/,
    ],
    [withHeader(['3 columns', '2 rows', '10 spacing'], COLUMN), /line 1: "3 columns" seems to be of a raster's header/],
    [withHeader(HEADER.toSpliced(3, 1)), /has no yllcorner or yllcenter or ylower/],
    [POINTS.replace('25 5', '26 5'), /As points, its rows are not a full grid/],
  ])('is refused with its cause, %#', async (text, message) => {
    await expect(valuesIn(text, [3, 2])).rejects.toThrow(message);
  });

  it('is not guessed at where it could be points or a matrix', async () => {
    await expect(valuesIn(POINTS, [3, 6])).rejects.toThrow(/could be points with their values, or a value for each/);
  });
});
