import { Dataset, File, Group, ready, type Metadata } from 'h5wasm';
import { CaseError } from '../../../base/errors.js';
import { product } from '../../../base/lists.js';
import { MOST_VALUES } from '../read-npy.js';
import { requireSoundHeaps } from './global-heap.js';
import { damaged, type Attribute, type NetCdfFile, type NumberType, type Variable } from './variable.js';

const [INTEGER, FLOAT, STRING] = [0, 1, 3];
const MOST_OBJECTS = 4096;
/** The library's own memory holds this many values at a time. */
const VALUES_AT_ONCE = 2 ** 24;
/** Deflate, shuffle, Fletcher's checksum, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';

function typeOf({ type, signed, size }: Metadata): NumberType | undefined {
  const name = `${type === FLOAT ? 'f' : signed ? 'i' : 'u'}${size}`;
  return (type === INTEGER || type === FLOAT) && /^([iu][1248]|f[48])$/.test(name) ? (name as NumberType) : undefined;
}

function attributeOf(dataset: Dataset, name: string): Attribute | undefined {
  const attribute = Object.hasOwn(dataset.attrs, name) ? dataset.attrs[name] : undefined;
  if (!attribute) return undefined;
  if (attribute.metadata.type === STRING) return [attribute.value].flat().join('');
  const type = typeOf(attribute.metadata);
  if (!type) return undefined;
  const { value } = attribute;
  return { type, values: ArrayBuffer.isView(value) ? Array.from(value as Float64Array, Number) : [Number(value)] };
}

/** Links may lead in circles. */
function datasetsIn(file: Group): Dataset[] {
  const [groups, datasets] = [[file], [] as Dataset[]];
  for (const group of groups) {
    for (const key of group.keys()) {
      const entity = group.get(key);
      if (entity instanceof Dataset) datasets.push(entity);
      if (entity instanceof Group && entity.path.split('/').length <= 8) groups.push(entity);
      if (groups.length + datasets.length <= MOST_OBJECTS) continue;
      throw new CaseError(
        [],
        `it has over ${MOST_OBJECTS} variables. Copy the one that is needed to a file of its own.`,
      );
    }
  }
  return datasets;
}

function readValues(dataset: Dataset, shape: readonly number[], fixed: readonly (number | undefined)[]): Float64Array {
  const filter = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (filter) throw new CaseError([], 'it is compressed by a plug-in, such as zstd. Copy it with nccopy -F none -d 1.');
  if (product(dataset.metadata.chunks ?? []) > MOST_VALUES) throw damaged('a chunk is larger than any array');
  const extents = shape.map((length, axis) => (fixed[axis] === undefined ? length : 1));
  const values = new Float64Array(product(extents));
  const slowest = Math.max(
    0,
    extents.findIndex((length) => length > 1),
  );
  const rowLength = values.length / extents[slowest];
  const rows = Math.ceil(VALUES_AT_ONCE / rowLength);
  for (let row = 0; row < extents[slowest]; row += rows) {
    const ranges = extents.map((length, axis): [number, number] => {
      const first = fixed[axis] ?? (axis === slowest ? row : 0);
      return [first, first + (axis === slowest ? Math.min(rows, length - row) : length)];
    });
    const part = dataset.slice(ranges) as Float64Array | BigInt64Array;
    for (let place = 0; place < part.length; place++) values[row * rowLength + place] = Number(part[place]);
  }
  return values;
}

function variablesIn(file: File): Variable[] {
  const datasets = datasetsIn(file);
  const numbersOf = (dataset: Dataset, name: string): readonly number[] | undefined => {
    const attribute = attributeOf(dataset, name);
    return typeof attribute === 'object' ? attribute.values : undefined;
  };
  const scales = datasets.filter((dataset) => 'CLASS' in dataset.attrs);
  const byNumber = new Map(scales.map((scale) => [numbersOf(scale, '_Netcdf4Dimid')?.[0], scale.path]));
  return datasets.flatMap((dataset): Variable[] => {
    const shape = dataset.shape ?? [];
    const type = shape.length > 0 ? typeOf(dataset.metadata) : 'u1';
    const isScale = scales.includes(dataset);
    if (!type || (isScale && String(attributeOf(dataset, 'NAME')).startsWith(BARE_DIMENSION))) return [];
    // Older files have no numbers for their dimensions, and plain HDF5 may have no dimensions at all.
    const numbers = numbersOf(dataset, '_Netcdf4Coordinates');
    const pathOf = (axis: number): string | undefined =>
      (numbers && byNumber.get(numbers[axis])) ?? (isScale ? dataset.path : dataset.get_attached_scales(axis)[0]);
    const name = dataset.path.slice(1).replace('_nc4_non_coord_', '');
    return [
      {
        name,
        type,
        shape,
        dimensions: shape.map((_, axis) => pathOf(axis)?.slice(1) ?? `${name}_${axis}`),
        attribute: (key) => attributeOf(dataset, key),
        read: (fixed = []) => readValues(dataset, shape, fixed),
      },
    ];
  });
}

/** The last line of the library's trace is the first cause. */
function causeOf(error: unknown): string {
  const trace = error instanceof Error ? error.message : '';
  const [, had, needed] = /truncated file: eof = (\d+).*stored_eof = (\d+)/.exec(trace) ?? [];
  if (had) return `it is cut short at ${had} of ${needed} bytes`;
  const cause = [...trace.matchAll(/\(\): (.{1,100})/g)].at(-1)?.[1];
  return cause ? `HDF5 says "${cause}"` : 'HDF5 cannot read it';
}

/** NetCDF 4, which is HDF5. The library reads from a file system of its own, in memory. */
export async function openHdf5(bytes: Uint8Array): Promise<NetCdfFile> {
  requireSoundHeaps(bytes);
  const library = await ready;
  let readings = 0;
  const prefix = `/bowshock-${Math.random()}`;
  return (use) => {
    const path = `${prefix}-${readings++}.nc`;
    let file: File | undefined;
    library.activate_throwing_error_handler();
    try {
      library.FS.writeFile(path, bytes, { canOwn: true } as object);
      file = new File(path, 'r');
      return use(variablesIn(file));
    } catch (error) {
      throw error instanceof CaseError ? error : damaged(causeOf(error));
    } finally {
      try {
        library.FS.unlink(path);
        file?.close();
      } catch {
        // The first fault is the one to tell of.
      }
      library.deactivate_throwing_error_handler();
    }
  };
}
