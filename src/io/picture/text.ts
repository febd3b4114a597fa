import { INK } from './color.js';
import { CAP_HEIGHT, glyphOf } from './font.js';
import type { Point, Raster } from './raster.js';

export interface TextStyle {
  /** The height of a capital, in pixels. */
  size: number;
  penWidth: number;
}

export const TITLE_TEXT: TextStyle = { size: 17, penWidth: 2 };
export const LABEL_TEXT: TextStyle = { size: 14, penWidth: 1.6 };
export const SMALL_TEXT: TextStyle = { size: 12, penWidth: 1.4 };

const ELLIPSIS = '...';
const ALIGNMENT_SHIFT = { start: 0, middle: 0.5, end: 1 };

export function textWidth(text: string, style: TextStyle): number {
  const advance = Array.from(text).reduce((sum, character) => sum + glyphOf(character).advance, 0);
  return (advance * style.size) / CAP_HEIGHT;
}

/** The text itself if it fits in `room` pixels, or else as much of it as does, with an ellipsis. */
export function fitText(text: string, style: TextStyle, room: number): string {
  if (textWidth(text, style) <= room) return text;
  let kept = '';
  let width = textWidth(ELLIPSIS, style);
  for (const character of text) {
    width += textWidth(character, style);
    if (width > room) break;
    kept += character;
  }
  return kept.trimEnd() + ELLIPSIS;
}

/** Draws one line of text, with the anchor at half the height of its capitals. */
export function drawText(
  raster: Raster,
  text: string,
  [anchorX, anchorY]: Point,
  style: TextStyle,
  align: keyof typeof ALIGNMENT_SHIFT = 'middle',
  direction: 'rightward' | 'upward' = 'rightward',
): void {
  const scale = style.size / CAP_HEIGHT;
  const upward = direction === 'upward';
  // A baseline through pixel centres keeps the bars of the letters sharp.
  const baseline = Math.floor((upward ? anchorX : anchorY) + style.size / 2) + 0.5;
  const place = (along: number, up: number): Point =>
    upward ? [baseline - up, anchorY - along] : [anchorX + along, baseline - up];
  let cursor = -ALIGNMENT_SHIFT[align] * textWidth(text, style);
  for (const character of text) {
    const { strokes, advance } = glyphOf(character);
    const paths = strokes.map((stroke) => stroke.map(([x, y]) => place(cursor + scale * x, scale * y)));
    raster.stroke(paths, style.penWidth, INK);
    cursor += scale * advance;
  }
}
