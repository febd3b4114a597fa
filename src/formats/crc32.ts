let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
}

/** The CRC-32 of zlib and PNG. */
export function crc32(bytes: Uint8Array): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte)));
  let value = -1;
  for (let place = 0; place < bytes.length; place++) value = remainders[(value ^ bytes[place]) & 255] ^ (value >>> 8);
  return ~value >>> 0;
}
