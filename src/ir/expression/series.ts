import { select } from './functions.js';
import { nodesUnder, type Reference, type Series, type SeriesPart } from './node.js';
import { STEP_END, STEP_SIZE, STEP_TIME, Scalar, constantOf, leaf, scalar } from './scalar.js';
import { substitute } from './substitute.js';

/** The clock has room for this many. */
export const MOST_SERIES = 64;

/** The first place in an ascending list whose time is later, or else the list's length. */
export function placeAfter(times: readonly number[], time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** On the piece that ends at this row. */
export function valueBefore({ times, values }: Pick<Series, 'times' | 'values'>, row: number, time: number): number {
  if (row === 0 || row === times.length) return values[Math.max(0, row - 1)];
  const share = (time - times[row - 1]) / (times[row] - times[row - 1]);
  return share === 1 ? values[row] : values[row - 1] + (values[row] - values[row - 1]) * share;
}

/** At a jump, the value after it. */
export function valueAt(series: Pick<Series, 'times' | 'values'>, time: number): number {
  return valueBefore(series, placeAfter(series.times, time), time);
}

export function seriesUnder(roots: readonly Reference[]): Series[] {
  return [...new Set(nodesUnder(roots).flatMap((node) => (node.kind === 'series' ? [node.series] : [])))];
}

/** (time - STEP_TIME) / STEP_SIZE, without the rounding of a late time. It is nearly always a constant. */
function shareOfStep(time: Scalar): Scalar {
  const isOfClock = nodesUnder([time]).includes(STEP_TIME.node);
  const since = isOfClock
    ? substitute(time, (node) => (node === STEP_TIME.node ? 0 : undefined))
    : time.minus(STEP_TIME);
  const [none, whole] = [0, 1].map((size) => substitute(since, (node) => (node === STEP_SIZE.node ? size : undefined)));
  return constantOf(none) === 0 ? whole : since.over(select(STEP_SIZE.above(0), STEP_SIZE, 1));
}

/** Kernels read no table: time control gives them a line for each step. */
export function seriesAt(series: Series, time: Scalar): Scalar {
  const known = constantOf(time);
  if (known !== undefined) return scalar(valueAt(series, known));
  const partOf = (part: SeriesPart): Scalar => leaf({ kind: 'series', series, part });
  if (time.node === STEP_END.node) return partOf('next');
  const start = partOf('start');
  return start.plus(partOf('end').minus(start).times(shareOfStep(time)));
}
