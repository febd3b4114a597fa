import { range } from '../../base/lists.js';
import { SERIES_PARTS, type Leaf, type Series } from '../expression/node.js';
import { placeAfter, valueAt, valueBefore } from '../expression/series.js';

// How steps follow time series. shaders/time-series.ts does the same on the device.

/** Between two stops, a series departs from a line by no more than this share of its size there. */
const STRAIGHTNESS = 1 / 64;
/** Near zero, its size counts as this share of its range. */
const LEAST_SIZE = 1 / 256;
/** Sides are filled once in a step, so a rise through the whole range takes at least this many. */
const STEPS_PER_RANGE = 16;

/** The rows at which a series bends or jumps. From each, the slopes that pass near all later rows narrow to none. */
function cornersOf({ times, values }: Series, span: number): number[] {
  const corners = [0];
  let [least, most] = [-Infinity, Infinity];
  for (let row = 1; row < times.length; row++) {
    const corner = corners[corners.length - 1];
    const [run, rise] = [times[row] - times[corner], values[row] - values[corner]];
    if (run > 0 && (rise / run < least || rise / run > most)) {
      corners.push(--row);
      [least, most] = [-Infinity, Infinity];
    } else if (run > 0) {
      const slack = STRAIGHTNESS * Math.min(span, Math.max(Math.abs(values[row]), LEAST_SIZE * span));
      [least, most] = [Math.max(least, (rise - slack) / run), Math.min(most, (rise + slack) / run)];
    } else corners.push(row);
  }
  return [...corners, times.length - 1];
}

/** The times that no step may cross, ascending. However many rows a smooth series has, it has few of these. */
export function stopsOf(all: readonly Series[]): number[] {
  const stops = all.flatMap((series) => {
    const { times, values } = series;
    const span = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    const corners = span > 0 ? cornersOf(series, span) : [];
    return corners.slice(1).flatMap((to, place) => {
      const from = corners[place];
      const pieces = Math.max(1, Math.ceil((STEPS_PER_RANGE * Math.abs(values[to] - values[from])) / span));
      return range(pieces).map((piece) => times[to] - ((times[to] - times[from]) * piece) / pieces);
    });
  });
  return [...new Set(Float64Array.from(stops).sort())];
}

/** The parts of a series in one step. Over several rows, the line has their mean, and stays within their range. */
function partsOver(series: Series, from: number, to: number): number[] {
  const { times, values } = series;
  const [first, opening, next] = [placeAfter(times, from), valueAt(series, from), valueAt(series, to)];
  let [row, time, value, least, most, area] = [first, from, opening, opening, opening, 0];
  const reach = (later: number, reached: number): void => {
    area += (0.5 * (value + reached) * (later - time)) / (to - from);
    [time, value, least, most] = [later, reached, Math.min(least, reached), Math.max(most, reached)];
  };
  for (; times[row] < to; row++) reach(times[row], values[row]);
  const closing = valueBefore(series, row, to);
  if (row === first) return [opening, closing, next];
  reach(to, closing);
  const mean = Math.min(Math.max(area, least), most);
  const room = Math.min(mean - least, most - mean);
  const half = Math.min(Math.max(0.5 * (closing - opening), -room), room);
  return [mean - half, mean + half, next];
}

export function placeOfPart({ series, part }: Extract<Leaf, { kind: 'series' }>): number {
  return SERIES_PARTS.length * series.slot + SERIES_PARTS.indexOf(part);
}

/** What the kernels of a step see, by `placeOfPart`. */
export function sampleSeries(all: readonly Series[], from: number, to: number): number[] {
  const parts: number[] = [];
  for (const series of all) {
    partsOver(series, from, to).forEach((value, part) => (parts[SERIES_PARTS.length * series.slot + part] = value));
  }
  return parts;
}
