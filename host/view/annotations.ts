import { COLOR_LEVELS } from '../../shaders/view/scene.js';
import { range } from '../../src/base/lists.js';
import { meshLines } from '../../src/io/picture/mesh-lines.js';
import type { Range } from '../../src/io/picture/range.js';
import { linearTicks } from '../../src/io/picture/ticks.js';
import { AXIS_NAMES, type Grid } from '../../src/mesh/grid/grid.js';
import { colorTable, type Colormap } from './colormaps.js';
import type { Framing } from './framing.js';
import type { Mesh } from './mesh.js';
import type { Context2D } from './options.js';
import type { Backdrop } from './terrain.js';

const FONT = '11px system-ui, sans-serif';
const BOLD_FONT = '600 12px system-ui, sans-serif';
const EXACT_COLOR = '#f29e38';
/** It shows on dark and on light colours. */
const MESH_COLOR = '#909090';
const BAR_WIDTH = 260;

export const short = (value: number): string => String(Number(value.toPrecision(4)));

/** What goes round and over a picture, in CSS pixels. The context's fill and stroke are the page's ink. */
export class Annotations {
  constructor(
    private readonly context: Context2D,
    private readonly framing: Framing,
    private readonly mesh: Mesh,
    private readonly values: Range,
    private readonly canvasWidth: number,
  ) {}

  /** Ticks along the bottom and the left; for a line, rules across the window too. */
  axes(): void {
    const { window, kind } = this.framing;
    const { lower, sides } = this.mesh;
    const { unit } = this.framing;
    const [right, bottom] = [window.x + window.width, window.y + window.height];
    const xAt = (pixel: number): number => lower[0] + (sides[0] * (pixel - unit.x)) / unit.width;
    const yAt = (pixel: number): number => lower[1] + sides[1] * (1 - (pixel - unit.y) / unit.height);

    for (const { fraction, label } of linearTicks([xAt(window.x), xAt(right)], Math.max(3.5, window.width / 60))) {
      const x = Math.round(window.x + fraction * window.width) + 0.5;
      this.stroke(
        [
          [x, bottom],
          [x, bottom + 4],
        ],
        0.5,
      );
      if (kind === 'line')
        this.stroke(
          [
            [x, window.y],
            [x, bottom],
          ],
          0.1,
        );
      if (x < right - 22) this.text(label, x, bottom + 13, 'center');
    }
    const heights: Range = kind === 'line' ? this.values : [yAt(bottom), yAt(window.y)];
    for (const { fraction, label } of linearTicks(heights, Math.max(1, window.height / 40))) {
      const y = Math.round(bottom - fraction * window.height) - 0.5;
      this.stroke(
        [
          [window.x - 4, y],
          [window.x, y],
        ],
        0.5,
      );
      if (kind === 'line')
        this.stroke(
          [
            [window.x, y],
            [right, y],
          ],
          0.1,
        );
      if (kind === 'line' || y > window.y + 16) this.text(label, window.x - 7, y, 'right');
    }
    this.text('x', right, bottom + 13, 'right', BOLD_FONT);
    if (kind === 'map') this.text('y', window.x - 7, window.y + 4, 'right', BOLD_FONT);
    else
      this.stroke(
        [
          [window.x - 0.5, window.y],
          [window.x - 0.5, bottom + 0.5],
          [right, bottom + 0.5],
        ],
        0.5,
      );
  }

  /** The edges of a 3D grid, with the span of each axis beside its lowest edge on the screen. */
  box(): void {
    const { pixelOf, window } = this.framing;
    const { lower, sides } = this.mesh;
    const centre = pixelOf([0.5, 0.5, 0.5]);
    this.clipped(() =>
      AXIS_NAMES.forEach((name, axis) => {
        const edges = range(4).map((corner) =>
          [0, 1].map((end) => pixelOf([corner & 1, corner >> 1].toSpliced(axis, 0, end))),
        );
        for (const edge of edges) this.stroke(edge, 0.35);
        const middles = edges.map(([from, to]) => [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]);
        const [x, y] = middles.reduce((a, b) => ((axis === 1 ? b[0] < a[0] : b[1] > a[1]) ? b : a));
        const span = `${name}: ${short(lower[axis])} to ${short(lower[axis] + sides[axis])}`;
        const isLeft = x < centre[0];
        if (axis === 1) this.text(span, Math.max(x - 8, window.x + 80), y, 'right');
        else this.text(span, x + (isLeft ? -6 : 6), y + 12, isLeft ? 'right' : 'left');
      }),
    );
  }

  /** The row below the picture: the field's name, its colour bar or the key to its lines, and the clock. */
  caption(field: string, colormap: Colormap, clock: string, hasExact: boolean): void {
    const { context, framing, canvasWidth } = this;
    const { window, kind } = framing;
    const y = window.y + window.height + (kind === 'volume' ? 16 : 36);
    const width = Math.min(canvasWidth - 24, Math.max(window.width, 340));
    const left = Math.max(12, Math.min(window.x + (window.width - width) / 2, canvasWidth - 12 - width));
    this.text(clock, left + width, y, 'right');
    const start = left + this.text(field, left, y, 'left', BOLD_FONT) + 12;
    if (kind === 'line') {
      if (!hasExact) return;
      this.exactStroke([
        [start + 8, y],
        [start + 32, y],
      ]);
      this.text('exact', start + 38, y, 'left');
      return;
    }
    const length = Math.max(40, Math.min(BAR_WIDTH, left + width - 84 - start));
    const table = colorTable(colormap);
    const gradient = context.createLinearGradient(start, 0, start + length, 0);
    for (const stop of range(65)) {
      const level = 4 * Math.round((stop / 64) * (COLOR_LEVELS - 1));
      gradient.addColorStop(stop / 64, `rgb(${table.subarray(level, level + 3).join()})`);
    }
    context.save();
    context.fillStyle = gradient;
    context.fillRect(start, y - 5, length, 10);
    context.restore();
    for (const { fraction, label } of linearTicks(this.values, Math.max(3, length / 40))) {
      const x = Math.round(start + fraction * length) + 0.5;
      this.stroke(
        [
          [x, y + 5],
          [x, y + 8],
        ],
        0.5,
      );
      this.text(label, x, y + 16, 'center');
    }
  }

  backdrop(draw: Backdrop): void {
    this.clipped(() => draw(this.context, this.framing, this.values));
  }

  exactCurve({ x, y }: Record<'x' | 'y', Float64Array>): void {
    const { lower, sides } = this.mesh;
    const [low, high] = this.values;
    const points = [...x].map((at, n) =>
      this.framing.pixelOf([(at - lower[0]) / sides[0], (y[n] - low) / (high - low)]),
    );
    this.clipped(() => this.exactStroke(points));
  }

  meshLines(grid: Grid, isMirrored: boolean): void {
    const { context, framing } = this;
    const { lower, sides } = this.mesh;
    const { x: left, y: top, width, height } = framing.window;
    const paths = (isMirrored && framing.kind === 'map' ? [1, -1] : [1]).flatMap((way) =>
      meshLines(grid, (x, y) => framing.pixelOf([(x - lower[0]) / sides[0], (way * (y - lower[1])) / sides[1] || 0]), {
        left,
        top,
        width,
        height,
      }),
    );
    this.clipped(() => {
      context.strokeStyle = MESH_COLOR;
      for (const path of paths) this.stroke(path, 0.6, 0.7);
    });
  }

  /** A label by the pointer, kept on the canvas. */
  readout([x, y]: readonly number[], value: string, place: string): void {
    const { context } = this;
    context.save();
    context.font = BOLD_FONT;
    const width = 16 + Math.max(context.measureText(value).width, 0.92 * context.measureText(place).width);
    const left = x + 14 + width > this.canvasWidth ? Math.max(0, x - 14 - width) : x + 14;
    const top = y < 52 ? y + 14 : y - 48;
    context.fillStyle = '#0b0e14e0';
    context.beginPath();
    context.roundRect(left, top, width, 38, 6);
    context.fill();
    context.fillStyle = '#fff';
    this.text(value, left + 8, top + 12, 'left', BOLD_FONT);
    this.text(place, left + 8, top + 27, 'left');
    context.restore();
  }

  private exactStroke(points: readonly (readonly number[])[]): void {
    this.context.save();
    this.context.strokeStyle = EXACT_COLOR;
    this.context.setLineDash([5, 4]);
    this.stroke(points, 1, 1.4);
    this.context.restore();
  }

  private clipped(draw: () => void): void {
    const { x, y, width, height } = this.framing.window;
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(x, y, width, height);
    context.clip();
    draw();
    context.restore();
  }

  private stroke(points: readonly (readonly number[])[], opacity: number, lineWidth = 1): void {
    const { context } = this;
    Object.assign(context, { globalAlpha: opacity, lineWidth });
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    context.stroke();
    context.globalAlpha = 1;
  }

  /** Returns its width. */
  private text(text: string, x: number, y: number, textAlign: CanvasTextAlign, font = FONT): number {
    const { context } = this;
    Object.assign(context, { font, textAlign, textBaseline: 'middle', globalAlpha: font === FONT ? 0.75 : 1 });
    context.fillText(text, x, y);
    context.globalAlpha = 1;
    return context.measureText(text).width;
  }
}
