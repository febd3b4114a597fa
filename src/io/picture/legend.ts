import type { Color } from './color.js';
import { drawCurve, type CurveStyle } from './curve.js';
import type { Point, Raster } from './raster.js';
import { SMALL_TEXT, drawText, fitText, textWidth } from './text.js';

interface LegendEntry {
  label: string;
  style: CurveStyle;
  color: Color;
}

interface Legend {
  height: number;
  draw(raster: Raster, topCentre: Point): void;
}

const ROW_HEIGHT = 24;
const BOTTOM_MARGIN = 10;
const SAMPLE_LENGTH = 33;
const LABEL_INDENT = SAMPLE_LENGTH + 9;
const COLUMN_GAP = 28;

/** Arranges the entries in as few rows as fit in `room` pixels. A single entry needs no legend. */
export function layOutLegend(entries: readonly LegendEntry[], room: number): Legend {
  if (entries.length < 2) return { height: 0, draw: () => undefined };
  const labels = entries.map(({ label }) => fitText(label, SMALL_TEXT, room - LABEL_INDENT));
  const widths = labels.map((label) => LABEL_INDENT + textWidth(label, SMALL_TEXT) + COLUMN_GAP);
  const columnWidths = (rowCount: number): number[] =>
    Array.from({ length: Math.ceil(entries.length / rowCount) }, (_, column) =>
      Math.max(...widths.slice(column * rowCount, (column + 1) * rowCount)),
    );
  let rows = 1;
  while (rows < entries.length && sum(columnWidths(rows)) - COLUMN_GAP > room) rows++;
  const columns = columnWidths(rows);
  return {
    height: rows * ROW_HEIGHT + BOTTOM_MARGIN,
    draw(raster, [centre, top]) {
      entries.forEach(({ style, color }, index) => {
        const x = centre - (sum(columns) - COLUMN_GAP) / 2 + sum(columns.slice(0, Math.floor(index / rows)));
        const y = top + ((index % rows) + 0.5) * ROW_HEIGHT;
        const sample = [0, 0.5, 1].map((fraction): Point => [x + fraction * SAMPLE_LENGTH, y]);
        drawCurve(raster, sample, style, color);
        drawText(raster, labels[index], [x + LABEL_INDENT, y], SMALL_TEXT, 'start');
      });
    },
  };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
