/** Samples to a cell along the stagnation line. */
export const SAMPLES_PER_CELL = 2;
/** A captured shock lies within this many cells of its steepest part. */
const SHOCK_CELLS = 3;

/**
 * Where the bow shock stands among pressures sampled upstream from a stagnation point, as an index: at the mean of the
 * pressures on its two sides. Undefined if the line has not left the shock behind by its end.
 */
export function shockAlong(pressures: Float64Array, ambient: number): number | undefined {
  const last = pressures.length - 1;
  if (last < 1 || !(pressures[last] - ambient < 0.1 * (pressures[0] - ambient))) return undefined;
  const drops = pressures.slice(1).map((pressure, index) => pressures[index] - pressure);
  const steepest = drops.indexOf(drops.reduce((a, b) => Math.max(a, b)));
  const behind = pressures[Math.max(0, steepest - SHOCK_CELLS * SAMPLES_PER_CELL)];
  const middle = (behind + ambient) / 2;
  const index = pressures.findLastIndex((pressure) => pressure > middle);
  return index >= 0 && index < last ? index + (pressures[index] - middle) / drops[index] : undefined;
}
