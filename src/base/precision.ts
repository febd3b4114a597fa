export type Precision = 'f32' | 'f64';
export type FloatArray = Float32Array | Float64Array;

/** `roundoff` is the spacing of numbers at 1. Under `underflow`, a small multiple of a number may flush to zero. */
export const formats = {
  f32: { Array: Float32Array, round: Math.fround, roundoff: 2 ** -23, underflow: 2 ** -100 },
  f64: { Array: Float64Array, round: Number, roundoff: 2 ** -52, underflow: 2 ** -900 },
} as const;
