import { crc32 } from 'node:zlib';

/** The format as docs/checkpoints.md gives it, with none of the product's code. */
export function unpackCheckpoint(bytes: Uint8Array) {
  const end = 20 + Buffer.from(bytes).readUInt32LE(12);
  return { header: JSON.parse(Buffer.from(bytes).toString('utf8', 20, end)), blocks: bytes.subarray(end) };
}

export function packCheckpoint(header: object, blocks: Uint8Array) {
  const text = Buffer.from(JSON.stringify(header));
  const numbers = Buffer.from(Uint32Array.of(1, text.length, crc32(text)).buffer);
  return new Uint8Array(Buffer.concat([Buffer.from('BOWSHOCK'), numbers, text, blocks]));
}
