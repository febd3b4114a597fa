let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
}

/** The CRC-32 of zlib and PNG. `before` is that of the bytes that these follow. */
export function crc32(bytes: Uint8Array, before = 0): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte)));
  let value = ~before;
  for (let place = 0; place < bytes.length; place++) value = remainders[(value ^ bytes[place]) & 255] ^ (value >>> 8);
  return ~value >>> 0;
}
