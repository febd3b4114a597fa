import { product, range } from '../../../base/lists.js';
import { viewOf } from '../bytes.js';
import { GETTERS } from '../read-npy.js';
import { damaged, placesOf, type Attribute, type NetCdfFile, type NumberType, type Variable } from './variable.js';

/** By their codes, from 1. The last five are in version 5 only. */
const TYPES = ['i1', 'c1', 'i2', 'i4', 'f4', 'f8', 'u1', 'u2', 'u4', 'i8', 'u8'] as const;
const MOST_ENTRIES = 2 ** 16;
const MOST_DIMENSIONS = 32;

type Type = (typeof TYPES)[number];

const widthOf = (type: Type): number => Number(type[1]);
const padded = (bytes: number): number => 4 * Math.ceil(bytes / 4);

function getterOf(view: DataView, type: NumberType): (place: number) => number {
  const get = GETTERS.get(type) as NonNullable<ReturnType<typeof GETTERS.get>>;
  return (place) => get(view, place, false);
}

/** Reads the header in order. All is big-endian, and padded to four bytes. */
class Cursor {
  private place = 4;
  readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  /** Version 2 has long offsets, and version 5 long counts too. */
  whole(longFromVersion = Infinity): number {
    const type = this.bytes[3] >= longFromVersion ? 'u8' : 'u4';
    return getterOf(this.view, type)(this.skip(widthOf(type)));
  }

  count(most = Infinity): number {
    const count = this.whole(5);
    if (count > most) throw damaged(`its header has a list of ${count} entries`);
    return count;
  }

  text(): string {
    const length = this.count();
    const start = this.skip(length);
    return new TextDecoder().decode(this.bytes.subarray(start, start + Math.min(length, MOST_ENTRIES))).split('\0')[0];
  }

  type(): Type {
    const type = TYPES[this.whole() - 1];
    if (!type) throw damaged('its header has an unknown type');
    return type;
  }

  list<Item>(item: () => Item): Item[] {
    this.whole();
    return range(this.count(MOST_ENTRIES)).map(item);
  }

  attributes(): Map<string, Attribute> {
    return new Map(
      this.list((): [string, Attribute] => {
        const [name, type] = [this.text(), this.type()];
        if (type === 'c1') return [name, this.text()];
        const [count, get] = [this.count(), getterOf(this.view, type)];
        const start = this.skip(count * widthOf(type));
        return [name, { type, values: range(Math.min(count, 256)).map((each) => get(start + each * widthOf(type))) }];
      }),
    );
  }

  private skip(length: number): number {
    if (this.place + length > this.bytes.length) throw damaged(`it is cut short at byte ${this.bytes.length}`);
    return (this.place += padded(length)) - padded(length);
  }
}

/** NetCDF 3, in its versions 1, 2 and 5. */
export function openClassic(bytes: Uint8Array): NetCdfFile {
  const cursor = new Cursor(bytes);
  const records = cursor.count();
  const dimensions = cursor.list(() => ({ name: cursor.text(), length: cursor.count() }));
  cursor.attributes();
  const entries = cursor.list(() => {
    const name = cursor.text();
    const own = range(cursor.count(MOST_DIMENSIONS)).map(() => dimensions[cursor.count()]);
    if (!own.every(Boolean)) throw damaged('a variable has an unknown dimension');
    const [attributes, type, , start] = [cursor.attributes(), cursor.type(), cursor.count(), cursor.whole(2)];
    // The unlimited dimension has a length of 0, and the variables that have it take turns along it.
    const isRecord = own[0]?.length === 0;
    const shape = own.map(({ length }, axis) => (isRecord && axis === 0 ? records : length));
    const strides = shape.map((_, axis) => widthOf(type) * product(shape.slice(axis + 1)));
    return { name, own, attributes, type, start, isRecord, shape, strides };
  });
  const slabs = entries.filter(({ isRecord }) => isRecord).map(({ strides }) => strides[0]);
  const recordBytes = slabs.length === 1 ? slabs[0] : slabs.reduce((sum, slab) => sum + padded(slab), 0);

  const variables = entries.flatMap(
    ({ name, own, attributes, type: stored, start, isRecord, shape, strides }): Variable[] => {
      if (stored === 'c1' && shape.length > 0) return [];
      const type = stored === 'c1' ? 'u1' : stored;
      const read: Variable['read'] = (fixed) => {
        const { count, placeOf } = placesOf(shape, isRecord ? strides.with(0, recordBytes) : strides, fixed);
        const end = start + placeOf(count - 1) + widthOf(type);
        if (!(end <= bytes.length)) throw damaged(`it is cut short at ${bytes.length} of ${end} bytes`);
        const get = getterOf(cursor.view, type);
        return new Float64Array(count).map((_, value) => get(start + placeOf(value)));
      };
      return [
        { name, type, dimensions: own.map((each) => each.name), shape, attribute: (key) => attributes.get(key), read },
      ];
    },
  );
  return (use) => use(variables);
}
