/** Bytes that are read a part at a time, as a file too large for one array must be. */
export interface ByteSource {
  readonly size: number;
  /** A copy that starts its own buffer. */
  read(start: number, length: number): Promise<Uint8Array>;
}

export function sourceOf(bytes: Uint8Array | Blob): ByteSource {
  if (bytes instanceof Uint8Array) {
    return { size: bytes.length, read: async (start, length) => new Uint8Array(bytes.subarray(start, start + length)) };
  }
  return {
    size: bytes.size,
    read: async (start, length) => new Uint8Array(await bytes.slice(start, start + length).arrayBuffer()),
  };
}

/** The same memory. Like WebGPU and WebAssembly, the formats take the machine to be little-endian. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function viewOf({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function startsWith(bytes: Uint8Array, characters: string): boolean {
  return [...characters].every((character, place) => bytes[place] === character.charCodeAt(0));
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}
