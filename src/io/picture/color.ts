/** sRGB, each channel from 0 to 255. */
export type Color = readonly [number, number, number];
/** The colour for a fraction from 0 to 1. */
export type Ramp = (fraction: number) => Color;

function fromHex(hex: number): Color {
  return [hex >> 16, (hex >> 8) & 255, hex & 255];
}

export const INK = fromHex(0x24292f);
export const GRID = fromHex(0xe6e8eb);
/** It shows on both ends of the colour map. */
export const MESH = fromHex(0x8f8f8f);
export const NO_DATA = fromHex(0xc8c8c8);
/** Below the bed and the surface, in a section. */
export const GROUND = fromHex(0xc9c0ad);
export const WATER = fromHex(0xcfe6f7);

const SERIES_COLORS = [
  0x1f66c1, 0xe2621b, 0x1e9457, 0xc62f4b, 0x8250c8, 0x12a5b8, 0x8a5a36, 0xe070b8, 0x5f6873, 0xb5a410, 0x14286e,
  0x7cc242,
].map(fromHex);

export function seriesColor(index: number): Color {
  return SERIES_COLORS[index % SERIES_COLORS.length];
}

/** Evenly spaced OKLab colours from violet to yellow. Even steps in lightness survive grey print. */
const RAMP_ANCHORS = [
  [0.28, 0.09, -0.09],
  [0.44, 0.003, -0.1],
  [0.6, -0.088, -0.022],
  [0.76, -0.135, 0.09],
  [0.92, -0.04, 0.18],
];
const RAMP_LEVELS = 1024;

/** One polynomial through all anchors: the corners of a piecewise path would show as false contours. */
export function rampThrough(anchors: readonly (readonly number[])[]): Ramp {
  return (fraction) => {
    const position = fraction * (anchors.length - 1);
    const lagrangeWeight = (i: number): number =>
      anchors.reduce((weight, _, j) => (j === i ? weight : (weight * (position - j)) / (i - j)), 1);
    const component = (k: number): number => anchors.reduce((sum, anchor, i) => sum + lagrangeWeight(i) * anchor[k], 0);
    return fromOklab(component(0), component(1), component(2));
  };
}

function tabulatedRamp(anchors: readonly (readonly number[])[]): Ramp {
  const [ramp, levels] = [rampThrough(anchors), new Array<Color>(RAMP_LEVELS)];
  return (fraction) => {
    const level = Math.round(Math.min(1, Math.max(0, fraction)) * (RAMP_LEVELS - 1));
    return (levels[level] ??= ramp(level / (RAMP_LEVELS - 1)));
  };
}

/** The perceptual colour map. */
export const rampColor = tabulatedRamp(RAMP_ANCHORS);
/** From shallow to deep. */
export const waterColor = tabulatedRamp([
  [0.84, -0.075, -0.055],
  [0.58, -0.05, -0.135],
  [0.3, -0.005, -0.125],
]);
/** From lowland to peaks. It is nearly grey, so that no colour of a field is taken for it. */
export const landColor = tabulatedRamp([
  [0.74, -0.018, 0.028],
  [0.78, 0.004, 0.034],
  [0.85, 0.004, 0.012],
]);

export function mixed(from: Color, to: Color, share: number): Color {
  const part = (k: number): number => from[k] + share * (to[k] - from[k]);
  return [part(0), part(1), part(2)];
}

function fromOklab(lightness: number, a: number, b: number): Color {
  const long = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const medium = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const short = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    encodeSrgb(4.0767416621 * long - 3.3077115913 * medium + 0.2309699292 * short),
    encodeSrgb(-1.2684380046 * long + 2.6097574011 * medium - 0.3413193965 * short),
    encodeSrgb(-0.0041960863 * long - 0.7034186147 * medium + 1.707614701 * short),
  ];
}

function encodeSrgb(linear: number): number {
  const encoded = linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
  return Math.round(255 * Math.min(1, Math.max(0, encoded)));
}
