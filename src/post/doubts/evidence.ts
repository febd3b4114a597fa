import type { FloatArray, Precision } from '../../base/precision.js';
import type { Plan } from '../../ir/plan/plan.js';
import type { Progress } from '../../ir/runtime/engine.js';
import type { Problem } from '../../numerics/step/problem.js';
import type { Space } from '../../numerics/step/space.js';

/** A run at one moment, as far as doubts about it need it. All ranks look together, and find the same. */
export interface Evidence {
  readonly problem: Problem;
  readonly space: Space;
  readonly plan: Plan;
  readonly precision: Precision;
  readonly progress: Progress;
  readonly coefficients: FloatArray;
  /** To the nearest body, in the plan's layout. */
  readonly distance?: FloatArray;
  readValues(indices: Uint32Array): Promise<FloatArray>;
}

/** One plain sentence with the remedy, or nothing if there is no cause for doubt. */
export type Doubt = (evidence: Evidence) => Promise<string | undefined>;
