import { constants } from 'node:fs';
import { mkdir, open, rename, rm, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Communicator } from '../mpi/communicator.js';
import { StorageError, storageError, writeWhole } from './files.js';

/** One call writes less than 2 GiB. */
const LONGEST_WRITE = 2 ** 30;

function sum(values: Iterable<number>): number {
  return [...values].reduce((a, b) => a + b, 0);
}

async function create(file: string, bytes: number): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  // At its full length, or a network disk may pad one rank's last page over the next rank's first bytes.
  const handle = await open(file, 'w');
  await handle.truncate(bytes).finally(() => handle.close());
}

async function writeAt(handle: FileHandle, position: number, parts: readonly Uint8Array[]): Promise<void> {
  for (const part of parts) {
    for (let done = 0; done < part.length;) {
      done += (await handle.write(part, done, Math.min(LONGEST_WRITE, part.length - done), position + done))
        .bytesWritten;
    }
    position += part.length;
  }
  await handle.sync();
}

/**
 * Writes one file from the parts of all ranks, in order of rank. As with `writeWhole`, whenever any of them stops, the
 * file holds either its old content or all of the new.
 */
export async function writeJointly(ranks: Communicator, file: string, parts: readonly Uint8Array[]): Promise<void> {
  const all = ranks.gather({ bytes: sum(parts.map(({ length }) => length)), pid: process.pid });
  const lengths = all.map(({ bytes }) => bytes);
  const draft = `${file}.${all[0].pid}.part`;
  const isFirst = ranks.rank === 0;
  const fail = (error: NodeJS.ErrnoException): never => {
    if (isFirst || error.code !== 'ENOENT') throw storageError(file, error);
    throw new StorageError(`cannot write ${file}: this rank does not see rank 0's files. Use a disk that all share.`);
  };
  try {
    if (isFirst) await create(draft, sum(lengths)).catch(fail);
    ranks.barrier();
    const handle = await open(draft, constants.O_WRONLY).catch(fail);
    await writeAt(handle, sum(lengths.slice(0, ranks.rank)), parts)
      .finally(() => handle.close())
      .catch(fail);
    ranks.barrier();
    if (isFirst) await rename(draft, file).catch(fail);
  } catch (error) {
    if (isFirst) await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}

/** For what all ranks know, or rank 0 alone. */
export async function writeOnce(ranks: Communicator, ...order: Parameters<typeof writeWhole>): Promise<void> {
  if (ranks.rank === 0) await writeWhole(...order);
}
