import { randomInt } from 'node:crypto';
import { open, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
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

/** One call reads less than 2 GiB. */
const LONGEST_READ = 2 ** 30;

export function storageError(file: string, error: unknown): StorageError {
  const known = WRITE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
  return new StorageError(`cannot write ${file}: ${known ?? `${messageOf(error)}. Check the folder.`}`);
}

export type Content = Uint8Array | string | Iterable<Uint8Array>;

/** An ending that no other file has. */
export function draftSuffix(): string {
  return `.${String(randomInt(1e12)).padStart(12, '0')}.part`;
}

/** Writes a file beside its place, and flushes it, so that a rename can put it there whole. */
export async function writeDraft(file: string, suffix: string, content: Content): Promise<void> {
  try {
    const handle = await open(file + suffix, 'w');
    await writeFile(handle, content)
      .then(() => handle.sync())
      .finally(() => handle.close());
  } catch (error) {
    await rm(file + suffix, { force: true }).catch(() => undefined);
    throw storageError(file, error);
  }
}

/**
 * Whenever the process or the power stops, the file holds either its old content or all of the new. This replaces
 * whatever is there: results go through an `OutputFolder`.
 */
export async function writeWhole(file: string, content: Content): Promise<void> {
  const suffix = draftSuffix();
  await writeDraft(file, suffix, content);
  await rename(file + suffix, file).catch(async (error: unknown) => {
    await rm(file + suffix, { force: true }).catch(() => undefined);
    throw storageError(file, error);
  });
}

/** Reads the files that a case names, from the folder that its paths start at, and adds those paths to `inputs`. */
export function filesFrom(folder: string, inputs?: Set<string>): FileReader {
  return async (name) => {
    // A case written on Windows is to run anywhere.
    const file = resolve(folder, name.replaceAll('\\', '/'));
    const found = await stat(file).catch(() => undefined);
    if (!found?.isFile()) throw new Error(`there is no file ${file}. Give its path from the case file's folder.`);
    requireSmallEnough(found.size);
    inputs?.add(file);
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
