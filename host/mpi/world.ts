import { deserialize, serialize } from 'node:v8';
import { BackendError } from '../../src/base/backend-error.js';
import { range } from '../../src/base/lists.js';
import { bytesOf } from '../../src/io/formats/bytes.js';
import type { Parcel } from '../../src/ir/plan/link.js';
import type { Communicator } from './communicator.js';
import type { Launch } from './launcher.js';
import { ANY_SOURCE, IN_PLACE, THREAD_FUNNELED, loadMpi, type Handle, type Mpi } from './library.js';
import { Abandoned, blame, complaintOf, verdictOf } from './verdict.js';

/** A wait this long is no longer a step's own, and may give up the core. */
const SPIN_MILLISECONDS = 2;
/** A nap is this part of the wait so far, so it adds as little to it. */
const NAP_SHARE = 1 / 64;
const LONGEST_NAP_MILLISECONDS = 5;
/** How long a rank that has failed waits for the others before it kills them. */
const PATIENCE_MILLISECONDS = 60_000;
/** MPI counts in 31 bits. */
const LONGEST_MESSAGE = 2 ** 30;

const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Starts one call of MPI, which puts its handle in the given place. */
type Start = (request: BigUint64Array) => void;

/** A context for messages, and what to do while a wait in it drags on. */
interface Channel {
  readonly handle: Handle;
  check(waited: number): void;
}

function inPieces(parcels: readonly Parcel[]): Parcel[] {
  return parcels.flatMap(({ rank, data }) =>
    range(Math.ceil(data.byteLength / LONGEST_MESSAGE)).map((piece) => ({
      rank,
      data: bytesOf(data).subarray(piece * LONGEST_MESSAGE, (piece + 1) * LONGEST_MESSAGE),
    })),
  );
}

/**
 * All ranks of an MPI job. Every call is non-blocking underneath, so that a wait can be broken off: a rank that fails
 * sends an alarm on a second channel, and all then meet there to agree on one error.
 */
export class World implements Communicator {
  readonly rank: number;
  readonly size: number;
  private readonly work: Channel;
  private readonly control: Handle;
  private readonly alarm = new BigUint64Array(1);
  private readonly flag = new Int32Array(1);
  /** The arrays of the last call. MPI may still write to those of one that was broken off. */
  private inUse: unknown;
  private hasConcluded = false;

  /** `lastWords` tells of an error that the other ranks never came to hear, and returns the exit status. */
  private constructor(
    private readonly mpi: Mpi,
    private readonly lastWords: (error: Error) => number,
  ) {
    const [rank, size, control] = [new Int32Array(1), new Int32Array(1), new BigUint64Array(1)];
    mpi.Init_thread(null, null, THREAD_FUNNELED, this.flag);
    mpi.Comm_rank(mpi.world, rank);
    mpi.Comm_size(mpi.world, size);
    mpi.Comm_dup(mpi.world, control);
    [this.rank, this.size, this.control] = [rank[0], size[0], control[0]];
    mpi.Irecv(null, 0, mpi.byte, ANY_SOURCE, 0, this.control, this.alarm);
    this.work = {
      handle: mpi.world,
      check: () => {
        if (this.areDone(this.alarm)) throw new Abandoned();
      },
    };
  }

  static async join(launch: Launch, lastWords: (error: Error) => number): Promise<World> {
    const world = new World(await loadMpi(), lastWords);
    if (world.size === (launch.size ?? world.size)) return world;
    world.close();
    const cause = `${launch.size} processes were started, but Open MPI sees ${world.size}`;
    throw new BackendError(`${cause}. Start them with Open MPI's own mpirun, or with srun --mpi=pmix.`);
  }

  barrier(): void {
    this.perform(this.work, [(request) => this.mpi.Ibarrier(this.mpi.world, request)]);
  }

  reduce(values: Float64Array, operation: 'sum' | 'max'): void {
    const { mpi } = this;
    if (values.length === 0) return;
    this.perform(this.work, [
      (request) => mpi.Iallreduce(IN_PLACE, values, values.length, mpi.double, mpi[operation], mpi.world, request),
    ]);
  }

  gather<Value>(value: Value): Value[] {
    return this.gatherOn(this.work, value);
  }

  collect<Value>(value: Value): Value[] {
    const bytes = serialize(this.rank === 0 ? undefined : value);
    const lengths = this.gatherNumbers(Float64Array.of(bytes.length));
    if (this.rank > 0) {
      this.exchange([{ rank: 0, data: bytes }], []);
      return [];
    }
    const parcels = Array.from(lengths, (length, rank) => ({ rank, data: new Uint8Array(length) })).slice(1);
    this.exchange([], parcels);
    return [value, ...parcels.map(({ data }) => deserialize(data) as Value)];
  }

  gatherNumbers(values: Float64Array, channel = this.work): Float64Array {
    const { mpi } = this;
    const { length } = values;
    const all = new Float64Array(this.size * length);
    this.perform(channel, [
      (request) => mpi.Iallgather(values, length, mpi.double, all, length, mpi.double, channel.handle, request),
    ]);
    return all;
  }

  exchange(sends: readonly Parcel[], receives: readonly Parcel[]): void {
    const { mpi } = this;
    const starts = (call: Mpi['Isend'], parcels: readonly Parcel[]): Start[] =>
      inPieces(parcels).map(
        ({ rank, data }) =>
          (request) =>
            call(data, data.byteLength, mpi.byte, rank, 0, mpi.world, request),
      );
    this.perform(this.work, [...starts(mpi.Irecv, receives), ...starts(mpi.Isend, sends)]);
  }

  conclude(error?: unknown): unknown {
    if (this.hasConcluded) return error;
    const { mpi, control } = this;
    const complaint = complaintOf(error);
    for (const rank of complaint ? range(this.size) : []) {
      mpi.Isend(null, 0, mpi.byte, rank, 0, control, new BigUint64Array(1));
    }
    const check = (waited: number): void => {
      if (complaint && waited > PATIENCE_MILLISECONDS) this.abort(this.lastWords(blame(this.rank, complaint)));
    };
    const complaints = this.gatherOn({ handle: control, check }, complaint);
    this.hasConcluded = true;
    return verdictOf(complaints, error);
  }

  abort(status: number): never {
    this.mpi.Abort(this.mpi.world, status);
    return process.exit(status);
  }

  /** Waits for the other ranks, since the launcher kills them all when one exits with a failure. */
  close(): void {
    const { mpi, control } = this;
    this.perform({ handle: control, check: () => undefined }, [(request) => mpi.Ibarrier(control, request)]);
    if (!this.areDone(this.alarm)) mpi.Cancel(this.alarm);
    this.areDone(this.alarm);
    mpi.Finalize();
  }

  private gatherOn<Value>(channel: Channel, value: Value): Value[] {
    const { mpi } = this;
    const bytes = serialize(value);
    const lengths = Int32Array.from(this.gatherNumbers(Float64Array.of(bytes.length), channel));
    const starts = new Int32Array(this.size + 1);
    lengths.forEach((length, rank) => (starts[rank + 1] = starts[rank] + length));
    const all = new Uint8Array(starts[this.size]);
    this.perform(channel, [
      (request) =>
        mpi.Iallgatherv(bytes, bytes.length, mpi.byte, all, lengths, starts, mpi.byte, channel.handle, request),
    ]);
    return range(this.size).map((rank) => deserialize(all.subarray(starts[rank], starts[rank + 1])) as Value);
  }

  private areDone(requests: BigUint64Array): boolean {
    this.mpi.Testall(requests.length, requests, this.flag, null);
    return this.flag[0] !== 0;
  }

  private perform(channel: Channel, starts: readonly Start[]): void {
    if (channel === this.work) {
      if (this.hasConcluded) throw new Abandoned();
      this.inUse = starts;
    }
    if (starts.length === 0) return;
    const requests = new BigUint64Array(starts.length);
    starts.forEach((start, place) => start(requests.subarray(place)));
    for (const began = performance.now(); !this.areDone(requests);) {
      const waited = performance.now() - began;
      if (waited < SPIN_MILLISECONDS) continue;
      channel.check(waited);
      Atomics.wait(sleeper, 0, 0, Math.min(NAP_SHARE * waited, LONGEST_NAP_MILLISECONDS));
    }
  }
}
