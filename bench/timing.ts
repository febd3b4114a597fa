const SAMPLE_SECONDS = 0.2;

export type Work = (rounds: number) => Promise<unknown>;

/**
 * Rounds per second of each piece of work, in the fastest of the samples that fit the time: other programs can only
 * slow a sample down. The pieces take turns, so that they meet the same conditions. The first round is not counted,
 * since drivers compile on first use.
 */
export async function bestRates(works: readonly Work[], seconds: number): Promise<number[]> {
  for (const work of works) await work(1);
  const trials = works.map((work) => ({ work, rounds: 1, best: 0 }));
  for (let spent = 0; spent < seconds * works.length;) {
    for (const trial of trials) {
      const { work, rounds } = trial;
      const began = performance.now();
      await work(rounds);
      const elapsed = Math.max(performance.now() - began, 0.1) / 1000;
      trial.best = Math.max(trial.best, rounds / elapsed);
      trial.rounds = Math.max(1, Math.min(4 * rounds, Math.ceil((rounds * SAMPLE_SECONDS) / elapsed)));
      spent += elapsed;
    }
  }
  return trials.map(({ best }) => best);
}

export async function bestRate(work: Work, seconds: number): Promise<number> {
  return (await bestRates([work], seconds))[0];
}
