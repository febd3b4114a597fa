import * as z from 'zod/mini';
import { CaseError, brief } from '../base/errors.js';
import { expression, isMapping, keys, listOf, read } from '../base/schema.js';
import { number, positive } from '../ir/expression/numbers.js';
import { CaseFile, caseFile } from '../mesh/formulas/case-file.js';
import type { NodeGrid } from '../mesh/formulas/file-contents.js';
import { crsChoice, layerKeys } from '../mesh/formulas/file-field.js';
import { createFormulaReader } from '../mesh/formulas/formula.js';
import { cellWidth, type Grid } from '../mesh/grid/grid.js';
import { requireOnePerAxis } from '../mesh/grid/per-axis.js';
import { toleranceOf } from '../mesh/grid/positions.js';
import { extrasOf } from '../numerics/step/extras.js';
import { refusePairs } from './features.js';
import { geography } from './geography.js';
import type * as GridShapes from './read-grid-shape.js';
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
  map: z.optional(
    keys({
      x: z.optional(expression),
      y: z.optional(expression),
      file: z.optional(caseFile),
      scale: z.optional(positive),
    }),
  ),
  moving: z.optional(z.boolean()),
  extent: z.optional(keys({ ...layerKeys, spacing: z.optional(positive) })),
  crs: crsChoice,
});

type GivenGrid = z.output<typeof gridSchema> & Pick<Grid, 'georeference'>;

function readBox(given: GivenGrid, usual?: Pick<Grid, 'lower' | 'upper'>): Grid {
  const { cells, lower = usual?.lower ?? cells.map(() => 0), upper = usual?.upper ?? cells.map(() => 1) } = given;
  if (cells.length < 1 || cells.length > 3) {
    throw new CaseError(['grid', 'cells'], `${cells.length} entries. Give one, two or three: one per axis.`);
  }
  for (const [key, corner] of Object.entries({ lower, upper })) requireOnePerAxis(corner, cells.length, ['grid', key]);
  const { georeference } = given;
  const grid = { cells, lower, upper, ...(georeference && { georeference }) };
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

/** A grid's own features are held against the table before the grid is built from them. */
function requireOneKind({ cells, geometry, area, stretch, edges, map, moving }: z.output<typeof gridSchema>): void {
  const features = {
    '1D or 3D': cells.length !== 2,
    '2D or 3D': cells.length > 1,
    sphere: geometry === 'sphere' && ['grid', 'geometry'],
    axisymmetry: geometry === 'axisymmetric' && ['grid', 'geometry'],
    duct: area !== undefined && ['grid', 'area'],
    'stretched grid': (stretch ?? edges) !== undefined && ['grid', stretch === undefined ? 'edges' : 'stretch'],
    'mapped grid': map && ['grid', 'map'],
    'moving mesh': moving && ['grid', 'moving'],
  };
  refusePairs(features, { dimensions: cells.length });
}

const FILE_PATH = ['grid', 'map', 'file'];

function nodesIn(file: CaseFile): NodeGrid {
  return file.use(FILE_PATH, (contents) => contents.nodeGrid());
}

/** A file places all the nodes, and may tell the cells too. */
function readKeys(value: unknown): z.output<typeof gridSchema> {
  const map = isMapping(value) && isMapping(value.map) ? value.map : {};
  if (map.file === undefined && map.scale !== undefined) {
    throw new CaseError(['grid', 'map', 'scale'], 'only a file is scaled. Put the factor in the expressions.');
  }
  if (map.file === undefined || !isMapping(value)) return read(gridSchema, value, ['grid']);
  const rival = [
    ...['lower', 'upper', 'stretch', 'edges', 'extent'].flatMap((key) =>
      value[key] === undefined ? [] : [['grid', key]],
    ),
    ...['x', 'y'].flatMap((key) => (map[key] === undefined ? [] : [['grid', 'map', key]])),
  ].at(0);
  if (rival) throw new CaseError(rival, 'the file places the nodes. Remove this key.');
  const cells = value.cells ?? nodesIn(read(caseFile, map.file, FILE_PATH)).counts.map((count) => count - 1);
  return read(gridSchema, { ...value, cells }, ['grid']);
}

/** A raster gives the corners and the cells that the case does not. */
function readPlaced(value: unknown): GivenGrid {
  if (!isMapping(value) || (value.extent ?? value.crs) === undefined) return readKeys(value);
  const given = readKeys(value.extent === undefined ? value : { ...value, cells: value.cells ?? [1, 1] });
  if (given.cells.length !== 2) {
    const cause = `this is for 2D grids, and the grid is ${given.cells.length}D`;
    throw new CaseError(['grid', given.extent ? 'extent' : 'crs'], `${cause}. Give the cells along x and y.`);
  }
  const isSphere = given.geometry === 'sphere';
  const rules = geography();
  if (!rules) throw new Error('A case with a reference system goes through attachFiles before it is read.');
  const named = rules.readGeoreference(given.crs, isSphere);
  if (!given.extent) return { ...given, georeference: named };
  const { bounds, spacings, georeference } = rules.readExtent(given.extent, isSphere, named);
  const { lower = bounds.map(([low]) => low), upper = bounds.map(([, high]) => high) } = given;
  const fitting = spacings.map((spacing, axis) => Math.max(1, Math.round((upper[axis] - lower[axis]) / spacing) || 1));
  return { ...given, lower, upper, cells: value.cells === undefined ? fitting : given.cells, georeference };
}

/** Without placing them. */
export function readCells(value: unknown): number[] {
  return readPlaced(value).cells;
}

/** Only a grid with `stretch`, `edges`, `map` or `area` needs the extras. */
export function buildGrid(
  value: unknown,
  definitions: Parameters<typeof createFormulaReader>[1],
  extras?: typeof GridShapes,
): Grid {
  const given = readPlaced(value);
  const { geometry, area, map } = given;
  requireOneKind(given);
  if (geometry === 'sphere') return onSphere(readBox(given, WHOLE_SPHERE), given.radius, given.poles === 'filtered');
  const stray = (['radius', 'poles'] as const).find((key) => given[key] !== undefined);
  if (stray) throw new CaseError(['grid', stray], 'only a sphere has it. Give "geometry: sphere", or remove it.');
  let grid = readBox(given);
  const formula = createFormulaReader(grid.cells.length, definitions, grid);
  const shapes = (): typeof GridShapes => extrasOf({ extras });
  if (given.stretch !== undefined || given.edges !== undefined) grid = shapes().withEdges(grid, given, formula);
  if (map?.file) grid = shapes().fromFile(nodesIn(map.file), grid.cells, map.scale);
  else if (map) grid = shapes().withMap(grid, [map.x ?? 'x', map.y ?? 'y'], formula);
  if (map && given.georeference) grid = { ...grid, georeference: given.georeference };
  if (geometry === 'axisymmetric') {
    if (grid.lower[1] < (map ? -toleranceOf(grid) : 0)) {
      const cause = `y is the distance from the axis, and the grid reaches ${brief(grid.lower[1])}`;
      throw new CaseError(['grid', map ? 'map' : 'lower'], `${cause}. Make it start at 0 or above.`);
    }
    grid = { ...grid, geometry };
  }
  if (given.moving) grid = { ...grid, moving: true };
  return area === undefined ? grid : shapes().withArea(grid, area, createFormulaReader(1, definitions, grid));
}
