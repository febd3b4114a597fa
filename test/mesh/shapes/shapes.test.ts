import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CaseError } from '../../../src/base/errors.js';
import { readProblem } from '../../../src/case/problem.js';
import { createSpace } from '../../../src/compile/space.js';
import { createLayout } from '../../../src/ir/fields/layout.js';
import { ghostCellsOf } from '../../../src/mesh/immersed/images.js';
import { Lattice } from '../../../src/mesh/immersed/lattice.js';
import { install } from '../../../src/numerics/immersed/install.js';
import { CIRCLE, tunnel } from '../../numerics/immersed/cases.js';

const tan = (degrees) => Math.tan((degrees * Math.PI) / 180);
const gridOf = (dimensions, cells) => ({
  cells: Array(dimensions).fill(cells),
  lower: Array(dimensions).fill(-2),
  upper: Array(dimensions).fill(2),
});
const shapeOf = (body, dimensions = 2) => readProblem(tunnel([body], { grid: gridOf(dimensions, 4) })).bodies.shapes[0];

function place(bodies, dimensions = 2, cells = 40) {
  const problem = readProblem(tunnel(bodies, { grid: gridOf(dimensions, cells) }));
  const layout = createLayout(problem.grid, [2, 2, dimensions > 2 ? 2 : 0]);
  return install(problem.bodies, new Lattice(createSpace(problem), layout), 'f64').placement;
}

const TRIANGLE = {
  shape: 'polygon',
  points: [
    [0, 0],
    [0, 1],
    [1.5, 0],
  ],
};
// Each with its dimensions, and its area or volume.
const SHAPES = [
  [CIRCLE, 2, Math.PI],
  [{ shape: 'sphere', radius: 1.5 }, 3, 4.5 * Math.PI],
  [{ ...CIRCLE, center: [0.3, 0] }, 3, 4 * Math.PI],
  [{ shape: 'box', lower: [-1, 0], upper: [1, 0.7], angle: 33 }, 2, 1.4],
  [{ shape: 'box', size: [1, 2, 3], angle: 10 }, 3, 6],
  [TRIANGLE, 2, 0.75],
  [{ shape: 'wedge', halfAngle: 20, length: 1.5 }, 2, 2.25 * tan(20)],
  [{ shape: 'wedge', halfAngle: 30, radius: 0.5, length: 1.5 }, 2, 1.5 - 0.25 / tan(30)],
  [{ shape: 'wedge', halfAngle: 30, nose: 0.5, length: 1 }, 2, 2.25 * tan(30) - 0.25 * (tan(60) - Math.PI / 3)],
  [{ shape: 'cone', halfAngle: 30, length: 2.5, position: [-1, 0, 0] }, 3, (Math.PI * 2.5 ** 3) / 9],
  [{ shape: 'hemisphere-cylinder', radius: 1, length: 1.8 }, 3, Math.PI * (2 / 3 + 0.8)],
  [{ shape: 'naca', digits: 12, chord: 3, position: [-1.5, 0] }, 2, 0.6809 * 0.12 * 9],
  [{ shape: 'expression', distance: '100 * (x^2 / 2.25 + y^2 - 1)' }, 2, 1.5 * Math.PI],
  [{ shape: 'union', of: [CIRCLE, { shape: 'box', lower: [0, -1], upper: [1.5, 1] }], angle: 15 }, 2, 3 + Math.PI / 2],
] as const;

describe('shapes', () => {
  it.each(SHAPES)('%j in %iD covers its size in cells', (body, dimensions, size) => {
    const cells = dimensions === 2 ? 250 : 40;
    const { distance, lattice } = place([body], dimensions, cells);
    const isInterior = (index) => lattice.placeOf(...lattice.cellAt(index)) >= 0;
    const count = distance.filter((value, index) => value < 0 && isInterior(index)).length;
    expect(Math.abs((count * (4 / cells) ** dimensions) / size - 1)).toBeLessThan(0.02);
  });

  it.each(SHAPES.filter(([{ shape }]) => shape !== 'expression'))(
    '%j in %iD has no slope above 1',
    (body, dimensions) => {
      const { distance } = shapeOf(body, dimensions);
      const vector = (size) =>
        fc
          .array(fc.integer({ min: -1000, max: 1000 }), { minLength: 3, maxLength: 3 })
          .map((parts) => parts.map((part, axis) => (axis < dimensions ? (part * size) / 1000 : 0)));
      const property = fc.property(vector(2), vector(0.2), (from, by) => {
        const to = from.map((value, axis) => value + by[axis]);
        return Math.abs(distance(...to) - distance(...from)) <= Math.hypot(...by) + 1e-9;
      });
      fc.assert(property, { seed: 5, numRuns: 500 });
    },
  );

  it('turns the nose up, and bends a cambered airfoil upwards', () => {
    const turned = shapeOf({ shape: 'naca', digits: '0012', angle: 30, position: [1, 1] });
    expect(turned.distance(1 + Math.sqrt(0.75), 0.5, 0)).toBeCloseTo(0, 6);
    const { distance } = shapeOf({ shape: 'naca', digits: 4412 });
    for (const y of [0.04 + 0.058, 0.04 - 0.058]) expect(distance(0.4, y, 0)).toBeCloseTo(0, 3);
  });

  it('gives ghost cells the true normal, and images in the fluid within a bounded reach', () => {
    const placement = place([{ ...CIRCLE, center: [0.03, 0.01] }]);
    const { lattice, distance } = placement;
    const ghosts = ghostCellsOf(placement);
    expect(ghosts.length).toBeGreaterThan(120);
    for (const { place: index, normal, shares, ratio } of ghosts) {
      const cell = lattice.cellAt(index);
      const [x, y] = lattice.centreOf(cell);
      expect(normal[0] * (y - 0.01) - normal[1] * (x - 0.03)).toBeCloseTo(0, 6);
      expect(ratio >= 0 && ratio <= 1).toBe(true);
      expect(shares.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 12);
      for (const share of shares) {
        expect(distance[share.place]).toBeGreaterThanOrEqual(0);
        expect(Math.hypot(...lattice.cellAt(share.place).map((at, axis) => at - cell[axis]))).toBeLessThan(
          5 * Math.SQRT2,
        );
      }
    }
  });

  it('takes no normal from a face that is buried in another body', () => {
    const half = (y) => ({ shape: 'box', lower: [0, y], upper: [3, y + 3] });
    expect(
      new Set(ghostCellsOf(place([half(0), half(-3)])).map(({ normal }) => normal.map(Math.round).join())),
    ).toEqual(new Set(['-1,0,0']));
  });

  it('reports what the grid cannot hold', () => {
    const fin = { shape: 'union', of: [CIRCLE, { shape: 'box', lower: [0, 0], upper: [1.9, 0.001] }] };
    const bodies = [fin, { ...CIRCLE, center: [9, 9] }, { ...CIRCLE, center: [-1.6, 1.6], radius: 0.01 }];
    expect(place(bodies).warnings).toEqual([
      expect.stringMatching(/^bodies\[0\]: parts are thinner than two cells, as at x = 1\./),
      expect.stringMatching(/^bodies\[1\]: it covers no cell/),
      expect.stringMatching(/^bodies\[2\]: it is thinner than two cells, so its surface was moved out/),
    ]);
    expect(place([CIRCLE, { shape: 'wedge', halfAngle: 15, position: [-1, 1] }]).warnings).toEqual([]);
  });

  it.each([
    [{ bodies: [{ shape: 'cirlce', radius: 1 }] }, /bodies\[0\]\.shape: .*Did you mean "circle"/],
    [{ bodies: [{ shape: 'circle' }] }, /bodies\[0\]\.radius: missing/],
    [{ bodies: [{ ...CIRCLE, radius: -1 }] }, /radius: -1 is too small/],
    [{ bodies: [{ ...CIRCLE, center: [0, 0, 0] }] }, /center: 3 entries/],
    [{ bodies: [{ ...CIRCLE, position: [0, NaN] }] }, /position\[1\]/],
    [{ bodies: [{ shape: 'box', lower: [0, 0], upper: [1, 0] }] }, /upper\[1\]: 0 is too small/],
    [{ bodies: [{ shape: 'box', lower: [0, 0] }] }, /Give "lower" and "upper"/],
    [
      {
        bodies: [
          {
            shape: 'polygon',
            points: [
              [0, 0],
              [1, 1],
            ],
          },
        ],
      },
      /points: too few/,
    ],
    [{ bodies: [{ shape: 'cone', halfAngle: 10, nose: 1, radius: 0.5 }] }, /radius: the nose is wider/],
    [{ bodies: [{ shape: 'naca', digits: 23012 }] }, /digits: 23012 names no airfoil/],
    [{ bodies: [{ shape: 'expression', distance: 'x^2 + y^2 < 1' }] }, /write x\^2 \+ y\^2 - 1/],
    [{ bodies: [{ shape: 'expression', distance: 'x - t' }] }, /Move it with setBodies/],
    [{ bodies: [{ shape: 'union', of: [] }] }, /of: empty/],
    [{ freestream: { mach: 2, u: 1 } }, /freestream\.u: unknown key/],
    [{ freestream: { mach: 2, p: 0 } }, /freestream\.p: 0 is too small/],
    [{ grid: { cells: [4, 4], geometry: 'axisymmetric' }, freestream: { mach: 2, angle: 5 } }, /Cartesian grid in 3D/],
    [{ equation: 'burgers' }, /freestream: burgers is no fluid/],
    [{ equation: 'burgers', freestream: undefined, initial: { u: 1 } }, /bodies: burgers can have none/],
    [{ freestream: undefined, initial: { rho: 1, p: 1 }, boundaries: 'freestream' }, /Add "freestream/],
    [{ measure: { probes: { a: [9, 0] } } }, /measure\.probes\.a: x = 9 is off the grid/],
    [{ measure: { probes: { '../a': [0, 0] } } }, /not a usable name/],
  ])('refuses %j', (change, message) => {
    const attempt = () => readProblem(tunnel([CIRCLE], change));
    expect(attempt).toThrow(CaseError);
    expect(attempt).toThrow(message);
  });
});
