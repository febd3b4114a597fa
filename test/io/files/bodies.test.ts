import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createSimulation, resumeSimulation } from '../../../host/node/index.js';
import { openContents } from '../../../src/io/files/contents.js';
import { utf8 } from '../../../src/io/formats/bytes.js';
import { maxDifference } from '../../support/compare.js';
import { LEDNICER, SELIG, asciiStl, binaryStl, cube, sphere } from './samples.js';

const open = (content: string | Uint8Array) => openContents(typeof content === 'string' ? utf8(content) : content);
const DIAMOND = [
  [1, 0.001],
  [0.5, 0.06],
  [0, 0],
  [0.5, -0.04],
  [1, -0.001],
];

describe('outlines', () => {
  it.each(
    Object.entries({
      Selig: SELIG,
      Lednicer: LEDNICER,
      'no title': SELIG.replace(/.*\n/, ''),
      'a title that starts with a number': SELIG.replace(/.*/, '4412 airfoil'),
      'UTF-16, CRLF and D exponents': Buffer.from(
        `\ufeff${LEDNICER.replaceAll('0.001', '1.0D-3').replaceAll('\n', '\r\n')}`,
        'utf16le',
      ),
      'a title of digits': SELIG.replace(/.*/, '2412'),
      'a title of two numbers': SELIG.replace(/.*/, '63 412'),
      "MSES's bounds": SELIG.replace('\n', '\n -1.5 2.5 -2.0 2.0\n'),
      'notes after the points': `${SELIG}From a plan of 1931\n\n17/05/1998 thickness: 10,0 %\n0.5 0.07 -> 0.5 0.06\n`,
      'both sides from the nose, and no counts': LEDNICER.replace('  3.  3.\n', ''),
      'a gap at the nose': SELIG.replace('0.0 0.0\n', '0.0 0.0\n\n'),
      'per cent of the chord': 'p\n100 0.1\n50 6\n0 0\n50 -4\n100 -0.1',
    }),
  )('an airfoil as %s gives the same points', async (_, content) => {
    expect((await open(content)).airfoil()).toEqual(DIAMOND);
  });

  it.each([
    '0,0\n2,0\n0,1.5\n',
    'Y;X\n0;0\n0;2\n1,5;0\n0;0\n',
    'id,x,y,z\n1,0,0,0\n2,2,0,0\n3,0,1.5,0',
    '"V1" "V2"\n"1" 0 0\n"2" 2 0\n"3" 0 1.5',
  ])('%j is a triangle', async (content) => {
    expect((await open(content)).polygon().map(String).sort()).toEqual(['0,0', '0,1.5', '2,0']);
  });

  it.each([
    ['airfoil', LEDNICER.replace('0.5 0.06\n', ''), /announces 3 and 3 points, and has 5/],
    ['airfoil', SELIG.replace(/0.5 -0.04[^]*/, ''), /end far from where they start/],
    ['airfoil', SELIG.replace('1.0 -0.001', '1.0 -O.OO1'), /line 6: "-O\.OO1" is not a finite number/],
    ['airfoil', SELIG.replace('1.0 -0.001', '1.0 -0.001 tail'), /line 6: 3 values/],
    ['airfoil', SELIG.replace(/.*\n.*/, '1.0 0.001 tail'), /line 1: "tail" is not a finite number/],
    ['airfoil', SELIG.replace('1.0 -0.001', '1.0'), /line 6: 1 values/],
    ['airfoil', SELIG.replace('0.0 0.0', 'lower side\n0.0 0.0'), /line 4: "lower" is not a finite number/],
    ['airfoil', `${SELIG}999.0 999.0\n1.3 0\n1.1 0.02\n1.1 -0.02\n1.3 0`, /line 8: a second loop starts here/],
    ['polygon', 'x,y\n-l.5,O.25\n1,0\n1,1\n0,1', /line 2: "-l\.5" is not a finite number/],
    ['polygon', '0 0\n1 0\n1 1\n0 1\n\n3 0\n4 0\n4 1', /line 6: a second loop starts here/],
    ['polygon', '0 0\n1 0\n1 1\n# flap\n3 0\n4 0\n4 1', /line 5: a second loop starts here/],
    ['polygon', '0 0\n9 0\n0 9\n0 0\n1 1\n2 1\n1 2\n1 1', /line 5: a second loop starts here/],
    ['airfoil', SELIG.replace('0.001', '(0.001)'), /line 2: "\(0\.001\)" is not a finite number/],
    ['polygon', '0,0\n1,1\n0,0', /2 distinct points/],
    ['polygon', '0,5,0,5\n1,5,0,5\n1,5,1,5', /4 column.*decimal commas/],
  ])('a bad %s is refused with its cause, %#', async (kind, content, message) => {
    const contents = await open(content);
    expect(() => contents[kind]()).toThrow(message);
  });
});

describe('STL', () => {
  const toBox = (...point: number[]) => {
    const gaps = point.map((c) => Math.abs(c) - 1);
    return Math.hypot(...gaps.map((gap) => Math.max(gap, 0))) + Math.min(0, Math.max(...gaps));
  };
  // Rays from these run along edges and through corners.
  const places = [-2, -1, -0.5, 0, 0.5, 1, 1.25];
  const points = places.flatMap((x) => places.flatMap((y) => places.map((z) => [x, y, z])));

  it.each(
    Object.entries({
      ASCII: asciiStl(cube()),
      'capitals, CRLF and a byte-order mark': `\ufeff${asciiStl(cube()).toUpperCase().replaceAll('\n', '\r\n')}`,
      binary: binaryStl(cube()),
      'binary that starts with "solid"': binaryStl(cube(), 'solid cube\nfacet normal 0 0 1 outer loop vertex 0 0 0'),
      'inside out': binaryStl(cube().map((corners) => corners.toReversed())),
      'facets that disagree': binaryStl(cube().map((corners, place) => (place % 3 ? corners : corners.toReversed()))),
    }),
  )('a cube as %s has the distance of a cube', async (_, content) => {
    const distance = (await open(content)).solid();
    expect(
      maxDifference(
        points.map((point) => distance(...point, 9)),
        points.map((point) => toBox(...point)),
      ),
    ).toBeLessThan(1e-14);
  });

  it('takes shells that overlap for one body', async () => {
    const distance = (await open(binaryStl([...cube(), ...cube(0, 2)]))).solid();
    expect([-0.5, 0.5, 1.5, 2.5].map((c) => distance(c, c, c, 9) < 0)).toEqual([true, true, true, false]);
  });

  it('a sphere of 100,000 triangles has the true distance nearby, and never more further out', async () => {
    const distance = (await open(binaryStl(sphere(160)))).solid();
    const coordinate = fc.noBias(fc.integer({ min: -1500, max: 1500 })).map((c) => c / 1000);
    let near = 0;
    for (const point of fc.sample(fc.tuple(coordinate, coordinate, coordinate), { seed: 8, numRuns: 2000 })) {
      const [found, exact] = [distance(...point, 0.1), Math.hypot(...point) - 1];
      if (Math.abs(exact) < 0.099 && ++near) expect(Math.abs(found - exact)).toBeLessThan(1e-4);
      else expect(found / exact).toSatisfy((share) => share > 0.66 && share < 1.002);
    }
    expect(near).toBeGreaterThan(100);
  });

  it.each([
    [asciiStl(cube().slice(1)), /the surface is open: 3 edges border a hole, one of them at x = -1/],
    [binaryStl(cube(), 'solid').subarray(0, -10), /as binary STL it would have 684 bytes, not 674/],
    [asciiStl(cube()).slice(0, 300), /line \d+: /],
    [asciiStl(cube()).replace('vertex -1', 'vertex one'), /line 4: "one" is not a finite number/],
    [binaryStl([]), /0 triangle/],
  ])('a bad surface is refused with its cause, %#', async (content, message) => {
    const contents = await open(content);
    expect(() => contents.solid()).toThrow(message);
  });
});

it.each([
  [
    { shape: 'airfoil', chord: 2 },
    LEDNICER,
    { shape: 'polygon', points: DIAMOND.map(([x, y]) => [2 * x, 2 * y]) },
    [48, 32],
  ],
  [
    { shape: 'outline', scale: 0.5 },
    'x,y\n0,0\n2,0\n0,1',
    {
      shape: 'polygon',
      points: [
        [0, 0],
        [1, 0],
        [0, 0.5],
      ],
    },
    [24, 16],
  ],
  [{ shape: 'stl', scale: 0.5 }, binaryStl(cube()), { shape: 'box', size: [1, 1, 1] }, [14, 10, 10]],
])(
  '%j gives the flow that the same built-in shape gives, also after a move and a resume',
  async (shape, data, same, cells) => {
    const flows = [];
    for (const body of [{ ...shape, file: 'data' }, same]) {
      const grid = { cells, lower: cells.map(() => -1.01), upper: cells.map((_, axis) => (axis ? 1 : 2.3)) };
      const flow = {
        equation: 'euler',
        grid,
        freestream: { mach: 2 },
        bodies: [body],
        scheme: 'rusanov',
        time: { end: 1 },
      };
      const first = await createSimulation(flow, { backend: 'wasm', files: { data } });
      await first.setBodies([{ ...first.bodies[0], angle: 10 }]);
      const resumed = await resumeSimulation(await first.checkpoint(), { backend: 'wasm' });
      await resumed.step(10);
      flows.push((await resumed.read('p')).data);
    }
    expect(Math.max(...flows[0])).toBeGreaterThan(1.2);
    expect(maxDifference(...flows)).toBeLessThan(1e-4);
  },
);
