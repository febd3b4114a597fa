import { CaseError } from '../../src/base/errors.js';
import { formats, type Precision } from '../../src/base/precision.js';
import type { CheckedCase } from '../../src/case/problem.js';
import type { InitialData } from '../../src/compile/initial-data.js';
import { bufferBytesOf } from '../../src/ir/plan/cost.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Plan } from '../../src/ir/plan/plan.js';
import type { Engine } from '../../src/ir/runtime/engine.js';
import type { Space } from '../../src/numerics/step/space.js';

export type BackendName = 'gpu' | 'chrome' | 'native' | 'wasm' | 'reference';

/** A place where plans run. */
export interface Backend {
  readonly name: BackendName;
  readonly precision: Precision;
  readonly adapter?: AdapterInfo;
  /** How many slabs were asked for. */
  readonly slabs?: number;
  /** Refuses a plan that does not fit however it is cut, before anything is allocated. */
  checkFits(plan: Plan): void;
  /** The most places in a plane of one slab, and what sets that. */
  largestPlane(plan: Plan): { readonly places: number; readonly limit: string };
  /** If other processes have some of the grid: this one's part of a plan. */
  share?(plan: Plan, space: Space, problem: CheckedCase): Plan;
  start(plan: Plan, data: InitialData): Promise<Engine>;
  close(): void;
}

/** In one buffer of a slab, where kernels count cells and faults in 32 bits. */
export const MOST_VALUES = 2 ** 30;
/** In one array of the host. */
export const MOST_HELD_VALUES = 2 ** 32;
/** Browsers give no larger array, whatever the memory. */
export const BROWSER_ARRAY_BYTES = 2 ** 31 - 2 ** 21;

export function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MiB`;
}

function refuseBeyond(bytes: number, limit: number, what: string, whose: string): void {
  if (bytes <= limit) return;
  const cause = `${what} needs ${mebibytes(bytes)}, and ${whose} is ${mebibytes(limit)}`;
  throw new CaseError(['grid', 'cells'], `${cause}. Use fewer cells, or spread the run over machines with --mpi.`);
}

/** The bytes that a process has for a run, in all and in one array. */
export interface Room {
  readonly memory: number;
  readonly largestArray?: number;
}

/** The host holds arrays of all its rows. `isOnHost` says that the engine's buffers take its memory too. */
export function checkRoom(plan: Plan, precision: Precision, room: Room, isOnHost: boolean): void {
  const width = formats[precision].Array.BYTES_PER_ELEMENT;
  const [state, coefficients] = [INITIAL_BUFFER, COEFFICIENT_BUFFER].map(
    (buffer) => width * plan.buffers[buffer] * plan.layout.plane,
  );
  const buffers = (bufferBytesOf(plan).reduce((a, b) => a + b) * width) / 4;
  const copies = plan.split || !isOnHost ? state + coefficients : 0;
  refuseBeyond(copies + (isOnHost ? buffers : 0), room.memory, 'the run', 'the memory available');
  const largest = Math.min(width * MOST_HELD_VALUES, room.largestArray ?? Infinity);
  refuseBeyond(Math.max(state, coefficients), largest, 'one copy of the state', 'the limit for an array');
}

export function planeWithin(values: number, { buffers }: Plan): number {
  return Math.floor(values / Math.max(...buffers));
}

export interface AdapterInfo {
  readonly name: string;
  /** The adapter is a CPU that emulates a GPU. */
  readonly isSoftware: boolean;
  /** The size of the largest storage buffer, in bytes. */
  readonly largestBuffer: number;
  readonly hasSubgroups: boolean;
}
