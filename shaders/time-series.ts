import type { TimeSeries } from '../src/ir/plan/time-control.js';
import { WIDE_WORDS, wideWords } from './control-block.js';

const ROW_WORDS = WIDE_WORDS + 1;

/** The buffer of rows: the stops, and then each series. */
export function seriesRows({ stops, tables }: TimeSeries): Uint32Array<ArrayBuffer> {
  const times = [stops, ...tables.map((table) => table.times)].flat();
  const words = new Uint32Array(ROW_WORDS * times.length);
  const floats = new Float32Array(words.buffer);
  times.forEach((time, row) => words.set(wideWords([time]), ROW_WORDS * row));
  tables
    .flatMap(({ values }) => values)
    .forEach((value, row) => (floats[ROW_WORDS * (stops.length + row) + WIDE_WORDS] = value));
  return words;
}

/** The part of time control that reads the rows, as src/ir/plan/series-steps.ts does. Their times are exact. */
export function seriesFunctions({ stops, tables }: TimeSeries): string {
  let end = stops.length;
  const places = tables.map(({ slot, times }) => `vec3u(${end}, ${(end += times.length)}, ${slot})`);
  return /* wgsl */ `
struct Row { time: Wide, value: f32 }
@group(0) @binding(2) var<storage, read> rows: array<Row>;
const STOPS = ${stops.length}u;

fn is_before(a: Wide, b: Wide) -> bool {
  for (var word = ${WIDE_WORDS - 1}; word >= 0; word--) {
    if (a[word] != b[word]) { return a[word] < b[word]; }
  }
  return false;
}

fn between(earlier: Wide, later: Wide) -> f32 {
  return narrow(combine(later, earlier, true));
}

fn row_after(first: u32, end: u32, time: Wide) -> u32 {
  var low = first;
  var high = end;
  while (low < high) {
    let middle = (low + high) / 2u;
    if (is_before(time, rows[middle].time)) { high = middle; } else { low = middle + 1u; }
  }
  return low;
}

// On the piece that ends at this row.
fn value_before(row: u32, end: u32, time: Wide) -> f32 {
  let a = rows[row - 1u];
  if (row == end) { return a.value; }
  let b = rows[row];
  if (!is_before(time, b.time)) { return b.value; }
  let share = between(a.time, time) / max(between(a.time, b.time), 1e-37);
  return clamp(a.value + (b.value - a.value) * share, min(a.value, b.value), max(a.value, b.value));
}

// A line over the step, and the value after it. Over several rows, the line has their mean and stays within their range.
fn parts_over(first: u32, end: u32, start: Wide, finish: Wide) -> vec4f {
  let next = value_before(row_after(first, end, finish), end, finish);
  let opening_row = row_after(first, end, start);
  let opening = value_before(opening_row, end, start);
  var last = Row(start, opening);
  var least = opening;
  var most = opening;
  var area = 0.0;
  var row = opening_row;
  for (; row < end && is_before(rows[row].time, finish); row++) {
    area += 0.5 * (last.value + rows[row].value) * between(last.time, rows[row].time);
    last = rows[row];
    least = min(least, last.value);
    most = max(most, last.value);
  }
  let closing = value_before(row, end, finish);
  if (row == opening_row) { return vec4f(opening, closing, next, 0.0); }
  area += 0.5 * (last.value + closing) * between(last.time, finish);
  least = min(least, closing);
  most = max(most, closing);
  let mean = clamp(area / max(between(start, finish), 1e-37), least, most);
  let room = min(mean - least, most - mean);
  let half = clamp(0.5 * (closing - opening), -room, room);
  return vec4f(mean - half, mean + half, next, 0.0);
}

fn sample_series(finish: Wide) {
  // The first row, the end and the slot of each.
  var places = array(${places.join(', ')});
  for (var series = 0; series < ${places.length}; series++) {
    let place = places[series];
    control.series[place.z] = parts_over(place.x, place.y, control.clock, finish);
  }
}

// Shortens the step if it would cross a stop.
fn heed_stops() {
  let stop = row_after(0u, STOPS, control.clock);
  if (stop == STOPS || control.fixed_step > 0.0 || !is_before(rows[stop].time, control.arrival)) { return; }
  control.arrival = rows[stop].time;
  control.dt = max(between(control.clock, control.arrival), 1e-36);
  control.lands = 0u;
}
`;
}
