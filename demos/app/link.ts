import type { ViewOptions } from 'bowshock/view';
import type { Setup } from './session.js';

const LARGEST_CONTENT = 2 ** 20;
/** The options of a view that are plain data. */
export const DISPLAY_KEYS = [
  ...['field', 'colormap', 'range', 'schlieren', 'contours', 'sonicLine', 'mirror', 'mesh'],
  ...['mode', 'slice', 'level'],
] as const satisfies readonly string[];

/** The part of an address after `#link=`. It stays in the browser: no server sees it. */
export async function encodeLink({ text, rival, display }: Setup): Promise<string> {
  const stream = new Blob([JSON.stringify({ text, rival, display })]).stream();
  const bytes = await new Response(stream.pipeThrough(new CompressionStream('deflate'))).bytes();
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function inflate(code: string): Promise<string> {
  const bytes = Uint8Array.from(atob(code.replaceAll('-', '+').replaceAll('_', '/')), (letter) => letter.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const pieces: BlobPart[] = [];
  for (let size = 0, read = await reader.read(); !read.done; read = await reader.read()) {
    pieces.push(read.value);
    if ((size += read.value.length) > LARGEST_CONTENT) throw new RangeError();
  }
  return new Blob(pieces).text();
}

/** Takes only known keys from a link. The library checks their values, as it does a file's. */
export async function decodeLink(code: string): Promise<Setup> {
  try {
    const { text, rival, display } = JSON.parse(await inflate(code));
    if (typeof text !== 'string') throw new TypeError();
    return {
      name: 'shared',
      text,
      rival: rival ? { scheme: rival.scheme, dissipation: rival.dissipation } : undefined,
      display: display
        ? (Object.fromEntries(DISPLAY_KEYS.map((key) => [key, display[key]])) as ViewOptions)
        : undefined,
    };
  } catch (error) {
    throw new Error(
      error instanceof RangeError
        ? 'This link holds over 1 MiB, which is too much for a case. Ask for the file.'
        : 'This link is damaged or cut short. Ask for it again.',
      { cause: error },
    );
  }
}
