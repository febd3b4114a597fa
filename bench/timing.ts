const SAMPLE_SECONDS = 0.2;

/**
 * Rounds per second, in the fastest of the samples that fit the time: other programs can only slow a sample down.
 * The first round is not counted, since drivers compile on first use.
 */
export async function bestRate(run: (rounds: number) => Promise<void>, seconds: number): Promise<number> {
  await run(1);
  let best = 0;
  for (let rounds = 1, spent = 0; spent < seconds;) {
    const began = performance.now();
    await run(rounds);
    const elapsed = Math.max(performance.now() - began, 0.1) / 1000;
    best = Math.max(best, rounds / elapsed);
    spent += elapsed;
    rounds = Math.max(1, Math.min(4 * rounds, Math.ceil((rounds * SAMPLE_SECONDS) / elapsed)));
  }
  return best;
}
