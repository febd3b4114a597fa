import { stencilDerivative } from '../../ir/expression/differentiate.js';
import { STEP_SIZE, STEP_TIME, type Scalar } from '../../ir/expression/scalar.js';
import type { Field, State } from '../../ir/fields/field.js';
import { shiftState } from '../../ir/fields/stencil.js';
import type { Ghost } from '../../physics/boundaries/boundary.js';
import { differenceOf } from '../../physics/riemann/face-flux.js';
import { beside, createGhost, indexAt, type Fill } from '../step/ghost-fill.js';
import type { Step } from '../step/scheme.js';
import { splitRule } from '../step/split-boundary.js';

export type GhostRule = Fill['rule'];

/** The variables that a scheme solves for, to and from the conserved ones. */
export interface Variables {
  toConserved(values: State): State;
  fromConserved(state: State): State;
}

const plainRule: GhostRule = (boundary, ghost) => boundary.state(ghost);

const CONSERVED: Variables = { toConserved: (values) => values, fromConserved: (state) => state };

export function timeAfter(progress: number): Scalar {
  return STEP_TIME.plus(STEP_SIZE.times(progress));
}

/** Whether a side continues the flow inside with a slope, from more cells than the last. */
export function extrapolates({ recorder: { space }, start }: Step, axis: number, side: number): boolean {
  const boundary = space.boundaries[axis][side];
  const read = new Set<number>();
  const valueAt = (index: number): State => (read.add(index), start.values);
  boundary.state(createGhost(space, axis, side ? space.grid.cells[axis] : -1, STEP_TIME, valueAt));
  return boundary.kind === 'continued' && read.size > 1;
}

/** The rule for a boundary that takes no slope. */
export function withoutSlope(rule: GhostRule): GhostRule {
  return (boundary, ghost) => {
    const state = (given: Ghost): State => boundary.state({ ...given, inside: () => given.inside(0) });
    return rule(boundary.kind === 'continued' ? { ...boundary, state } : boundary, ghost);
  };
}

/**
 * For the state after a share of the step. Prescribed data have had the first half step of the sources, and will have
 * the second, so the scheme takes them from one half ahead to one half behind. In a sweep they take that sweep alone.
 */
export function stageRule({ start, axes, dt, recorder }: Step, progress: number): GhostRule {
  const { space, problem } = recorder;
  const swept = (share: number): GhostRule =>
    splitRule(space, problem.scheme, [{ axis: axes[0], dt: dt.times(share) }]);
  return (boundary, ghost) => {
    const at = (time: Scalar, rule = plainRule): State => rule(boundary, { ...ghost, point: { ...ghost.point, time } });
    if (boundary.kind !== 'prescribed') return at(timeAfter(progress));
    const first = shiftState(ghost.axis, ghost.index, start.values);
    if (axes.length < space.axes.length) {
      const change = differenceOf(at(STEP_TIME, swept(0)), at(STEP_TIME, swept(progress)));
      return first.map((value, variable) => value.plus(change[variable]));
    }
    const ahead = differenceOf(at(STEP_TIME), first);
    return at(timeAfter(progress)).map((value, variable) => value.plus(ahead[variable].times(1 - 2 * progress)));
  };
}

/** For a small change to a field: how its ghost cells follow the cells inside. */
export function tangentRule(about: Field, { toConserved, fromConserved } = CONSERVED): GhostRule {
  return (boundary, ghost) =>
    stencilDerivative(
      (values) => fromConserved(boundary.state(beside(ghost, toConserved(values)))),
      fromConserved(about.values),
      (variable, offset) => ghost.inside(indexAt(ghost, offset[ghost.axis]))[variable],
    );
}

/** For the change in the whole step, which also has what the boundary does by itself in that time. */
export function changeRule(step: Step, variables = CONSERVED): GhostRule {
  const { start } = step;
  return (boundary, ghost) => {
    const following = tangentRule(start, variables)(boundary, ghost);
    if (boundary.kind === 'periodic' || boundary.kind === 'mirror') return following;
    const [before, after] = [0, 1].map((progress) =>
      variables.fromConserved(stageRule(step, progress)(boundary, beside(ghost, start.values))),
    );
    return differenceOf(before, after).map((change, variable) => change.plus(following[variable]));
  };
}
