/** What a rank sends across one cut in a step, and how often it waits for the others. */
export interface Traffic {
  readonly bytes: number;
  readonly exchanges: number;
  readonly reductions: number;
}

/** None of these was measured. Rates are in bytes per second, and times in seconds. */
export const ASSUMED = {
  /** At which a GPU's kernels move the state. */
  memoryRate: 500e9,
  /** Between the device and the process, with the copy that WebGPU makes. */
  busRate: 6e9,
  networkRate: 12e9,
  /** To stop the device and start it again. */
  trip: 200e-6,
  /** For each doubling of the ranks in a reduction. */
  hop: 5e-6,
} as const;

/** A step on a rank that has two neighbours. Nothing overlaps. */
export function modelledSeconds(gpus: number, stateBytes: number, { bytes, exchanges, reductions }: Traffic): number {
  const { memoryRate, busRate, networkRate, trip, hop } = ASSUMED;
  const computing = stateBytes / gpus / memoryRate;
  if (gpus === 1) return computing;
  const moving = 2 * bytes * (2 / busRate + 1 / networkRate);
  return computing + moving + (exchanges + reductions) * trip + reductions * Math.log2(gpus) * hop;
}
