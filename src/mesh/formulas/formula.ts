import { CaseError, type Path } from '../../base/errors.js';
import { range, remember } from '../../base/lists.js';
import { dependsOnTime, nodesUnder, type Series } from '../../ir/expression/node.js';
import { nearOrigin } from '../../ir/expression/origin.js';
import { parseExpression, type Scope } from '../../ir/expression/parse.js';
import { STEP_TIME, leaf, parameter, type Scalar } from '../../ir/expression/scalar.js';
import { seriesAt } from '../../ir/expression/series.js';
import type { State } from '../../ir/fields/field.js';
import { AXIS_NAMES, type Grid } from '../grid/grid.js';
import { cellWidths, refuseWidthsIfMapped } from './cell-widths.js';
import { fieldFromFile, type FileField } from './file-field.js';
import { isSeries, readSeries, type Definition } from './time-series.js';

export type Source = string | number | FileField;

/** A checked expression of a case, which can be written out at any place and time. */
export interface Formula {
  readonly path: Path;
  readonly variesInSpace: boolean;
  readonly variesInTime: boolean;
  /** The fields from files that it uses, itself or through definitions. */
  readonly files: readonly FileField[];
  at(place: Place, variables?: Scope): Scalar;
}

/** Reads an expression in x, y, z, t, the cell widths, the case's definitions and the named variables. */
export type FormulaReader = (source: Source, path: Path, variables?: readonly string[]) => Formula;

const RESERVED = [...AXIS_NAMES, 't', 'pi'];
const MOST_DEFINITIONS = 500;
const MOST_OPERATIONS = 2500;

export function checkName(name: string, taken: readonly string[], path: Path): void {
  if (!/^[A-Za-z]\w{0,31}$/.test(name)) {
    throw new CaseError(path, 'not a usable name. Use a letter, then up to 31 letters, digits or underscores.');
  }
  if ([...RESERVED, ...taken].includes(name)) throw new CaseError(path, `"${name}" is taken. Choose another name.`);
}

/** Whether a value reads the file that `field` is a look-up in. */
function loads(value: Scalar, { node: field }: Scalar): boolean {
  return (
    field.kind === 'load' && nodesUnder([value]).some((node) => node.kind === 'load' && node.storage === field.storage)
  );
}

export function createFormulaReader(
  dimensions: number,
  definitions: Readonly<Record<string, Definition>>,
  grid?: Grid,
): FormulaReader {
  const widthsAt = cellWidths(dimensions, grid);
  const files = new Map<FileField, ReturnType<typeof fieldFromFile>>();
  const series = new Map<string, Series>();
  const parse = (source: Source, scope: Scope, path: Path, stored?: Place['stored']): Scalar => {
    if (typeof source === 'object') {
      const position = AXIS_NAMES.slice(0, dimensions).map((name) => scope[name]);
      if (!grid) throw new CaseError(path, 'a file needs a grid to lie on. Give a number.');
      return stored?.get(source) ?? remember(files, source, () => fieldFromFile(source, grid, path))(position);
    }
    const value = parseExpression(source, scope, path);
    if (nodesUnder([value]).length <= MOST_OPERATIONS) return value;
    throw new CaseError(path, `more than ${MOST_OPERATIONS} operations, with the definitions it uses. Simplify it.`);
  };
  const scopeAt = (place: Place): Scope => {
    const { position, time, stored } = place;
    const scope: Record<string, Scalar> = Object.fromEntries(position.map((value, axis) => [AXIS_NAMES[axis], value]));
    // A case's own names hide the widths'.
    Object.assign(scope, { t: time }, widthsAt(place));
    for (const [name, source] of Object.entries(definitions)) {
      const table = isSeries(source) && remember(series, name, () => readSeries(source, name, series.size));
      scope[name] = table ? seriesAt(table, time) : parse(source as Source, scope, ['define', name], stored);
    }
    return scope;
  };
  if (Object.keys(definitions).length > MOST_DEFINITIONS) {
    throw new CaseError(['define'], `more than ${MOST_DEFINITIONS} definitions. Put tables of values in a file.`);
  }
  for (const name of Object.keys(definitions)) checkName(name, [], ['define', name]);
  const anywhere = scopeAt({
    position: range(dimensions).map((axis) => leaf({ kind: 'index', axis })),
    time: STEP_TIME,
  });

  return (source, path, variables = []) => {
    const clash = variables.find((name) => Object.hasOwn(definitions, name));
    if (clash) throw new CaseError(['define', clash], `"${clash}" is a variable of the equation. Choose another name.`);
    const unknowns = Object.fromEntries(variables.map((name) => [name, parameter(name, 1)]));
    const trial = parse(source, { ...anywhere, ...unknowns }, path);
    refuseWidthsIfMapped(trial, path, grid);
    return {
      path,
      variesInSpace: trial.node.varies !== 0,
      variesInTime: dependsOnTime([trial]),
      files: [...files.keys()].filter((file) => loads(trial, parse(file, anywhere, path))),
      at: (place, values) => nearOrigin(parse(source, { ...scopeAt(place), ...values }, path, place.stored)),
    };
  };
}

export interface Place {
  /** One coordinate per axis of the grid. */
  readonly position: State;
  readonly time: Scalar;
  /** At the centre of a cell of a stretched or mapped grid: for each axis, the gradient of the cell index. */
  readonly gradients?: readonly State[];
  /** What some files give here, where a kernel has that in a coefficient field. */
  readonly stored?: ReadonlyMap<FileField, Scalar>;
}
