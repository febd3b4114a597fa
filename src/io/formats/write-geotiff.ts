/** One band of floats as GeoTIFF. Each row is a strip, so the rows can lie in the file as they do in memory: lowest first. */
import { cellWidth, type Grid } from '../../mesh/grid/grid.js';
import type { GeoKey, ReferenceSystem } from '../../mesh/grid/reference-system.js';
import { bytesOf, concatenate, utf8, viewOf } from './bytes.js';

type Values = Uint16Array | Uint32Array | BigUint64Array | Float64Array | string;
type Key = Pick<GeoKey, 'id' | 'value'>;

const KEYS = { model: 1024, raster: 1025, geographic: 2048, projected: 3072, citation: 3073, firstVertical: 4096 };
const TAGS = { doubles: 34736, texts: 34737 };
const [PIXEL_IS_AREA, USER_DEFINED] = [1, 32767];
/** Offsets beyond this need BigTIFF. It leaves room for the header. */
const LARGEST_CLASSIC = 2 ** 31;

function keysOf({ geoKeys, epsg, wkt, isGeographic }: ReferenceSystem): Key[] {
  // The results are not heights above the input's vertical datum.
  if (geoKeys) return geoKeys.filter(({ id }) => id < KEYS.firstVertical && id !== KEYS.raster);
  const code = epsg ?? (isGeographic && !wkt ? 4326 : USER_DEFINED);
  if (code < USER_DEFINED) {
    return [
      { id: KEYS.model, value: isGeographic ? 2 : 1 },
      { id: isGeographic ? KEYS.geographic : KEYS.projected, value: code },
    ];
  }
  if (!wkt) return [];
  // GDAL and ArcGIS read well-known text from here.
  return [
    { id: KEYS.model, value: USER_DEFINED },
    { id: KEYS.citation, value: `ESRI PE String = ${wkt}` },
  ];
}

function keyTags(system?: ReferenceSystem): [number, Values][] {
  const given = system ? keysOf(system) : [];
  if (given.length === 0) return [];
  const keys = [...given, { id: KEYS.raster, value: PIXEL_IS_AREA }].sort((a, b) => a.id - b.id);
  const doubles: number[] = [];
  let texts = '';
  const rows = keys.flatMap(({ id, value }) => {
    if (typeof value === 'number') return [id, 0, 1, value];
    if (typeof value !== 'string') return [id, TAGS.doubles, value.length, doubles.push(...value) - value.length];
    const start = texts.length;
    texts += `${value.replace(/\s*[\r\n]\s*/g, '').replace(/[^ -~]/g, '?')}|`;
    return [id, TAGS.texts, texts.length - start, start];
  });
  const tags: [number, Values][] = [
    [34735, Uint16Array.of(1, 1, 0, keys.length, ...rows)],
    [TAGS.doubles, Float64Array.from(doubles)],
    [TAGS.texts, texts],
  ];
  return tags.filter(([, { length }]) => length > 0);
}

function typeOf(values: Values): number {
  if (typeof values === 'string') return 2;
  return values instanceof Float64Array ? 12 : { 2: 3, 4: 4, 8: 16 }[values.BYTES_PER_ELEMENT as 2 | 4 | 8];
}

/** The file's opening, its one directory, and the values that do not fit in that. `word` is the bytes of an offset. */
function directoryOf(tags: readonly [number, Values][], word: number): Uint8Array {
  const [start, countBytes, entryBytes] = [2 * word, word === 8 ? 8 : 2, 4 + 2 * word];
  const head = new Uint8Array(8 * Math.ceil((start + countBytes + tags.length * entryBytes + word) / 8));
  const view = viewOf(head);
  const setWord = (at: number, value: number): void =>
    word === 8 ? view.setBigUint64(at, BigInt(value), true) : view.setUint32(at, value, true);
  head.set([73, 73, word === 8 ? 43 : 42, 0, word === 8 ? 8 : 0]);
  setWord(word, start);
  view.setUint16(start, tags.length, true);
  const parts = [head];
  tags.forEach(([tag, values], place) => {
    const bytes = typeof values === 'string' ? utf8(`${values}\0`) : bytesOf(values);
    const entry = start + countBytes + place * entryBytes;
    view.setUint16(entry, tag, true);
    view.setUint16(entry + 2, typeOf(values), true);
    setWord(entry + 4, typeof values === 'string' ? bytes.length : values.length);
    if (bytes.length <= word) return head.set(bytes, entry + 4 + word);
    setWord(
      entry + 4 + word,
      parts.reduce((size, { length }) => size + length, 0),
    );
    parts.push(new Uint8Array(8 * Math.ceil(bytes.length / 8)));
    parts[parts.length - 1].set(bytes);
  });
  return concatenate(parts);
}

/** All that comes before the values of a 2D grid of equal cells. NaN is no data. */
export function geoTiffHeader(
  grid: Grid,
  valueBytes: number,
  isBig = grid.cells[0] * grid.cells[1] * valueBytes > LARGEST_CLASSIC,
): Uint8Array {
  const [nx, ny] = grid.cells;
  const { system, scale = 1 } = grid.georeference ?? {};
  const perRow = (valueOf: (row: number) => number): Values =>
    isBig
      ? BigUint64Array.from({ length: ny }, (_, row) => BigInt(valueOf(row)))
      : Uint32Array.from({ length: ny }, (_, row) => valueOf(row));
  const tagsFor = (dataStart: number): [number, Values][] => [
    [256, Uint32Array.of(nx)], // ImageWidth
    [257, Uint32Array.of(ny)], // ImageLength
    [258, Uint16Array.of(8 * valueBytes)], // BitsPerSample
    [259, Uint16Array.of(1)], // Compression: none
    [262, Uint16Array.of(1)], // PhotometricInterpretation: grey
    [273, perRow((row) => dataStart + (ny - 1 - row) * nx * valueBytes)], // StripOffsets, from the north
    [277, Uint16Array.of(1)], // SamplesPerPixel
    [278, Uint32Array.of(1)], // RowsPerStrip
    [279, perRow(() => nx * valueBytes)], // StripByteCounts
    [284, Uint16Array.of(1)], // PlanarConfiguration
    [339, Uint16Array.of(3)], // SampleFormat: float
    [33550, Float64Array.of(scale * cellWidth(grid, 0), scale * cellWidth(grid, 1), 0)], // ModelPixelScale
    [33922, Float64Array.of(0, 0, 0, scale * grid.lower[0], scale * grid.upper[1], 0)], // ModelTiepoint
    ...keyTags(system),
    [42113, 'nan'], // GDAL_NODATA
  ];
  const word = isBig ? 8 : 4;
  return directoryOf(tagsFor(directoryOf(tagsFor(0), word).length), word);
}
