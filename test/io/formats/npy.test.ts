import { describe, expect, it } from 'vitest';
import { encodeNpy } from '../../../src/io/formats/npy.js';

function split(bytes: Uint8Array): { header: string; values: Buffer } {
  const file = Buffer.from(bytes);
  const dataOffset = 10 + file.readUInt16LE(8);
  return { header: file.toString('latin1', 10, dataOffset), values: file.subarray(dataOffset) };
}

describe('encodeNpy', () => {
  it('writes a version 1.0 header that aligns the values', () => {
    const bytes = encodeNpy(new Float32Array(6), [2, 3]);
    const { header, values } = split(bytes);
    expect(Buffer.from(bytes).toString('latin1', 0, 8)).toBe('\x93NUMPY\x01\x00');
    expect(header).toMatch(/^\{'descr': '<f4', 'fortran_order': False, 'shape': \(2, 3\), \} *\n$/);
    expect((bytes.length - values.length) % 64).toBe(0);
    expect(values.length).toBe(24);
  });

  it('writes one axis as a tuple', () => {
    expect(split(encodeNpy(new Float64Array(3), [3])).header).toMatch(/'<f8'.*'shape': \(3,\)/);
  });

  it('writes only the viewed values, little endian', () => {
    expect(split(encodeNpy(Float32Array.of(9, 1, -2).subarray(1), [2])).values.toString('hex')).toBe(
      '0000803f000000c0',
    );
    expect(split(encodeNpy(Float64Array.of(9, 0.1).subarray(1), [1])).values.readDoubleLE()).toBe(0.1);
  });

  it.each([[[2, 2]], [[-2, -3]], [[1.5, 4]]])('refuses shape %j for six values', (shape) => {
    expect(() => encodeNpy(new Float32Array(6), shape)).toThrow(/does not describe 6 values/);
  });
});
