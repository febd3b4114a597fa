import { scalar } from '../../ir/expression/scalar.js';
import { UNBOUNDED } from '../../ir/plan/time-control.js';
import type { Integrator } from '../step/integrator.js';
import type { Problem } from '../step/problem.js';
import type { Space } from '../step/space.js';
import type { MovingScheme } from './schemes.js';
import { MovingStep, haloOf } from './step.js';

export function movingIntegrator(problem: Problem, space: Space): Integrator {
  const { time, guard } = problem;
  const scheme = problem.scheme as MovingScheme;
  const adapts = time.dt === undefined;
  return {
    step: (phase, current, next) => new MovingStep(space, scheme, scheme.blendAt(phase), current).into(next),
    inspect: (state) => new MovingStep(space, scheme, scalar(0), state).inspection(),
    halo: haloOf(space),
    control: {
      // A step is sized by the motion of the one before. If it squeezes a cell far harder than that, it is taken again.
      largestCourant: adapts ? 2 * Math.max(time.cfl, 1) : UNBOUNDED,
      retries: adapts || guard ? 20 : 0,
    },
  };
}
