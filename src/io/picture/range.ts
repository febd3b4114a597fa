export type Range = readonly [number, number];

/** Spreads of a few dozen units in the last place are rounding, and would be drawn as if they were structure. */
const SINGLE_ROUNDING = 2e-6;
const DOUBLE_ROUNDING = 1e-13;
/** Magnitudes outside these bounds leave no room for the arithmetic of margins and ticks. */
const SMALLEST = 1e-290;
const LARGEST = 1e300;

/** The least and the greatest of the finite values. With none, they are infinite. */
export function extremesOf(arrays: readonly ArrayLike<number>[]): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!isDrawable(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

/** The span of the finite values, widened about them if they are all the same up to rounding. Never empty. */
export function displayRange(arrays: readonly ArrayLike<number>[]): Range {
  const [low, high] = extremesOf(arrays);
  const magnitude = Math.max(-low, high);
  if (magnitude < SMALLEST) return [-1, 1];
  const rounding = arrays.some((values) => values instanceof Float32Array) ? SINGLE_ROUNDING : DOUBLE_ROUNDING;
  if (high - low > rounding * magnitude) return [low, high];
  return [low - magnitude / 10, high + magnitude / 10];
}

/** False for NaN, the infinities, and values on the brink of overflow. */
export function isDrawable(value: number): boolean {
  return Math.abs(value) <= LARGEST;
}

export function fractionOf(value: number, [low, high]: Range): number {
  return (value - low) / (high - low);
}

/** The range stretched about its middle. */
export function stretch([low, high]: Range, factor: number): Range {
  const margin = ((factor - 1) * (high - low)) / 2;
  return [low - margin, high + margin];
}
