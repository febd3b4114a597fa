/** What the CF conventions make of a NetCDF variable: its holes, its scale, and where its values lie. */
import { CaseError, quote, suggest } from '../../../base/errors.js';
import { product } from '../../../base/lists.js';
import type { Lattice, LayerChoice } from '../../../mesh/formulas/file-contents.js';
import type { ReferenceSystem } from '../../../mesh/grid/reference-system.js';
import { isWkt, metresIn, systemOfWkt } from '../../geo/prj.js';
import { shortestSingle } from '../csv.js';
import { latticeOn } from '../lattice.js';
import { MOST_VALUES } from '../read-npy.js';
import { placesOf, type NumberType, type Variable } from './variable.js';

/** Values with no coordinates. The last axis is x. */
export interface BareArray {
  readonly data: Float64Array;
  readonly shape: readonly number[];
}

/** What the library leaves where nothing was written. Bytes have none, as all their values may be needed. */
const DEFAULT_FILLS: Partial<Record<NumberType, number>> = {
  i2: -32767,
  u2: 65535,
  i4: -2147483647,
  u4: 4294967295,
  i8: -(2 ** 63),
  u8: 2 ** 64,
  f4: 15 * 2 ** 119,
  f8: 15 * 2 ** 119,
};

/** For x, y, z and time: what a dimension, or the axis, standard name or units of its coordinate, may be. */
const AXIS_SIGNS = [
  /^(n?x[ct]?|n?lons?|longitudes?|eastings?|projection_x_coordinate|degrees?_?e(ast)?)$/i,
  /^(n?y[ct]?|n?lats?|latitudes?|northings?|projection_y_coordinate|degrees?_?n(orth)?)$/i,
  /^(n?z[ct]?|levels?|height|altitude|depth)$/i,
  /^(t|\w*time|\w+ since .*)$/i,
];
const TIME = 3;

const lastPart = (name: string): string => name.slice(name.lastIndexOf('/') + 1);

function numbersOf(variable: Variable, name: string): readonly number[] {
  const attribute = variable.attribute(name);
  if (typeof attribute !== 'string') return attribute?.values ?? [];
  if (attribute.trim() && !Number.isNaN(Number(attribute))) return [Number(attribute)];
  if (/^\s*(nanf?)?\s*$/i.test(attribute)) return [];
  throw new CaseError([], `the ${name} of ${quote(variable.name)} is ${quote(attribute)}. Make it a number.`);
}

function textOf(variable: Variable | undefined, name: string): string {
  const attribute = variable?.attribute(name);
  return typeof attribute === 'string' ? attribute : '';
}

/** NaN in the holes. The arithmetic is in f32 where the values and the attribute both fit it, as NumPy's is. */
function unpack(variable: Variable, fixed?: readonly (number | undefined)[]): Float64Array {
  const { type } = variable;
  const wrap = type[0] === 'i' && /^true$/i.test(textOf(variable, '_Unsigned')) ? 256 ** Number(type[1]) : 0;
  const asStored = (value: number): number => (type === 'f4' ? Math.fround(value) : value < 0 ? value + wrap : value);
  const given = (name: string): number[] => numbersOf(variable, name).map(asStored);
  const holes = [given('_FillValue')[0] ?? DEFAULT_FILLS[type], ...given('missing_value')];
  const [least = given('valid_min')[0] ?? -Infinity, most = given('valid_max')[0] ?? Infinity] = given('valid_range');
  const [[scale = 1], [offset = 0]] = ['scale_factor', 'add_offset'].map((name) => numbersOf(variable, name));
  const isSingle = (name: string): boolean => ((variable.attribute(name) as { type?: string })?.type ?? 'f4') === 'f4';
  const [roundScaled, roundShifted] = ['scale_factor', 'add_offset'].map((name) =>
    /^([iu][12]|f4)$/.test(type) && isSingle('scale_factor') && isSingle(name) ? Math.fround : Number,
  );
  const values = variable.read(fixed);
  values.forEach((raw, place) => {
    const value = asStored(raw);
    const isHole = holes.includes(value) || value < least || value > most;
    values[place] = isHole ? NaN : roundShifted(roundScaled(value * scale) + offset);
  });
  return values;
}

function axisOf(...signs: string[]): number {
  return signs.map((sign) => AXIS_SIGNS.findIndex((pattern) => pattern.test(sign))).find((axis) => axis >= 0) ?? -1;
}

function axisOfVariable(variable: Variable): number {
  const [axis, ...others] = ['axis', 'standard_name', 'units'].map((name) => textOf(variable, name));
  // A unit of "T" is the tesla.
  return axisOf(axis, ...others.filter(({ length }) => length > 1), lastPart(variable.name));
}

/** The variable of the dimension's name, or else one along it that says that it is x or y. */
function coordinateOf(variables: readonly Variable[], dimension: string): Variable | undefined {
  const along = variables.filter(({ dimensions }) => dimensions.length === 1 && dimensions[0] === dimension);
  return along.find(({ name }) => name === dimension) ?? along.find((each) => [0, 1].includes(axisOfVariable(each)));
}

function chooseVariable(variables: readonly Variable[], { variable, key }: LayerChoice): Variable {
  const fields = variables.filter(
    (each) =>
      each.shape.length > 0 && coordinateOf(variables, each.dimensions[0]) !== each && !/b(ou)?nds$/.test(each.name),
  );
  const wanted = (variable ?? key).replace(/^\//, '');
  const named = fields.filter(({ name }) => lastPart(name) === wanted);
  const found = fields.find(({ name }) => name === wanted) ?? (named.length === 1 ? named[0] : undefined);
  if (found) return found;
  // A variable with a name of its own may hold another field. These are what GMT, GDAL and xarray call any.
  const isAnonymous = fields.length === 1 && /^(z|Band1|values?|data|__xarray_\w+)$/.test(fields[0].name);
  if (variable === undefined && isAnonymous) return fields[0];
  if (fields.length === 0) throw new CaseError([], 'it has no array of numbers. Give another file.');
  const choices = suggest(
    wanted,
    fields.slice(0, 10).map(({ name }) => name.slice(0, 30)),
  );
  throw new CaseError([], `it has no variable ${quote(wanted)}. ${choices} Name it with "variable".`);
}

/** For each dimension, the one index to take, or undefined for all. */
function layerOf(
  { name, dimensions, shape }: Variable,
  axes: readonly number[],
  { index = {} }: LayerChoice,
): (number | undefined)[] {
  const names = dimensions.map(lastPart);
  const unknown = Object.keys(index).find((key) => !names.includes(key));
  if (unknown) throw new CaseError([], `${quote(name)} has no dimension ${quote(unknown)}. ${suggest(unknown, names)}`);
  return shape.map((length, place) => {
    const dimension = quote(names[place]);
    const given = Object.hasOwn(index, names[place]) ? index[names[place]] : undefined;
    if (length === 0) throw new CaseError([], `${quote(name)} has no values along ${dimension}. Write some.`);
    if (given !== undefined && (given >= length || given < -length)) {
      throw new CaseError([], `${dimension} has ${length} entries, and no entry ${given}. Count them from 0.`);
    }
    if (given !== undefined) return (given + length) % length;
    if (length > 1 && axes[place] === TIME) {
      throw new CaseError(
        [],
        `${quote(name)} has ${length} times. Choose one, as with "index: { ${names[place].slice(0, 40)}: 0 }".`,
      );
    }
    return length === 1 && axes[place] !== 0 && axes[place] !== 1 ? 0 : undefined;
  });
}

function linesOf(coordinate: Variable, length: number): Float64Array {
  if (coordinate.shape[0] !== length) {
    throw new CaseError(
      [],
      `${quote(coordinate.name)} has ${coordinate.shape[0]} values for ${length} places. Write all.`,
    );
  }
  // In f32, 0.1 stands for 0.1, and not for the nearest number that it can hold.
  const lines = unpack(coordinate).map((line) =>
    coordinate.type === 'f4' && Number.isFinite(line) ? shortestSingle(line) : line,
  );
  const way = Math.sign(lines[length - 1] - lines[0]);
  const bad = lines.findIndex(
    (line, place) => !Number.isFinite(line) || (place > 0 && !(way * (line - lines[place - 1]) > 0)),
  );
  if (bad < 0) return lines;
  const cause = `the coordinate ${quote(coordinate.name)} is missing, repeated or out of order at entry ${bad}`;
  throw new CaseError([], `${cause}. Sort the file along it.`);
}

/** From the coordinate along x, and the variable that `grid_mapping` names. */
function referenceOf(x: Variable, mapping?: Variable): ReferenceSystem | undefined {
  const wkt = textOf(mapping, 'crs_wkt') || textOf(mapping, 'spatial_ref');
  const described = isWkt(wkt) ? systemOfWkt(wkt) : undefined;
  const unit = metresIn(textOf(x, 'units'));
  const isGeographic = !unit && (/^degree/i.test(textOf(x, 'units')) || /^lon/i.test(lastPart(x.name)));
  // Text that disagrees with the coordinates is not of them, as when they are in km and it is in metres.
  const isOfThem = isGeographic ? described?.isGeographic : !unit || Math.abs(unit / (described?.unit ?? 0) - 1) < 1e-3;
  if (described && isOfThem) return described;
  return isGeographic || (unit ?? 1) !== 1 ? { isGeographic, unit } : undefined;
}

/** One variable, with its axes in the order x, y, z. Dimensions that do not say which they are count from the last. */
export function readVariable(variables: readonly Variable[], choice: LayerChoice): Lattice | BareArray {
  const variable = chooseVariable(variables, choice);
  const coordinates = variable.dimensions.map((dimension) => coordinateOf(variables, dimension));
  const axes = variable.dimensions.map((dimension, place) => {
    const own = coordinates[place] ? axisOfVariable(coordinates[place]) : -1;
    return own >= 0 ? own : axisOf(lastPart(dimension));
  });
  const fixed = layerOf(variable, axes, choice);
  const free = [...fixed.keys()].filter((place) => fixed[place] === undefined);
  const extents = free.map((place) => variable.shape[place]);
  if (free.length > choice.dimensions) {
    const names = free.map((place) => lastPart(variable.dimensions[place]).slice(0, 30));
    const cause = `${quote(variable.name)} has the dimensions ${names.slice(0, 6).join(', ')}, and the grid is ${choice.dimensions}D`;
    throw new CaseError([], `${cause}. Choose a layer, as with "index: { ${names[0]}: 0 }".`);
  }
  if (product(extents) > MOST_VALUES)
    throw new CaseError([], `it has over ${MOST_VALUES} values. Crop it, or coarsen it.`);

  const unnamed = [0, 1, 2].filter((axis) => !free.some((place) => axes[place] === axis));
  for (const place of free.toReversed()) if (axes[place] < 0) axes[place] = unnamed.shift() as number;
  const order = [...free.keys()].sort((a, b) => axes[free[b]] - axes[free[a]]);
  const stored = unpack(variable, fixed);
  const shape = order.map((each) => extents[each]);
  const { placeOf } = placesOf(
    shape,
    order.map((each) => product(extents.slice(each + 1))),
  );
  const data = order.every((each, place) => each === place) ? stored : stored.map((_, value) => stored[placeOf(value)]);

  const placed = order.toReversed().map((each) => coordinates[free[each]]);
  if (!placed.some(Boolean)) return { data, shape };
  const lines = placed.map((coordinate, axis) => {
    if (coordinate) return linesOf(coordinate, shape[shape.length - 1 - axis]);
    throw new CaseError(
      [],
      `only some dimensions of ${quote(variable.name)} have a coordinate variable. Give each one.`,
    );
  });
  const reference = referenceOf(
    placed[0] as Variable,
    variables.find(({ name }) => name === textOf(variable, 'grid_mapping')),
  );
  return { ...latticeOn(lines, data), reference, heightUnit: metresIn(textOf(variable, 'units')) };
}
