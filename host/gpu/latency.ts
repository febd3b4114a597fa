/** Firefox takes about 0.1 s to answer any wait. Other hosts take a millisecond or so. */
const SLOW_SECONDS = 0.03;
/** More than this is other work on the device, and no reason for longer batches. */
const MOST_SECONDS = 0.25;

/** The seconds that this wait on an idle device takes, or 0 if it is quick. One slow answer may be chance. */
export async function latencyOf(wait: () => Promise<unknown>): Promise<number> {
  let least = MOST_SECONDS;
  for (let trial = 0; trial < 2; trial++) {
    const began = performance.now();
    await wait();
    least = Math.min(least, (performance.now() - began) / 1000);
    if (least < SLOW_SECONDS) return 0;
  }
  return least;
}
