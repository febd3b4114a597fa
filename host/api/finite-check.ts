/** The kernels stop a run that is no longer finite. In case a driver has optimised that away, the host looks too. */
import { RunError, brief } from '../../src/base/errors.js';
import type { FloatArray } from '../../src/base/precision.js';
import { displacement, type Layout } from '../../src/ir/fields/layout.js';
import type { Progress } from '../../src/ir/runtime/engine.js';

function refuse({ steps, time }: Progress, variable?: string): never {
  const cause = `${variable ?? 'the state'} is no longer finite, and the device did not notice when that began`;
  const remedy = 'Use the back end "wasm" to find the step, and report the output of "bowshock doctor".';
  throw new RunError(`by step ${steps}, at t = ${brief(time)}: ${cause}. ${remedy}`, { step: steps, time, variable });
}

function isFinite(values: FloatArray, first: number, count: number): boolean {
  for (let place = first; place < first + count; place++) if (!Number.isFinite(values[place])) return false;
  return true;
}

export function requireFiniteValues(values: FloatArray, progress: Progress): void {
  if (!isFinite(values, 0, values.length)) refuse(progress);
}

/** Only the grid's own cells count: ghost cells that nothing reads may hold anything. */
export function requireFiniteState(
  state: FloatArray,
  layout: Layout,
  variables: readonly string[],
  progress: Progress,
): void {
  const [nx, ny, nz] = layout.interior.size;
  variables.forEach((variable, component) => {
    for (let row = 0; row < ny * nz; row++) {
      const first = layout.origin + displacement(layout, component, [0, row % ny, Math.floor(row / ny)]);
      if (!isFinite(state, first, nx)) refuse(progress, variable);
    }
  });
}
