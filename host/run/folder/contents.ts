import { createHash } from 'node:crypto';
import { lstat, open, type FileHandle } from 'node:fs/promises';

const OPENING_BYTES = 4096;
/** A file longer than all the samples together is known by its length and by them, so that a check is quick. */
const SAMPLES = 32;
const SAMPLE_BYTES = 2 ** 15;

/** Undefined for a link, a folder or a pipe, none of which a command writes, and for what cannot be read. */
async function readPlainFile(
  file: string,
  read: (handle: FileHandle, size: number) => Promise<string>,
): Promise<string | undefined> {
  try {
    if (!(await lstat(file)).isFile()) return undefined;
    const handle = await open(file);
    return await handle
      .stat()
      .then(({ size }) => read(handle, size))
      .finally(() => handle.close());
  } catch {
    return undefined;
  }
}

async function bytesAt(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** The start of a file as text. */
export function openingOf(file: string): Promise<string | undefined> {
  return readPlainFile(file, async (handle) => (await bytesAt(handle, 0, OPENING_BYTES)).toString());
}

/** Tells a file from one that the user has since put in its place. Unlike a date, it survives copying. */
export function fingerprintOf(file: string): Promise<string | undefined> {
  return readPlainFile(file, async (handle, size) => {
    const hash = createHash('sha256');
    if (size <= SAMPLES * SAMPLE_BYTES) hash.update(await bytesAt(handle, 0, size));
    else {
      for (let sample = 0; sample < SAMPLES; sample++) {
        hash.update(await bytesAt(handle, Math.floor(((size - SAMPLE_BYTES) * sample) / (SAMPLES - 1)), SAMPLE_BYTES));
      }
    }
    return `${size}:${hash.digest('hex').slice(0, 16)}`;
  });
}

export function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}
