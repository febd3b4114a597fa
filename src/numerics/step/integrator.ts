import type { Offset, Storage } from '../../ir/expression/node.js';
import { fieldIn } from '../../ir/kernel/kernel.js';
import type { TimeControl } from '../../ir/plan/time-control.js';
import { isKernel, type Pass } from './ghost-fill.js';
import type { Problem } from './problem.js';
import { Recorder } from './recorder.js';
import { limitAt } from './scheme.js';
import type { Space } from './space.js';

/** How a whole step is put together: in true time, towards a steady state, from several time levels, on a moving mesh. */
export interface Integrator {
  /** The passes that take a state to the next, check that one, and find its Courant rate. */
  step(phase: number, current: Storage, next: Storage): Pass[];
  /** The passes that fill the ghost cells of a given state, check it and find its rate. */
  inspect(state: Storage): Pass[];
  /** Where it departs from the usual choice of steps. */
  readonly control?: Partial<TimeControl>;
  /** Set if it fills its own ghost cells, to this depth. */
  readonly halo?: Offset;
}

type Recording = (recorder: Recorder, phase: number, current: Storage, next: Storage) => void;

/** An integrator that is written with a `Recorder`. With `hasLocalSteps` the clock counts Courant numbers. */
export function recorded(problem: Problem, space: Space, record: Recording, hasLocalSteps = false): Integrator {
  const { scheme } = problem;
  // A step ends by finding the rate in the norm of the phase that follows it.
  const before = (phase: number): Recorder => {
    const limit = limitAt(scheme, phase % (scheme.period ?? 1));
    return new Recorder({ ...problem, scheme: { ...scheme, limit } }, space, hasLocalSteps);
  };
  return {
    step(phase, current, next) {
      const recorder = before(phase + 1);
      record(recorder, phase, current, next);
      return recorder.passes;
    },
    inspect(state) {
      const recorder = before(0);
      recorder.finish('initial state', { kind: 'direct', state: fieldIn(state) }, state);
      return recorder.passes.map((pass) => (isKernel(pass) ? { ...pass, stores: [] } : pass));
    },
  };
}
