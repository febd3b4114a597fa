import { decode } from 'fast-png';
import type { Color } from '../../../src/io/picture/color.js';

export interface Patch {
  count: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** The number and bounds of the pixels of exactly one colour, left of the column `before`. */
export function findPatch(png: Uint8Array, color: Color, before = Infinity): Patch {
  const { width, height, channels, data } = decode(png);
  const patch = { count: 0, left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < Math.min(width, before); x++) {
      const at = channels * (y * width + x);
      if (data[at] !== color[0] || data[at + 1] !== color[1] || data[at + 2] !== color[2]) continue;
      patch.count++;
      patch.left = Math.min(patch.left, x);
      patch.right = Math.max(patch.right, x + 1);
      patch.top = Math.min(patch.top, y);
      patch.bottom = y + 1;
    }
  }
  return patch;
}

export function aspectOf({ left, right, top, bottom }: Patch): number {
  return (right - left) / (bottom - top);
}

export function samePicture(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.from(a).equals(b);
}
