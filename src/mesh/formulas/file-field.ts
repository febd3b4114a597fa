import * as z from 'zod/mini';
import { CaseError, type Path } from '../../base/errors.js';
import { expression, faultIn, isMapping, keys } from '../../base/schema.js';
import { ORIGIN, along, nodesUnder, type Reference, type Storage } from '../../ir/expression/node.js';
import { number } from '../../ir/expression/numbers.js';
import { Scalar, leaf } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Grid } from '../grid/grid.js';
import { caseFile } from './case-file.js';

export const columnChoice = z.optional(
  z.union([z.string(), z.int().check(z.gte(1))], 'expected a name, or a number from 1.'),
);

export const crsChoice = z.optional(z.union([z.string(), z.int()], 'expected a code such as "EPSG:32633".'));

/** Which raster of a file is meant, and where it lies. */
export const layerKeys = {
  file: caseFile,
  column: columnChoice,
  variable: z.optional(z.string()),
  index: z.optional(z.record(z.string(), z.int())),
  crs: crsChoice,
};

const fileField = keys({
  ...layerKeys,
  missing: z.optional(number()),
  scale: z.optional(number()),
});

export type FileField = z.output<typeof fileField>;
export type Layer = Pick<FileField, keyof typeof layerKeys>;

/** A union would blame the wrong one of the two. */
export const expressionOrFile: z.ZodMiniType<string | number | FileField> = z.union([expression, fileField], {
  error: ({ input }) => faultIn(isMapping(input) ? fileField : expression, input),
});

/** Reads a file now, and returns its value at any position, for expressions that are evaluated on the CPU. */
export function fieldFromFile(source: FileField, grid: Grid, path: Path): (position: State) => Scalar {
  const { file, scale = 1, ...options } = source;
  const { cells } = grid;
  const sampler = file.use(path, (contents) => contents.field({ grid, key: String(path.at(-1)), ...options }));
  const storage: Storage = {
    components: 1,
    file: {
      path,
      lookUp: (operands) =>
        scale * file.use(path, () => sampler(operands.slice(0, cells.length), operands.slice(cells.length))),
    },
  };
  return (position) => {
    // A position in a ghost cell is that of a cell inside, shifted.
    const cell = position.map(({ offset }, axis) => leaf({ kind: 'index', axis }).shifted(along(axis, offset[axis])));
    const operands = [...position, ...cell];
    return new Scalar({ node: { kind: 'load', storage, component: 0, varies: 0b111, operands }, offset: ORIGIN });
  };
}

/** Kernels cannot read files. What a file gives reaches them through the state, or through a coefficient field. */
export function refuseFileFields(roots: readonly Reference[]): void {
  for (const node of nodesUnder(roots)) {
    if (node.kind !== 'load' || !node.storage.file) continue;
    const cause = 'a boundary, a source, a flux or a body depends on this file';
    const remedy = 'Use it for initial data and fixed fields such as a bed, and give boundaries their own values.';
    throw new CaseError(node.storage.file.path, node.storage.file.refusal ?? `${cause}. ${remedy}`);
  }
}
