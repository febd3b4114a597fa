import { formats, type Precision } from '../../base/precision.js';
import type { Plan } from '../../ir/plan/plan.js';

/** Where the running kernel finds its arguments, in bytes. The words before them are for the threads' own use. */
export const ADDRESS = {
  /** The address of each storage. */
  storages: 256,
  /** The leaves that are the same at every cell. */
  inputs: 1024,
  /** A vector for each value that is the same at every cell. */
  uniforms: 2 ** 16,
} as const;

export const HEADER_BYTES = 2 ** 18;
/** Each thread's partial reductions, a vector each, and then its row buffers. */
export const SCRATCH_BYTES = 2 ** 21;
const CACHE_LINE = 64;

export interface MemoryMap {
  readonly buffers: readonly number[];
  readonly bytes: number;
}

export function scratchOf(thread: number): number {
  return HEADER_BYTES + thread * SCRATCH_BYTES;
}

export function mapMemory({ buffers, layout }: Plan, precision: Precision, threads: number): MemoryMap {
  let bytes = scratchOf(threads);
  const starts = buffers.map((components) => {
    const start = bytes;
    // The last vector of a row reads past its end, hence the spare line, which is as long as the widest.
    const lines = Math.ceil((components * layout.plane * formats[precision].Array.BYTES_PER_ELEMENT) / CACHE_LINE) + 1;
    bytes += lines * CACHE_LINE;
    return start;
  });
  return { buffers: starts, bytes };
}
