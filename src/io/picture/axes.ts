import { GRID, INK } from './color.js';
import type { Range } from './range.js';
import type { Box, Raster } from './raster.js';
import { LABEL_TEXT, SMALL_TEXT, TITLE_TEXT, drawText, fitText, textWidth } from './text.js';
import { linearTicks, logTicks, type Tick } from './ticks.js';

export interface Axis {
  label: string;
  ticks: readonly Tick[];
}

/** Room above a plot for its title, and below it for its horizontal axis. Lengths here are in pixels. */
export const TITLE_HEIGHT = 58;
export const BOTTOM_AXIS_HEIGHT = 68;
export const PAGE_MARGIN = 16;

const TICK_LENGTH = 6;
const MINOR_TICK_LENGTH = 3;
const TICK_LABEL_OFFSET = 10;
const AXIS_LABEL_OFFSET = 20;
const TICK_LABEL_GAP = 14;

export function verticalAxis(label: string, range: Range, length: number, logarithmic = false): Axis {
  // Five intervals always leave two ticks, the fewest from which a scale can be read.
  return { label, ticks: (logarithmic ? logTicks : linearTicks)(range, Math.max(5, length / 55)) };
}

/** Thins the ticks until their labels stand apart. */
export function horizontalAxis(label: string, range: Range, length: number, logarithmic = false): Axis {
  for (let intervals = Math.max(5, Math.round(length / 70)); ; intervals--) {
    const ticks = (logarithmic ? logTicks : linearTicks)(range, intervals);
    const labelled = ticks.filter((tick) => tick.label !== '');
    const needed = widestTickLabel(ticks) + TICK_LABEL_GAP;
    const apart = labelled.slice(1).every((tick, i) => (tick.fraction - labelled[i].fraction) * length >= needed);
    if (apart || intervals === 1) return { label, ticks };
  }
}

/** An axis with its ticks at three times the usual values, such as 30, 60 and 90, if it is long enough for those. */
export function inDegrees(axisFor: (range: Range) => Axis, [low, high]: Range): Axis {
  if (high - low < 90) return axisFor([low, high]);
  const { label, ticks } = axisFor([low / 3, high / 3]);
  return { label, ticks: ticks.map((tick) => ({ ...tick, label: String(3 * Number(tick.label)) })) };
}

/** The room that a vertical axis takes beside a plot, out to the edge of the image. */
export function verticalAxisWidth({ ticks }: Axis): number {
  return TICK_LABEL_OFFSET + widestTickLabel(ticks) + AXIS_LABEL_OFFSET + LABEL_TEXT.size / 2 + PAGE_MARGIN;
}

/** How far the last label of a horizontal axis can reach past the plot. */
export function horizontalAxisOverhang({ ticks }: Axis): number {
  return Math.ceil(widestTickLabel(ticks) / 2);
}

export function drawTitle(raster: Raster, box: Box, title: string): void {
  const text = fitText(title, TITLE_TEXT, raster.width - 2 * PAGE_MARGIN);
  const x = keepOnPage(box.left + box.width / 2, textWidth(text, TITLE_TEXT), raster.width);
  drawText(raster, text, [x, TITLE_HEIGHT / 2], TITLE_TEXT);
}

/** Outlines the box, just outside it. */
export function drawFrame(raster: Raster, { left, top, width, height }: Box): void {
  for (const y of [top - 1, top + height]) {
    raster.paint({ left: left - 1, top: y, width: width + 2, height: 1 }, () => INK);
  }
  for (const x of [left - 1, left + width]) raster.paint({ left: x, top, width: 1, height }, () => INK);
}

export function drawGrid(raster: Raster, box: Box, horizontal: Axis, vertical: Axis): void {
  for (const tick of horizontal.ticks) {
    if (tick.label !== '') raster.paint({ ...box, left: tickColumn(box, tick), width: 1 }, () => GRID);
  }
  for (const tick of vertical.ticks) {
    if (tick.label !== '') raster.paint({ ...box, top: tickRow(box, tick), height: 1 }, () => GRID);
  }
}

export function drawHorizontalAxis(raster: Raster, box: Box, { label, ticks }: Axis): void {
  const bottom = box.top + box.height;
  for (const tick of ticks) {
    const left = tickColumn(box, tick);
    raster.paint({ left, top: bottom, width: 1, height: tickLength(tick) }, () => INK);
    drawText(raster, tick.label, [left + 0.5, bottom + TICK_LABEL_OFFSET + 2 + SMALL_TEXT.size / 2], SMALL_TEXT);
  }
  const text = fitText(label, LABEL_TEXT, raster.width - 2 * PAGE_MARGIN);
  const x = keepOnPage(box.left + box.width / 2, textWidth(text, LABEL_TEXT), raster.width);
  drawText(raster, text, [x, bottom + BOTTOM_AXIS_HEIGHT - PAGE_MARGIN - LABEL_TEXT.size / 2], LABEL_TEXT);
}

export function drawVerticalAxis(raster: Raster, box: Box, { label, ticks }: Axis, side: 'left' | 'right'): void {
  const onLeft = side === 'left';
  const outside = (distance: number): number => (onLeft ? box.left - distance : box.left + box.width + distance);
  for (const tick of ticks) {
    const top = tickRow(box, tick);
    const width = tickLength(tick);
    raster.paint({ left: outside(onLeft ? width : 0), top, width, height: 1 }, () => INK);
    drawText(raster, tick.label, [outside(TICK_LABEL_OFFSET), top], SMALL_TEXT, onLeft ? 'end' : 'start');
  }
  const x = outside(TICK_LABEL_OFFSET + widestTickLabel(ticks) + AXIS_LABEL_OFFSET);
  const text = fitText(label, LABEL_TEXT, box.height + 2 * PAGE_MARGIN);
  // A lone letter is easily misread on its side: p turns into d.
  const direction = text.length > 1 ? 'upward' : 'rightward';
  drawText(raster, text, [x, box.top + box.height / 2], LABEL_TEXT, 'middle', direction);
}

function widestTickLabel(ticks: readonly Tick[]): number {
  return Math.ceil(Math.max(0, ...ticks.map((tick) => textWidth(tick.label, SMALL_TEXT))));
}

function tickLength({ label }: Tick): number {
  return label === '' ? MINOR_TICK_LENGTH + 1 : TICK_LENGTH + 1;
}

/** Ticks at the two ends of an axis continue the lines of the frame. */
function tickColumn(box: Box, { fraction }: Tick): number {
  return box.left - 1 + Math.round(fraction * (box.width + 1));
}

function tickRow(box: Box, { fraction }: Tick): number {
  return box.top + box.height - Math.round(fraction * (box.height + 1));
}

/** Moves the centre of a line of text as little as keeps the line inside the margins. */
function keepOnPage(centre: number, width: number, pageWidth: number): number {
  return Math.min(Math.max(centre, PAGE_MARGIN + width / 2), pageWidth - PAGE_MARGIN - width / 2);
}
