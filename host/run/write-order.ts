import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../src/base/backend-error.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { encodeCheckpoint } from '../../src/io/checkpoint/format.js';
import { filesOf, type Frame } from '../../src/io/files/frame.js';
import { writeDraft } from '../node/files.js';
import type { Drafts } from './output-folder.js';

/** Something to encode and write: a frame to a subfolder, or a checkpoint to a file in it. */
export type Order = { readonly subfolder: string } & (
  { readonly frame: Frame } | { readonly name: string; readonly checkpoint: Checkpoint }
);

/** The names of the drafts, or the message of what went wrong. */
export type Receipt = { readonly names: string[] } | { readonly fault: string };

export const WRITER_THREAD = 'bowshock writer';

export async function carryOut(order: Order, { directory, suffix }: Drafts): Promise<Receipt> {
  try {
    const files = 'frame' in order ? filesOf(order.frame) : [[order.name, encodeCheckpoint(order.checkpoint)] as const];
    const names: string[] = [];
    for (const [name, parts] of files) {
      await writeDraft(join(directory, name), suffix, parts);
      names.push(name);
    }
    return { names };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

if (workerData === WRITER_THREAD) {
  parentPort?.on('message', async ([order, drafts]) => parentPort?.postMessage(await carryOut(order, drafts)));
}
