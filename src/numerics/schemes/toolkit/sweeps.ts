import type { Step, Sweep, Update } from '../../step/scheme.js';

/** Applies a scheme along one axis after another. The last sweep is returned, not stored. */
export function sweepThrough(step: Step, sweeps: readonly Sweep[], scheme: (step: Step) => Update): Update {
  const along = (u: Step['u'], { axis, dt }: Sweep): Update => scheme(step.with({ u, dt, axes: [axis] }));
  const last = sweeps.length - 1;
  const swept = sweeps
    .slice(0, last)
    .reduce((u, sweep, done) => step.commit('sweep', along(u, sweep), sweeps.slice(0, done + 1)), step.u);
  return along(swept, sweeps[last]);
}

/** Each axis in turn, and in reverse on every other step, which is second order. It needs an even period. */
export function alternatingSweeps({ axes, dt, phase }: Step): Sweep[] {
  return (phase % 2 ? [...axes].reverse() : axes).map((axis) => ({ axis, dt }));
}
