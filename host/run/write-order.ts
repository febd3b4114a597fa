import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../src/base/backend-error.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { encodeCheckpoint } from '../../src/io/checkpoint/format.js';
import { filesOf, type Frame } from '../../src/io/files/frame.js';
import { writeWhole } from '../node/files.js';

/** Something to encode and write: a frame to a folder, or a checkpoint to a file. */
export type Order = { readonly path: string } & ({ readonly frame: Frame } | { readonly checkpoint: Checkpoint });

export const WRITER_THREAD = 'bowshock writer';

/** Returns the message of what went wrong, if anything did. */
export async function carryOut(order: Order): Promise<string | undefined> {
  try {
    if ('checkpoint' in order) await writeWhole(order.path, encodeCheckpoint(order.checkpoint));
    else for (const [name, parts] of filesOf(order.frame)) await writeWhole(join(order.path, name), parts);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

if (workerData === WRITER_THREAD) {
  parentPort?.on('message', async (order: Order) => parentPort?.postMessage(await carryOut(order)));
}
