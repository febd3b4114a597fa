import * as z from 'zod/mini';
import { CaseError, type Path } from '../../base/errors.js';
import { isMapping, keys, read } from '../../base/schema.js';
import { AXIS_NAMES } from './grid.js';

export function requireOnePerAxis(list: readonly unknown[], dimensions: number, path: Path): void {
  if (list.length !== dimensions)
    throw new CaseError(path, `${list.length} entries. Give one per axis, ${dimensions} in all.`);
}

/** Reads a mapping from axes to values, or one value that all axes share. */
export function perAxis<Value>(
  value: unknown,
  dimensions: number,
  path: Path,
  readOne: (value: unknown, path: Path) => Value,
): Value[] {
  const names = AXIS_NAMES.slice(0, dimensions);
  if (!isMapping(value)) return names.map(() => readOne(value, path));
  const given = read(keys(Object.fromEntries(names.map((name) => [name, z.optional(z.unknown())]))), value, path);
  return names.map((name) => readOne(given[name], [...path, name]));
}
