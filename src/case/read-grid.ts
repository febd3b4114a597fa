import * as z from 'zod';
import { CaseError } from '../errors.js';
import { cellWidth, type Grid } from '../grid/grid.js';
import { keys, listOf, number, read } from './schema.js';

export const gridSchema = keys({
  cells: listOf(number(z.number().int().min(1))),
  lower: listOf(number()).optional(),
  upper: listOf(number()).optional(),
  geometry: z.enum(['cartesian']).optional(),
});

export function readGrid(value: unknown): Grid {
  const { cells, lower = cells.map(() => 0), upper = cells.map(() => 1) } = read(gridSchema, value, ['grid']);
  if (cells.length < 1 || cells.length > 3) {
    throw new CaseError(['grid', 'cells'], `${cells.length} entries. Give one, two or three: one per axis.`);
  }
  for (const [key, corner] of Object.entries({ lower, upper })) {
    if (corner.length !== cells.length) {
      throw new CaseError(['grid', key], `${corner.length} entries. Give one per axis, ${cells.length} in all.`);
    }
  }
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
