import { product, remember } from '../../base/lists.js';
import { offsetOf, type Offset } from '../../ir/expression/node.js';
import type { Kernel } from '../../ir/kernel/kernel.js';
import { SCRATCH_BYTES } from './memory-map.js';
import { isSameInEveryRow, type Pipeline, type Value } from './stages.js';
import { NARROW_BYTES, type Vectors } from './vectors.js';

/** The last few rows of some values. Row n of them all lies at `start + (n % depth) * stride` in a thread's scratch. */
export interface Ring {
  readonly start: number;
  readonly depth: number;
  readonly stride: number;
}

export interface RowBuffer {
  readonly ring: Ring;
  readonly offset: number;
}

/** How a kernel's region is cut into tiles, which threads take one at a time. */
export interface Tiling {
  readonly tile: Offset;
  readonly counts: Offset;
  /** The widest margin along each axis. */
  readonly margin: Offset;
  /** Rows are numbered through a tile, with this many in each of its planes. */
  readonly rowsPerPlane: number;
  readonly rowBuffers: ReadonlyMap<Value, RowBuffer>;
  readonly scratchBytes: number;
}

/**
 * Short rows start the processor's prefetching more often, but their buffers fit the first-level cache. Only wide
 * vectors outrun the second level.
 */
const longestRowBytes = ({ width }: Vectors): number => (width > NARROW_BYTES ? 1024 : 8192);
/** What the processor fetches beyond a short row is still in its cache when the tile beside it starts. */
const MOST_SHORT_ROWS = 48;
/** A part of a core's second-level cache. */
const CACHED_BYTES = 2 ** 18;
/** More tiles even out the threads' loads, and fewer repeat less work in their margins. */
const TILES_PER_THREAD = 8;
const LEAST_SHARED_CELLS = 4096;

/**
 * A place in a row for each value that is used up within the row. It passes on once its last reader is done, which keeps
 * a row's buffers in the first-level cache.
 */
function placesWithinRow(values: readonly Value[], { stages, lastReaders }: Pipeline): Map<Value, number> {
  const wanted = new Set(values);
  const places = new Map<Value, number>();
  const free: number[] = [];
  let count = 0;
  for (const stage of stages) {
    for (const value of stage.values) if (wanted.has(value)) places.set(value, free.pop() ?? count++);
    for (const [value, place] of places) {
      if (lastReaders.get(value) === stage && !isSameInEveryRow(value)) free.push(place);
    }
  }
  return places;
}

function tileWith(tile: Offset, kernel: Kernel, pipeline: Pipeline, { bytes, lanes, width }: Vectors): Tiling {
  const { stages, lags } = pipeline;
  const margin = offsetOf((axis) => Math.max(...stages.map((stage) => stage.margin[axis])));
  const rowsPerPlane = tile[1] + margin[1];
  const rowBytes = (Math.ceil((tile[0] + margin[0]) / lanes) + 1) * lanes * bytes;
  const byDepth = new Map<number, Value[]>();
  for (const [value, behind] of lags) {
    remember(byDepth, 1 + Math.max(...behind.map(([, y, z]) => y + z * rowsPerPlane)), () => []).push(value);
  }
  const rowBuffers = new Map<Value, RowBuffer>();
  let scratchBytes = kernel.reductions.length * width;
  for (const [depth, values] of byDepth) {
    const places = depth === 1 ? placesWithinRow(values, pipeline) : new Map(values.map((value, at) => [value, at]));
    const ring = { start: scratchBytes, depth, stride: (1 + Math.max(...places.values())) * rowBytes };
    for (const [value, place] of places) rowBuffers.set(value, { ring, offset: place * rowBytes });
    scratchBytes += depth * ring.stride;
  }
  const counts = offsetOf((axis) => Math.ceil(kernel.region.size[axis] / tile[axis]));
  return { tile, counts, margin, rowsPerPlane, rowBuffers, scratchBytes };
}

/** Tiles whose row buffers stay in the cache, and enough of them to keep the threads busy. */
export function chooseTiling(kernel: Kernel, pipeline: Pipeline, vectors: Vectors, threads: number): Tiling {
  const { size } = kernel.region;
  const { lanes, bytes } = vectors;
  const cut = (axis: number, pieces: number): number =>
    axis === 0 ? lanes * Math.ceil(size[0] / pieces / lanes) : Math.ceil(size[axis] / pieces);
  const pieces = [Math.ceil((size[0] * bytes) / longestRowBytes(vectors)), 1, 1];
  if (pieces[0] > 1 && vectors.width > NARROW_BYTES) pieces[1] = Math.ceil(size[1] / MOST_SHORT_ROWS);
  const current = (): Tiling =>
    tileWith(
      offsetOf((axis) => cut(axis, pieces[axis])),
      kernel,
      pipeline,
      vectors,
    );

  let tiling = current();
  while (tiling.scratchBytes > CACHED_BYTES) {
    const { tile, margin } = tiling;
    // Only a ring of planes shrinks with the tile's height. Below these sizes, margins cost more than the cache saves.
    if (margin[2] > 0 && tile[1] > Math.max(1, 8 * margin[1])) pieces[1] *= 2;
    else if (tile[0] > 16 * lanes) pieces[0] *= 2;
    else if (tiling.scratchBytes <= SCRATCH_BYTES) break;
    else if (margin[2] > 0 && tile[1] > 1) pieces[1] *= 2;
    else if (tile[0] > lanes) pieces[0] *= 2;
    else throw new Error(`The kernel "${kernel.name}" has too many values for the back end "wasm".`);
    tiling = current();
  }
  const wanted = threads > 1 ? Math.min(threads * TILES_PER_THREAD, Math.floor(product(size) / LEAST_SHARED_CELLS)) : 1;
  const outer = size[2] > 1 ? 2 : size[1] > 1 ? 1 : 0;
  pieces[outer] *= Math.max(1, Math.ceil(wanted / product(tiling.counts)));
  return current();
}
