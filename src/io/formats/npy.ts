import { bytesOf, concatenate, viewOf } from './bytes.js';

const MAGIC_AND_VERSION = '\x93NUMPY\x01\x00';
const PREAMBLE_BYTES = MAGIC_AND_VERSION.length + 2;
/** NumPy starts the values on this boundary so that a file can be memory-mapped. */
const ALIGNMENT = 64;

/** The bytes of a NumPy `.npy` file: version 1.0, C order, little endian. */
export function encodeNpy(data: Float32Array | Float64Array, shape: readonly number[]): Uint8Array {
  const count = shape.reduce((product, extent) => product * extent, 1);
  if (count !== data.length || !shape.every((extent) => Number.isInteger(extent) && extent >= 0)) {
    throw new RangeError(`Shape (${shape.join(', ')}) does not describe ${data.length} values.`);
  }
  return concatenate([npyHeader(data.BYTES_PER_ELEMENT, shape), bytesOf(data)]);
}

/** All that comes before the values. */
export function npyHeader(valueBytes: number, shape: readonly number[]): Uint8Array {
  const tuple = shape.length === 1 ? `(${shape[0]},)` : `(${shape.join(', ')})`;
  const dictionary = `{'descr': '<f${valueBytes}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const dataOffset = ALIGNMENT * Math.ceil((PREAMBLE_BYTES + dictionary.length + 1) / ALIGNMENT);
  const header = `${dictionary.padEnd(dataOffset - PREAMBLE_BYTES - 1)}\n`;

  const bytes = new Uint8Array(dataOffset);
  bytes.set(characterCodes(MAGIC_AND_VERSION));
  viewOf(bytes).setUint16(MAGIC_AND_VERSION.length, header.length, true);
  bytes.set(characterCodes(header), PREAMBLE_BYTES);
  return bytes;
}

function characterCodes(text: string): number[] {
  return Array.from(text, (character) => character.charCodeAt(0));
}
