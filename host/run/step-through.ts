import { MOST_FRAMES } from '../../src/case/read-timing.js';
import type { Simulation } from '../api/simulation.js';
import { nextRowAt, recordRow } from './measurements.js';
import { showProgress } from './report.js';
import type { Results } from './results.js';
import { firstFrameDue } from './run-files.js';

/** Steps to the end, writing frames and checkpoints on the way. Checkpoints fall between batches, and change no step. */
export async function stepThrough(simulation: Simulation, results: Results, interrupt: AbortSignal): Promise<void> {
  const { output, time } = simulation.problem;
  const { notes, ranks } = results;
  const bar = showProgress(simulation);
  let saved = performance.now();

  /** The ranks' clocks and signals differ, and all must act alike. */
  function poll(): { isDue: boolean; isInterrupted: boolean } {
    const isDue = performance.now() - saved > 1000 * notes.checkpointEvery;
    const reasons = Float64Array.of(Number(isDue), Number(interrupt.aborted));
    ranks.reduce(reasons, 'max');
    return { isDue: reasons[0] > 0, isInterrupted: reasons[1] > 0 };
  }

  async function advanceTo(target: number | undefined): Promise<void> {
    for (let isPaused = true; isPaused && !simulation.steady?.converged;) {
      if (poll().isInterrupted) throw new DOMException('The run was interrupted.', 'AbortError');
      const [began, pause] = [performance.now(), new AbortController()];
      const onProgress = (): void => {
        bar.update();
        const { isDue, isInterrupted } = poll();
        if (isDue || isInterrupted) pause.abort();
      };
      const [rowAt, last] = [nextRowAt(simulation), time.steps ?? Infinity];
      isPaused = await simulation
        .advance(Math.min(rowAt, last) - simulation.steps, target, { signal: pause.signal, onProgress })
        .then(
          () => false,
          (error: unknown) => (error === pause.signal.reason ? true : Promise.reject(error)),
        )
        .finally(() => (notes.stepping += (performance.now() - began) / 1000));
      if (simulation.steps === rowAt) {
        await recordRow(simulation, notes);
        isPaused ||= rowAt < last && simulation.time !== target;
      }
      const { isDue, isInterrupted } = poll();
      if (!isDue || isInterrupted) continue;
      await results.writeCheckpoint();
      saved = performance.now();
    }
  }

  try {
    let frame = firstFrameDue(simulation.problem, simulation.time, notes.frames.at(-1)?.time);
    for (let target; (target = output.frameTime(frame++)) !== undefined;) {
      if (notes.frames.length > MOST_FRAMES) {
        results.warn(`Frames stop at ${MOST_FRAMES}. Make output.every larger.`);
        break;
      }
      await advanceTo(target);
      if (simulation.time < target) break;
      await results.writeFrame();
    }
    await advanceTo(time.end);
    const { steady } = simulation;
    if (steady && !steady.converged && time.steady?.tolerance) {
      const remedy = 'Allow more steps, raise the tolerance, or add dissipation.';
      results.warn(
        `The run ended before it was steady, at a residual of ${steady.residual.toExponential(1)}. ${remedy}`,
      );
    }
  } finally {
    bar.stop();
  }
}
