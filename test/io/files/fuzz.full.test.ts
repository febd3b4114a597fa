import { readFileSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { createContext, runInContext } from 'node:vm';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeCheckpoint } from '../../../src/io/checkpoint/format.js';
import { CaseError } from '../../../src/base/errors.js';
import { openContents } from '../../../src/io/files/contents.js';
import { sourceOf } from '../../../src/io/formats/bytes.js';
import { encodeNpy } from '../../../src/io/formats/npy.js';
import { packCheckpoint, unpackCheckpoint } from './checkpoint-bytes.js';
import { LEDNICER, PROFILE, RAMP, SELIG, asciiStl, binaryStl, cube, plot3dBytes } from './samples.js';

const RUNS = { seed: 8, numRuns: 1500 };
/** Far above need: they catch a loop without end, and memory taken on a header's word. */
const CAP = { milliseconds: 20_000, bytes: 2 ** 29 };
const WORDS = [
  ...[
    '0',
    '-1',
    '1e308',
    '-1e308',
    '1e999',
    '4294967295',
    '99999999999',
    '1e-320',
    'nan',
    '0,5',
    '1.0D3',
    '\u0000',
    '\xff\xfe',
  ],
  ...['\n', '\r', ',', ';', '"', "'", '\t', ' ', '#', '(', 'x', 'vertex', 'endloop', 'ncols', '\xff\xff\xff\x7f'],
];

/** Pieces of a sample are cut out, repeated, or replaced by bytes and words that mean something to a reader. */
function mutationsOf(sample: string) {
  const insert = fc.oneof(
    fc.constantFrom(...WORDS),
    fc.uint8Array({ maxLength: 4 }).map((bytes) => String.fromCharCode(...bytes)),
  );
  const edit = fc.tuple(
    fc.noBias(fc.nat(sample.length)),
    fc.constantFrom(undefined, undefined, 0, 1, 9, 1e9),
    insert,
    fc.constantFrom(1, 1, 1, 0, 3000),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (text, [at, cut, word, times]) =>
          text.slice(0, at) + word.repeat(times) + text.slice(at + (cut ?? word.length)),
        sample,
      ),
    );
}

/** Both outcomes must be common, or the samples would reach only the first checks. */
async function expectCleanOutcomes(inputs: fc.Arbitrary<unknown>, read: (input) => Promise<number[]>) {
  const counts = { results: 0, errors: 0 };
  const property = fc.asyncProperty(inputs, async (input) => {
    const outcome = await read(input).catch((error) => error);
    if (outcome instanceof CaseError) expect(outcome.message).toMatch(/^.{10,600}\.$/s);
    else expect(outcome instanceof Error ? outcome : outcome.filter(Number.isNaN)).toEqual([]);
    counts[outcome instanceof Error ? 'errors' : 'results']++;
    const { used_heap_size, external_memory } = getHeapStatistics();
    expect(used_heap_size + external_memory).toBeLessThan(CAP.bytes);
  });
  await fc.assert(property, RUNS);
  expect(Math.min(counts.results, counts.errors)).toBeGreaterThan(10);
}

const context = createContext();
const latin = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');
const field = (cells: number[], position: number[]) => (contents) => [
  contents.field({ grid: { cells, lower: cells.map(() => 0), upper: cells }, key: 'rho' })(
    position,
    cells.map(() => 0),
  ),
];
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const nodes = (contents) => contents.nodeGrid().nodes.flatMap((values) => [...values]);
const solid = (contents) => [contents.solid()(0.1, 0.2, 0.3, 1)];

it.each([
  ['npy', latin(encodeNpy(Float32Array.of(1, 2, 3, 4, 5, 6), [2, 3])), field([3, 2], [0, 0])],
  ['CSV', PROFILE, field([4], [0.4])],
  ['CSV matrix', '1;2,5;3\n4;5;6\n', field([3, 2], [0, 0])],
  ['ESRI ASCII', RAMP.corner, field([3, 2], [112, 208])],
  ['GeoClaw', RAMP.centre.replace(/^(\D\S*) (.*)$/gm, '$2 $1'), field([3, 2], [112, 208])],
  ['NetCDF 3', latin(fixture('ramp-3.nc')), field([3, 2], [112, 208])],
  ['NetCDF 4', latin(fixture('ramp-4.nc')), field([3, 2], [112, 208])],
  ['Plot3D', '1\n2 2\n0.0 1.0 0.0 1.5\n2*0 2*1.25\n', nodes],
  ['binary Plot3D', latin(plot3dBytes([{ integers: [2, 2] }, { reals: [0, 1, 0, 1, 0, 0, 1, 1] }], {})), nodes],
  ['Selig', SELIG, (contents) => contents.airfoil().flat()],
  ['Lednicer', LEDNICER, (contents) => contents.airfoil().flat()],
  ['polygon', 'x,y\n0,0\n2,0\n0,1.5\n', (contents) => contents.polygon().flat()],
  ['ASCII STL', asciiStl(cube()), solid],
  ['binary STL', latin(binaryStl(cube(), 'solid')), solid],
])('mutated %s gives a result or a clean error', (_, sample, use) =>
  expectCleanOutcomes(mutationsOf(sample), async (text) => {
    const contents = await openContents(Buffer.from(text, 'latin1'));
    // Only a timeout of the VM can end a loop that never yields.
    return runInContext('read()', Object.assign(context, { read: () => use(contents) }), { timeout: CAP.milliseconds });
  }),
);

it('a checkpoint with a mutated header and a right checksum gives a result or a clean error', () => {
  const { header, blocks } = unpackCheckpoint(fixture('version-1.bowshock'));
  const values = fc.constantFrom(0, 1, -1, 0.5, 2 ** 31, 2 ** 53, null, 'f64', [], [2 ** 30, 2 ** 30], {});
  return expectCleanOutcomes(fc.tuple(fc.noBias(fc.nat(130)), values), async ([chosen, replacement]) => {
    let place = 0;
    const changed = JSON.parse(JSON.stringify(header), (_, value) => (place++ === chosen ? replacement : value));
    const { moment, arrays } = await decodeCheckpoint(sourceOf(packCheckpoint(changed, blocks)));
    return [moment.steps, ...[...arrays.values()].flatMap(({ data }) => [...data])];
  });
});
