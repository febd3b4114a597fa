import { brief } from '../../base/errors.js';
import { product } from '../../base/lists.js';
import type { Doubt, Evidence } from './evidence.js';

/** Shocks and the edges of a vacuum are surfaces, on which the guard corrects far fewer cells than this share. */
const MOST_CORRECTED = 0.05;
/** Before this, one sharp start on a small grid could make that share. */
const FEWEST_STEPS = 20;

function shareOfLimit({ problem: { time, scheme }, progress }: Evidence): number {
  if (scheme.hasNoLimit) return 0;
  return time.dt === undefined ? time.cfl : (time.dt * progress.rate) / scheme.limit.courant;
}

export const beyondLimit: Doubt = async (evidence) => {
  const [{ time, scheme }, share] = [evidence.problem, shareOfLimit(evidence)];
  const key = time.dt === undefined ? 'time.cfl' : 'time.dt';
  return share > 1 + 1e-6 ? `${key} is ${brief(share)} times the stability limit of ${scheme.name}.` : undefined;
};

/** The guard keeps an unstable run admissible, so it ends as a success, with noise in it. */
export const carriedByGuard: Doubt = async (evidence) => {
  const { correctedCells, steps } = evidence.progress;
  const isTooLong = shareOfLimit(evidence) > 1 + 1e-6;
  const isWidespread =
    steps >= FEWEST_STEPS && correctedCells > MOST_CORRECTED * steps * product(evidence.space.grid.cells);
  if (correctedCells === 0 || !(isTooLong || isWidespread)) return undefined;
  const remedy = isTooLong
    ? 'keep the step within the limit'
    : 'shorten the step, add dissipation, or use the default scheme';
  return `The guard corrected ${correctedCells} cells in ${steps} steps, so it is carrying an unstable run whose result may be noise: ${remedy}.`;
};
