/**
 * WGSL promises its own sin and cos only to 2^-11 and atan2 to 4096 units in the last place, and leaves pow undefined
 * for a base that is not positive. These stand in for them, with truncated Taylor series on reduced arguments.
 */
const functions: Readonly<Record<string, string>> = {
  precise_sin: /* wgsl */ `
fn precise_sin(x: f32) -> f32 {
  return sine_of_half_turns(x * 0.318309886183791);
}`,
  precise_cos: /* wgsl */ `
fn precise_cos(x: f32) -> f32 {
  let half_turns = x * 0.318309886183791;
  return sine_of_half_turns(0.5 - abs(half_turns - 2.0 * round(0.5 * half_turns)));
}`,
  sine_of_half_turns: /* wgsl */ `
fn sine_of_half_turns(half_turns: f32) -> f32 {
  let whole = round(half_turns);
  let r = (half_turns - whole) * 3.14159265358979;
  let s = r * r;
  let tail = 1.0 / 362880.0 - s * (1.0 / 39916800.0 - s * (1.0 / 6227020800.0));
  let sine = r - r * s * (1.0 / 6.0 - s * (1.0 / 120.0 - s * (1.0 / 5040.0 - s * tail)));
  return select(sine, -sine, fract(0.5 * whole) != 0.0);
}`,
  precise_atan2: /* wgsl */ `
fn precise_atan2(y: f32, x: f32) -> f32 {
  let longer = max(abs(x), abs(y));
  let slope = min(abs(x), abs(y)) / select(longer, 1.0, longer == 0.0);
  let is_steep = slope > 0.414213562373095;
  let r = select(slope, (slope - 1.0) / (slope + 1.0), is_steep);
  let s = r * r;
  let tail = 1.0 / 11.0 - s * (1.0 / 13.0 - s * (1.0 / 15.0 - s * (1.0 / 17.0)));
  let series = r - r * s * (1.0 / 3.0 - s * (1.0 / 5.0 - s * (1.0 / 7.0 - s * (1.0 / 9.0 - s * tail))));
  let in_octant = series + select(0.0, 0.785398163397448, is_steep);
  let in_quadrant = select(in_octant, 1.5707963267949 - in_octant, abs(y) > abs(x));
  let in_half = select(in_quadrant, 3.14159265358979 - in_quadrant, x < 0.0);
  return keep_nan(x, keep_nan(y, select(in_half, -in_half, y < 0.0)));
}`,
  precise_tanh: /* wgsl */ `
fn precise_tanh(x: f32) -> f32 {
  let decay = exp(-2.0 * min(abs(x), 20.0));
  let s = x * x;
  let series = x - x * s * (1.0 / 3.0 - s * (2.0 / 15.0 - s * (17.0 / 315.0 - s * (62.0 / 2835.0))));
  return keep_nan(x, select(sign(x) * (1.0 - decay) / (1.0 + decay), series, abs(x) < 0.25));
}`,
  precise_pow: /* wgsl */ `
fn precise_pow(base: f32, exponent: f32) -> f32 {
  // A fractional power of a negative base gets NaN's bits, so that the run's check of finiteness sees it.
  let is_undefined = (base < 0.0 && fract(exponent) != 0.0) || (base == 0.0 && exponent < 0.0);
  let size = select(pow(abs(base), exponent), select(0.0, 1.0, exponent == 0.0), base == 0.0);
  let value = select(size, -size, base < 0.0 && fract(0.5 * exponent) != 0.0);
  return keep_nan(base, bitcast<f32>(select(bitcast<u32>(value), clock.exponent_bits | 0x400000u, is_undefined)));
}`,
  // min, max and comparisons drop a NaN, which would turn an undefined value into a plausible one.
  keep_nan: /* wgsl */ `
fn keep_nan(argument: f32, result: f32) -> f32 {
  return select(result, argument, (bitcast<u32>(argument) & 0x7fffffffu) > clock.exponent_bits);
}`,
};

/** The definitions of the library functions that the code calls. */
export function libraryFor(code: string): string {
  let definitions = '';
  for (const [name, definition] of Object.entries(functions)) {
    if (`${code}${definitions}`.includes(`${name}(`)) definitions += `${definition}\n`;
  }
  return definitions;
}
