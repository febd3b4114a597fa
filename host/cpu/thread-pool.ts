import { scratchOf } from '../../src/backends/vector/memory-map.js';
import { BackendError } from '../../src/base/backend-error.js';
import { range } from '../../src/base/lists.js';

/** A worker thread of a browser or of Node. */
export interface Thread {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

/** What a platform offers for running on several cores. */
export interface Threading {
  /** 1 where memory cannot be shared. */
  readonly cores: number;
  /** Whether the calling thread may sleep. A page's main thread may not. */
  readonly mayWait: boolean;
  /** Starts a thread that hands each message to the function that this source evaluates to. */
  start(source: string): Thread;
}

/** A kernel's module, ready to run. */
export interface Job {
  readonly id: number;
  readonly prepare: () => void;
  readonly tile: (scratch: number, tile: number) => void;
}

/** Words at the start of the memory, a cache line apart. The board holds a job's id, and how many tiles are untaken. */
const [BOARD, UNFINISHED, FAILED] = [0, 16, 32];
const TILE_BITS = 18;
const TILE_MASK = 2 ** TILE_BITS - 1;
/** Kernels follow each other within microseconds, and waking a thread takes longer than that. */
const SPINS = 20_000;

/**
 * As text, so that no bundler has a file to find or a function to rewrite. A worker takes tiles only of jobs whose
 * module it has, and otherwise returns to read its messages.
 */
const WORKER_SOURCE = `(() => {
  const jobs = [];
  return ({ module, memory, scratch }) => {
    jobs.push(new WebAssembly.Instance(module, { env: { memory } }).exports.tile);
    const words = new Int32Array(memory.buffer, 0, ${FAILED + 1});
    for (let idle = 0; ; ) {
      const board = Atomics.load(words, ${BOARD});
      if (board >>> ${TILE_BITS} >= jobs.length) return;
      if ((board & ${TILE_MASK}) === 0) {
        if (++idle > ${SPINS}) Atomics.wait(words, ${BOARD}, board);
      } else if (Atomics.compareExchange(words, ${BOARD}, board, board - 1) === board) {
        idle = 0;
        try {
          jobs[board >>> ${TILE_BITS}](scratch, (board & ${TILE_MASK}) - 1);
        } catch {
          Atomics.store(words, ${FAILED}, 1);
        }
        if (Atomics.sub(words, ${UNFINISHED}, 1) === 1) Atomics.notify(words, ${UNFINISHED});
      }
    }
  };
})()`;

/**
 * The calling thread and its workers. All take tiles from one counter, so the caller waits only for tiles that are
 * under way: a worker that is slow to start, or never does, holds nothing up.
 */
export class ThreadPool {
  private readonly words: Int32Array;
  private readonly workers: Thread[];
  private jobCount = 0;

  constructor(
    private readonly memory: WebAssembly.Memory,
    threads: number,
    private readonly threading: Threading,
  ) {
    this.words = new Int32Array(memory.buffer, 0, FAILED + 1);
    this.workers = range(threads - 1).flatMap(() => {
      try {
        return [threading.start(WORKER_SOURCE)];
      } catch {
        // A page's security policy, or Node's permissions, may forbid workers.
        return [];
      }
    });
  }

  load(bytes: Uint8Array<ArrayBuffer>): Job {
    const { memory } = this;
    const module = new WebAssembly.Module(bytes);
    const exports = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Omit<Job, 'id'>;
    this.workers.forEach((worker, place) => worker.postMessage({ module, memory, scratch: scratchOf(place + 1) }));
    return { ...exports, id: this.jobCount++ };
  }

  run(job: Job, tiles: number, areShared: boolean): void {
    const { words } = this;
    job.prepare();
    if (!areShared || tiles === 1 || tiles > TILE_MASK || this.workers.length === 0) {
      for (let tile = 0; tile < tiles; tile++) job.tile(scratchOf(0), tile);
      return;
    }
    Atomics.store(words, UNFINISHED, tiles);
    Atomics.store(words, BOARD, (job.id << TILE_BITS) | tiles);
    Atomics.notify(words, BOARD);
    for (let board; (board = Atomics.load(words, BOARD)) & TILE_MASK;) {
      if (Atomics.compareExchange(words, BOARD, board, board - 1) !== board) continue;
      job.tile(scratchOf(0), (board & TILE_MASK) - 1);
      Atomics.sub(words, UNFINISHED, 1);
    }
    for (let idle = 0, unfinished; (unfinished = Atomics.load(words, UNFINISHED)) > 0; idle++) {
      if (idle > SPINS && this.threading.mayWait) Atomics.wait(words, UNFINISHED, unfinished);
    }
    if (Atomics.load(words, FAILED)) throw new BackendError('A worker thread failed. Run with one thread to see why.');
  }

  dismiss(): void {
    if (this.workers.length === 0) return;
    // No worker has this job, so each leaves its loop.
    Atomics.store(this.words, BOARD, ~TILE_MASK);
    Atomics.notify(this.words, BOARD);
    for (const worker of this.workers.splice(0)) worker.terminate();
  }
}
