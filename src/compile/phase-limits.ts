import { range } from '../base/lists.js';
import { Scalar } from '../ir/expression/scalar.js';
import type { Reduction } from '../ir/kernel/kernel.js';
import { controlReducers } from '../ir/plan/time-control.js';
import { isKernel, type Pass } from '../numerics/step/ghost-fill.js';
import { limitAt, type Scheme } from '../numerics/step/scheme.js';

/**
 * Time control knows one Courant number, the scheme's. A phase with another limit gets its step by a weight on the
 * rate that the passes before it report.
 */
export function weighRates(passes: readonly Pass[], scheme: Scheme, phase: number): Pass[] {
  const weight = scheme.limit.courant / limitAt(scheme, phase).courant;
  const weigh = (reduction: Reduction): Reduction<Scalar> => ({
    ...reduction,
    value: new Scalar(reduction.value).times(reduction.reducer === controlReducers.rate ? weight : 1),
  });
  return passes.map((pass): Pass => {
    if (weight === 1) return pass;
    if (isKernel(pass)) return { ...pass, reductions: pass.reductions.map(weigh) };
    const { observe } = pass;
    return { ...pass, observe: observe && ((...given) => observe(...given).map(weigh)) };
  });
}

/** The most by which the weighted rate of one state can differ between two phases. */
export function rateSpread(scheme: Scheme, dimensions: number): number {
  const limits = range(scheme.period ?? 1).map((phase) => limitAt(scheme, phase));
  const courants = limits.map(({ courant }) => courant);
  const normSpread = limits.every(({ norm }) => norm === limits[0].norm) ? 1 : dimensions;
  return (normSpread * Math.max(...courants)) / Math.min(...courants);
}

/** The preparation finds the rate for phase 0. Times this, it is safe for the given phase. */
export function rateMargin(scheme: Scheme, phase: number, dimensions: number): number {
  const [first, due] = [0, phase % (scheme.period ?? 1)].map((each) => limitAt(scheme, each));
  return (first.norm === due.norm ? 1 : dimensions) * (first.courant / due.courant);
}
