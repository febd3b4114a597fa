import { mkdir, open, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../src/base/backend-error.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { decodeCheckpoint, type RowChoice } from '../../src/io/checkpoint/format.js';
import { requireSmallEnough, type FileReader } from '../../src/mesh/formulas/case-file.js';

/** A file could not be written. What the folder held before is as it was. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

const WRITE_FAULTS: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full. Free some space.',
  EDQUOT: 'the disk quota is used up. Free some space.',
  EFBIG: 'the file is larger than this disk or shell allows. Use another disk, or raise the limit.',
  EACCES: 'the folder is not writable. Check its permissions.',
  EPERM: 'the folder is not writable. Check its permissions.',
  EROFS: 'the disk is read-only. Copy the folder to another.',
};

/** What an interrupted `writeWhole` leaves. */
export const PART_FILE = /\.\d+\.part$/;
/** One call reads less than 2 GiB. */
const LONGEST_READ = 2 ** 30;

export function storageError(file: string, error: unknown): StorageError {
  const known = WRITE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
  return new StorageError(`cannot write ${file}: ${known ?? `${messageOf(error)}. Check the folder.`}`);
}

/** Whenever the process or the power stops, the file holds either its old content or all of the new. */
export async function writeWhole(file: string, content: Uint8Array | string | Iterable<Uint8Array>): Promise<void> {
  const part = `${file}.${process.pid}.part`;
  try {
    await mkdir(dirname(file), { recursive: true });
    const handle = await open(part, 'w');
    await writeFile(handle, content)
      .then(() => handle.sync())
      .finally(() => handle.close());
    await rename(part, file);
  } catch (error) {
    await rm(part, { force: true }).catch(() => undefined);
    throw storageError(file, error);
  }
}

/** Reads the files that a case names, from the folder that its paths start at. */
export function filesFrom(folder: string): FileReader {
  return async (name) => {
    // A case written on Windows is to run anywhere.
    const file = resolve(folder, name.replaceAll('\\', '/'));
    const found = await stat(file).catch(() => undefined);
    if (!found?.isFile()) throw new Error(`there is no file ${file}. Give its path from the case file's folder.`);
    requireSmallEnough(found.size);
    return readFile(file).catch((error: unknown) => {
      throw new Error(`it cannot be read (${messageOf(error)}). Check its permissions.`);
    });
  };
}

export async function readCheckpoint(file: string, keep?: RowChoice): Promise<Checkpoint> {
  const handle = await open(file);
  const read = async (start: number, length: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(length);
    for (let done = 0, got = 1; done < length && got > 0; done += got) {
      got = (await handle.read(bytes.subarray(done, done + LONGEST_READ), { position: start + done })).bytesRead;
    }
    return bytes;
  };
  try {
    return await decodeCheckpoint({ size: (await handle.stat()).size, read }, keep);
  } finally {
    await handle.close();
  }
}
