import { CaseError, quote } from '../../base/errors.js';
import { product } from '../../base/lists.js';
import { startsWith, viewOf } from './bytes.js';

export const MOST_VALUES = 2 ** 28;

type Getter = (view: DataView, place: number, isLittle: boolean) => number;

function halfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

export const GETTERS: ReadonlyMap<string, Getter> = new Map<string, Getter>([
  ['b1', (view, place) => view.getUint8(place)],
  ['u1', (view, place) => view.getUint8(place)],
  ['i1', (view, place) => view.getInt8(place)],
  ['u2', (view, place, isLittle) => view.getUint16(place, isLittle)],
  ['i2', (view, place, isLittle) => view.getInt16(place, isLittle)],
  ['u4', (view, place, isLittle) => view.getUint32(place, isLittle)],
  ['i4', (view, place, isLittle) => view.getInt32(place, isLittle)],
  ['u8', (view, place, isLittle) => Number(view.getBigUint64(place, isLittle))],
  ['i8', (view, place, isLittle) => Number(view.getBigInt64(place, isLittle))],
  ['f2', (view, place, isLittle) => halfFloat(view.getUint16(place, isLittle))],
  ['f4', (view, place, isLittle) => view.getFloat32(place, isLittle)],
  ['f8', (view, place, isLittle) => view.getFloat64(place, isLittle)],
]);

export function isNpy(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\x93NUMPY');
}

function damaged(cause: string): CaseError {
  return new CaseError([], `${cause}. Save it again with numpy.save.`);
}

/** The values of a NumPy file in C order, whichever order and number type it has. */
export function decodeNpy(bytes: Uint8Array): { data: Float64Array; shape: number[] } {
  if (!isNpy(bytes) || bytes.length < 12) throw damaged('it is not a whole npy file');
  const [view, version] = [viewOf(bytes), bytes[6]];
  if (version < 1 || version > 3) throw damaged(`npy version ${version} is unknown`);
  const start = version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 4096)));
  const valueOf = (key: string, pattern: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${pattern}`).exec(header)?.[1];
  const type = valueOf('descr', `['"]?([^'"]+)`);
  const order = valueOf('fortran_order', '(True|False)');
  const tuple = valueOf('shape', '\\(([\\d\\sL,]*)\\)');
  if (!type || !order || tuple === undefined) throw damaged('its header is damaged');

  const get = GETTERS.get(type.replace(/^[<>|=]/, ''));
  if (!get) {
    const kind = type.startsWith('[') ? 'records' : `the type ${quote(type)}`;
    throw new CaseError([], `it holds ${kind}. Save plain real numbers, as with array.astype(float).`);
  }
  const shape = (tuple.match(/\d+/g) ?? []).map(Number);
  const [count, width] = [product(shape), Number(type.at(-1))];
  if (!(count <= MOST_VALUES)) throw new CaseError([], `it has over ${MOST_VALUES} values. Use fewer cells.`);
  if (start + count * width > bytes.length) {
    throw damaged(`it is cut short at ${bytes.length} of ${start + count * width} bytes`);
  }
  const strides = shape.map((_, axis) => product(shape.slice(0, axis)));
  const fortranPlace = (place: number): number => {
    let result = 0;
    for (let axis = shape.length - 1, rest = place; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
      result += (rest % shape[axis]) * strides[axis];
    }
    return result;
  };
  const placeOf = order === 'True' ? fortranPlace : (place: number): number => place;
  const isLittle = type[0] !== '>';
  return {
    data: new Float64Array(count).map((_, place) => get(view, start + width * placeOf(place), isLittle)),
    shape,
  };
}
