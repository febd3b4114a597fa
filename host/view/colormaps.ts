import { COLOR_LEVELS } from '../../shaders/view/scene.js';
import { remember } from '../../src/base/lists.js';
import { rampColor, rampThrough, waterColor, type Color } from '../../src/io/picture/color.js';
import type { Wetting } from '../../src/io/picture/water.js';

/** How fast the map `schlieren` darkens. */
const KNIFE_EDGE = 12;

const gray = rampThrough([
  [0.12, 0, 0],
  [0.98, 0, 0],
]);
const toBlue = rampThrough([
  [0.97, 0, 0],
  [0.68, -0.05, -0.115],
  [0.36, 0, -0.14],
]);
const toRed = rampThrough([
  [0.97, 0, 0],
  [0.68, 0.12, 0.1],
  [0.38, 0.135, 0.04],
]);

/** Each is even in lightness, on either side of the middle for `balance`; `schlieren` saturates as a knife edge does. */
const RAMPS = {
  ember: rampThrough([
    [0.2, 0.01, -0.07],
    [0.39, 0.11, -0.1],
    [0.58, 0.19, 0.03],
    [0.77, 0.08, 0.14],
    [0.97, -0.02, 0.09],
  ]),
  ice: rampThrough([
    [0.19, 0, -0.05],
    [0.39, -0.01, -0.125],
    [0.59, -0.06, -0.11],
    [0.79, -0.1, -0.045],
    [0.98, -0.015, 0],
  ]),
  meadow: rampColor,
  water: waterColor,
  balance: (share: number): Color => (share < 0.5 ? toBlue(1 - 2 * share) : toRed(2 * share - 1)),
  gray,
  schlieren: (share: number): Color => gray(Math.exp(-KNIFE_EDGE * share)),
};

export type Colormap = keyof typeof RAMPS;
export const colormaps = Object.keys(RAMPS) as readonly Colormap[];

const tables = new Map<Colormap, Uint8ClampedArray<ArrayBuffer>>();

/** Red, green, blue and alpha for each level. */
export function colorTable(name: Colormap): Uint8ClampedArray<ArrayBuffer> {
  return remember(tables, name, () => {
    const table = new Uint8ClampedArray(4 * COLOR_LEVELS).fill(255);
    for (let level = 0; level < COLOR_LEVELS; level++) table.set(RAMPS[name](level / (COLOR_LEVELS - 1)), 4 * level);
    return table;
  });
}

export function colormapFor(field: string, fields: readonly string[], wetting?: Wetting): Colormap {
  if (wetting?.kind === 'depth') return 'water';
  if (field === 'schlieren') return 'schlieren';
  if (field === 'vorticity' && !fields.includes('w')) return 'balance';
  return fields.includes('h') ? 'ice' : 'ember';
}
