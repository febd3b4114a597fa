import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../src/base/backend-error.js';
import { StorageError } from '../node/files.js';
import { BUILD_ROOT } from '../node/package-root.js';
import type { Drafts, OutputFolder } from './output-folder.js';
import { WRITER_THREAD, carryOut, type Order, type Receipt } from './write-order.js';

/**
 * Writes while the run goes on, in order and one order at a time: a slow disk slows the run, and never fills the memory.
 * Nothing is written after a failure, so a checkpoint never lists a frame that is missing.
 */
export class Writer {
  private last: Promise<string | undefined> = Promise.resolve(undefined);
  private thread?: Worker;

  /** Without a thread of its own, encoding keeps this one from feeding the GPU. */
  constructor(
    private readonly folder: OutputFolder,
    private readonly usesThread: boolean,
  ) {}

  /**
   * Waits for the order before, and starts this one. Its arrays are the writer's from now on. The thread takes longer
   * to start than one order to write, so only a series starts it.
   */
  async add(order: Order, isOfSeries = false): Promise<void> {
    await this.finish();
    const isForThread = this.thread || (this.usesThread && isOfSeries);
    const written = this.folder.writeDrafts(order.subfolder, async (drafts) => {
      const receipt = await (isForThread ? this.send(order, drafts) : carryOut(order, drafts));
      if ('fault' in receipt) throw new StorageError(receipt.fault);
      return receipt.names;
    });
    this.last = written.then(() => undefined, messageOf);
  }

  async finish(): Promise<void> {
    const fault = await this.last;
    if (fault !== undefined) throw new StorageError(fault);
  }

  async close(): Promise<void> {
    await this.last;
    await this.thread?.terminate();
  }

  private async send(order: Order, drafts: Drafts): Promise<Receipt> {
    this.thread ??= new Worker(new URL('host/run/write-order.js', BUILD_ROOT), { workerData: WRITER_THREAD });
    const arrays =
      'frame' in order
        ? Object.values(order.frame.fields)
        : [...order.checkpoint.arrays.values()].map(({ data }) => data);
    this.thread.postMessage(
      [order, drafts],
      arrays.map(({ buffer }) => buffer as ArrayBuffer),
    );
    return (await once(this.thread, 'message'))[0];
  }
}
