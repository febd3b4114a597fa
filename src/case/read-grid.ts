import * as z from 'zod/mini';
import { CaseError, brief } from '../base/errors.js';
import { expression, keys, listOf, read } from '../base/schema.js';
import { number } from '../ir/expression/numbers.js';
import { createFormulaReader } from '../mesh/formulas/formula.js';
import { cellWidth, type Grid } from '../mesh/grid/grid.js';
import { requireOnePerAxis } from '../mesh/grid/per-axis.js';
import { toleranceOf } from '../mesh/grid/positions.js';
import { withArea, withEdges, withMap } from './read-grid-shape.js';
import { WHOLE_SPHERE, onSphere } from './read-sphere.js';

export const gridSchema = keys({
  cells: listOf(number(z.int().check(z.gte(1)))),
  lower: z.optional(listOf(number())),
  upper: z.optional(listOf(number())),
  geometry: z.optional(z.enum(['cartesian', 'axisymmetric', 'sphere'])),
  radius: z.optional(number(z.number().check(z.gte(1e-20), z.lte(1e20)))),
  poles: z.optional(z.enum(['plain', 'filtered'])),
  area: z.optional(expression),
  stretch: z.optional(z.unknown()),
  edges: z.optional(z.unknown()),
  map: z.optional(keys({ x: z._default(expression, 'x'), y: z._default(expression, 'y') })),
  moving: z.optional(z.boolean()),
});

function readBox({ cells, lower = cells.map(() => 0), upper = cells.map(() => 1) }: z.output<typeof gridSchema>): Grid {
  if (cells.length < 1 || cells.length > 3) {
    throw new CaseError(['grid', 'cells'], `${cells.length} entries. Give one, two or three: one per axis.`);
  }
  for (const [key, corner] of Object.entries({ lower, upper })) requireOnePerAxis(corner, cells.length, ['grid', key]);
  const grid = { cells, lower, upper };
  cells.forEach((_, axis) => {
    const width = cellWidth(grid, axis);
    if (width <= 0) {
      throw new CaseError(['grid', 'upper', axis], `${upper[axis]} is too small. Make it greater than ${lower[axis]}.`);
    }
    if (width < 1e-30 || width > 1e30) {
      throw new CaseError(['grid', 'upper', axis], `cells ${width} wide do not fit 32-bit floats. Use other units.`);
    }
  });
  return grid;
}

function requireAxes({ cells }: Grid, dimensions: number, key: string, remedy: string): void {
  if (cells.length === dimensions) return;
  throw new CaseError(['grid', key], `this is for ${dimensions}D grids, and the grid is ${cells.length}D. ${remedy}`);
}

function readSphere(given: z.output<typeof gridSchema>): Grid {
  const { cells, lower = WHOLE_SPHERE.lower, upper = WHOLE_SPHERE.upper, radius, poles } = given;
  requireAxes({ cells, lower, upper }, 2, 'geometry', 'Give the cells along the longitude and the latitude.');
  const uneven = (['area', 'stretch', 'edges', 'map', 'moving'] as const).find(
    (key) => (given[key] ?? false) !== false,
  );
  if (uneven) throw new CaseError(['grid', uneven], "a sphere's cells are fixed, at equal angles. Remove it.");
  return onSphere(readBox({ cells, lower, upper }), radius, poles === 'filtered');
}

export function readGrid(value: unknown, definitions: Parameters<typeof createFormulaReader>[1] = {}): Grid {
  const given = read(gridSchema, value, ['grid']);
  const { geometry, area, map } = given;
  if (geometry === 'sphere') return readSphere(given);
  const stray = (['radius', 'poles'] as const).find((key) => given[key] !== undefined);
  if (stray) throw new CaseError(['grid', stray], 'only a sphere has it. Give "geometry: sphere", or remove it.');
  let grid = readBox(given);
  const formula = createFormulaReader(grid.cells.length, definitions, grid.cells);
  grid = withEdges(grid, given, formula);
  if (map) {
    requireAxes(grid, 2, 'map', 'Use "stretch".');
    grid = withMap(grid, [map.x, map.y], formula);
  }
  if (geometry === 'axisymmetric') {
    requireAxes(grid, 2, 'geometry', 'In 1D, give "area": x for cylinders, x^2 for spheres.');
    if (grid.lower[1] < (map ? -toleranceOf(grid) : 0)) {
      const cause = `y is the distance from the axis, and the grid reaches ${brief(grid.lower[1])}`;
      throw new CaseError(['grid', map ? 'map' : 'lower'], `${cause}. Make it start at 0 or above.`);
    }
    grid = { ...grid, geometry };
  }
  if (given.moving) grid = { ...grid, moving: true };
  if (area === undefined) return grid;
  requireAxes(grid, 1, 'area', 'Draw the duct with "map".');
  return withArea(grid, area, formula);
}
