import type { Field } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { createKernel, fieldIn, storesOf } from '../../ir/kernel/kernel.js';
import type { Diffusion } from '../../physics/model/diffusion.js';
import type { Step } from '../step/scheme.js';
import { stageRule, timeAfter } from './ghost-rules.js';

/** Stores a state and fills its ghost cells, by default as those of an estimate for the end of the step. */
export function storedStage(step: Step, name: string, state: Field, rule = stageRule(step, 1)): Field {
  const { recorder } = step;
  const storage = { components: state.values.length };
  const stores = storesOf(storage, state.values);
  recorder.add(createKernel({ name, role: 'stencil', region: interiorOf(recorder.space.grid), stores }), {
    storage,
    time: timeAfter(1),
    rule,
  });
  return fieldIn(storage);
}

/** The viscous terms, unless the plan takes them, as it does round a scheme that is a part of another. */
export function diffusionOf({ equation, recorder }: Step): Diffusion | undefined {
  return recorder.problem.scheme.treatsDiffusion ? equation.diffusion : undefined;
}
