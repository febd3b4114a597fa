import { encode } from 'fast-png';
import type { Color } from './color.js';

export type Point = readonly [number, number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A white RGB image. y runs downward, and pixel (i, j) has its centre at (i + 0.5, j + 0.5). */
export class Raster {
  private readonly pixels: Uint8ClampedArray;
  /** How much of each pixel the stroke in progress covers; zero between strokes. */
  private readonly coverage: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint8ClampedArray(3 * width * height).fill(255);
    this.coverage = new Float32Array(width * height);
  }

  /** Colours a box of whole pixels, which must lie inside the image. Columns and rows count from its top left. */
  paint(box: Box, colorAt: (column: number, row: number) => Color): void {
    for (let row = 0; row < box.height; row++) {
      for (let column = 0; column < box.width; column++) {
        this.blend((box.top + row) * this.width + box.left + column, colorAt(column, row), 1);
      }
    }
  }

  /** Draws anti-aliased polylines with a round pen. A path of one point is a dot. */
  stroke(paths: readonly (readonly Point[])[], penWidth: number, color: Color): void {
    // Blending once, after all segments, keeps joints from coming out darker than the rest of a line.
    const touched: number[] = [];
    for (const path of paths) {
      for (let i = path.length === 1 ? 0 : 1; i < path.length; i++) {
        this.cover(path[Math.max(0, i - 1)], path[i], penWidth / 2 + 0.5, touched);
      }
    }
    for (const index of touched) {
      this.blend(index, color, this.coverage[index]);
      this.coverage[index] = 0;
    }
  }

  toPng(): Uint8Array {
    return encode({ width: this.width, height: this.height, data: this.pixels, channels: 3, depth: 8 });
  }

  private cover([x0, y0]: Point, [x1, y1]: Point, reach: number, touched: number[]): void {
    const dx = x1 - x0;
    const dy = y1 - y0;
    const lengthSquared = dx * dx + dy * dy || 1;
    const endColumn = Math.min(this.width, Math.max(x0, x1) + reach);
    const endRow = Math.min(this.height, Math.max(y0, y1) + reach);
    for (let row = Math.max(0, Math.floor(Math.min(y0, y1) - reach)); row < endRow; row++) {
      for (let column = Math.max(0, Math.floor(Math.min(x0, x1) - reach)); column < endColumn; column++) {
        const x = column + 0.5 - x0;
        const y = row + 0.5 - y0;
        const along = Math.min(1, Math.max(0, (x * dx + y * dy) / lengthSquared));
        const covered = Math.min(1, reach - Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2));
        const index = row * this.width + column;
        if (covered > this.coverage[index]) {
          if (this.coverage[index] === 0) touched.push(index);
          this.coverage[index] = covered;
        }
      }
    }
  }

  private blend(index: number, color: Color, opacity: number): void {
    for (let channel = 0; channel < 3; channel++) {
      this.pixels[3 * index + channel] += opacity * (color[channel] - this.pixels[3 * index + channel]);
    }
  }
}
