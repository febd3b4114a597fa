import { Scalar } from '../../ir/expression/scalar.js';
import { Field, type State } from '../../ir/fields/field.js';
import type { WallRule } from '../../physics/bodies/wall.js';
import type { Advice } from './advice.js';
import type { Problem } from './problem.js';
import { Recorder } from './recorder.js';
import type { Update } from './scheme.js';
import type { Space } from './space.js';

/** An update that is not stored yet, so that what follows can fuse with it, and the name of its kernel. */
export type Pending = [name: string, update: Update];

/** A term of the equation that the scheme leaves out, and that is advanced round it by operator splitting. */
export interface Term {
  /** Records a half step of the term, then `inner`, then the other half. */
  around?(recorder: Recorder, u: Field, dt: Scalar, inner: (u: Field) => Pending): Pending;
  /** A Courant rate of its own, which bounds the step as that of the waves does. */
  rate?(problem: Problem, space: Space, u: Field, time: Scalar): Scalar;
  /** Whether the guard has to repair a cell that an update leaves admissible. */
  spoils?(space: Space, update: Update, state: State): Scalar;
  /** Within one step it can make waves that the state did not show, so steps are checked after they are taken. */
  readonly isForcing?: boolean;
  /** It reads the state that a step starts from, and needs this rule in the ghost cells of bodies. */
  readonly wall?: WallRule;
  readonly advice?: Partial<Advice>;
}
