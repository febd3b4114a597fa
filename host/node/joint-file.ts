import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import type { Communicator } from '../mpi/communicator.js';
import { StorageError, storageError } from './files.js';

/** One call writes less than 2 GiB. */
const LONGEST_WRITE = 2 ** 30;

function sum(values: Iterable<number>): number {
  return [...values].reduce((a, b) => a + b, 0);
}

async function create(file: string, bytes: number): Promise<void> {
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

/** As `writeDraft`, from the parts of all ranks, in order of rank. */
export async function writeDraftJointly(
  ranks: Communicator,
  file: string,
  suffix: string,
  parts: readonly Uint8Array[],
): Promise<void> {
  const lengths = ranks.gather(sum(parts.map(({ length }) => length)));
  const isFirst = ranks.rank === 0;
  const fail = (error: NodeJS.ErrnoException): never => {
    if (isFirst || error.code !== 'ENOENT') throw storageError(file, error);
    throw new StorageError(`cannot write ${file}: this rank does not see rank 0's files. Use a disk that all share.`);
  };
  if (isFirst) await create(file + suffix, sum(lengths)).catch(fail);
  ranks.barrier();
  const handle = await open(file + suffix, constants.O_WRONLY).catch(fail);
  await writeAt(handle, sum(lengths.slice(0, ranks.rank)), parts)
    .finally(() => handle.close())
    .catch(fail);
  ranks.barrier();
}
