import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { positive } from '../../ir/expression/numbers.js';
import { caseFile } from '../formulas/case-file.js';
import { cellCentre } from '../grid/grid.js';
import { polygonShape } from './polygon.js';
import type { Shape, ShapeContext } from './shape.js';

/** Walls need the true distance only this many cells from the surface. */
const EXACT_CELLS = 6;

export const outline = entry({
  name: 'outline',
  summary: 'A polygon from a CSV file of x and y. Options: file, scale.',
  options: { file: caseFile, scale: z._default(positive, 1) },
  create({ file, scale }, _: ShapeContext, path): Shape {
    const points = file.use([...path, 'file'], (contents) => contents.polygon());
    return polygonShape(points.map(([x, y]) => [scale * x, scale * y]));
  },
});

export const airfoil = entry({
  name: 'airfoil',
  summary: 'A .dat file in the Selig or the Lednicer form, scaled to the chord. Options: file, chord.',
  options: { file: caseFile, chord: z._default(positive, 1) },
  create({ file, chord }, _: ShapeContext, path): Shape {
    const points = file.use([...path, 'file'], (contents) => contents.airfoil());
    return { ...polygonShape(points.map(([x, y]) => [chord * x, chord * y])), chord };
  },
});

export const stl = entry({
  name: 'stl',
  summary: 'A closed surface from an ASCII or binary STL file, in 3D. Options: file, scale.',
  options: { file: caseFile, scale: z._default(positive, 1) },
  create({ file, scale }, { grid, dimensions }: ShapeContext, path): Shape {
    if (dimensions < 3) throw new CaseError(path, 'an STL surface needs a 3D grid. In 2D, use "outline" or "airfoil".');
    const distance = file.use([...path, 'file'], (contents) => contents.solid());
    const widths = grid.cells.flatMap((cells, axis) =>
      range(Math.min(cells, 2 ** 16)).map((index) => cellCentre(grid, axis, index + 1) - cellCentre(grid, axis, index)),
    );
    const reach = (EXACT_CELLS * widths.reduce((a, b) => Math.max(a, b))) / scale;
    return { distance: (x, y, z) => scale * distance(x / scale, y / scale, z / scale, reach) };
  },
});
