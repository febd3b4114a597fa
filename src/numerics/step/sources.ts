import { select, sum } from '../../ir/expression/functions.js';
import { STEP_SIZE, STEP_TIME, constantOf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, pointwise, type State } from '../../ir/fields/field.js';
import { meanOver } from '../../ir/fields/stencil.js';
import { inverseSpacing } from '../../mesh/grid/grid.js';
import type { SourceStep } from '../../physics/model/equation.js';
import { shiftPoint } from '../../physics/model/faces.js';
import { midpointRule } from '../../physics/sources/source.js';
import { extrasOf } from './extras.js';
import { sweptFriction } from './friction.js';
import type { Problem } from './problem.js';
import type { DirectUpdate, Scheme, Update } from './scheme.js';
import type { Space } from './space.js';
import type { Term } from './term.js';

/** The equation's jumps as a source, by central differences of the coefficients. */
function slopeSource({ equation, axes, grid, metric }: Space): SourceStep {
  const perSpan = (axis: number): Scalar => {
    const widths = metric.widths(axis);
    return widths ? scalar(1).over(meanOver([axis, axis], widths).values[0]) : inverseSpacing(grid, axis);
  };
  return midpointRule((state, point): State => {
    const jumps = axes.map(
      (axis) =>
        equation.nonConservativeProduct?.(
          axis,
          state,
          shiftPoint(axis, -1, point),
          shiftPoint(axis, 1, point),
        ) as State,
    );
    return state.map((_, variable) => sum(axes.map((axis) => jumps[axis][variable].times(perSpan(axis)))).times(-0.5));
  });
}

/** What is split from the scheme, in the order of the first half step. */
function splitSources(space: Space, scheme: Scheme): readonly SourceStep[] {
  const { nonConservativeProduct: jump, gravity } = space.equation;
  const inSweeps = [scheme.balancesGravity && gravity?.step, sweptFriction(space, scheme)?.alone];
  const sources = (space.equation.sources ?? []).filter((step) => !inSweeps.includes(step));
  return jump && !scheme.carriesProducts ? [...sources, slopeSource(space)] : sources;
}

/** Strang splitting: the sources act for half a step before the scheme, and in reverse order for half a step after. */
function halfStep(space: Space, scheme: Scheme, isSecond: boolean, u: Field, whole: Scalar): DirectUpdate & Update {
  const steps = isSecond ? splitSources(space, scheme).toReversed() : splitSources(space, scheme);
  const [point, dt] = [
    space.pointAt(CENTRES, STEP_TIME.plus(STEP_SIZE.times(isSecond ? 0.75 : 0.25))),
    whole.times(0.5),
  ];
  const through = (some: readonly SourceStep[], start: State): State =>
    some.reduce((state, act) => act(state, point, dt), start);
  const source = space.equation.userSource;
  const place = source && !scheme.isMultistep ? steps.indexOf(source.step) : -1;
  const start = through(steps.slice(0, Math.max(place, 0)), u.values);
  const stiff =
    source && place >= 0 ? extrasOf(space).isStiff(source, start, point, dt).labelled('is_stiff') : scalar(0);
  if (!source || constantOf(stiff) === 0)
    return { kind: 'direct', state: pointwise([u], (state) => through(steps, state)) };

  const rest = (state: State): State => through(steps.slice(place + 1), state);
  const mild = source.step(start, point, dt).map((value, variable) => select(stiff, start[variable], value));
  return {
    kind: 'direct',
    state: new Field(rest(mild), CENTRES),
    completion: extrasOf(space).stiffCompletion(space, source, { start, point, dt }, stiff, rest),
  };
}

/**
 * The two half steps as expressions. They leave out a user's source where it is stiff, which suits prescribed data, since
 * those must be in equilibrium with it. A multistep scheme's steps are kept so short that it is nowhere stiff.
 */
export function sourceHalves(
  space: Space,
  scheme: Scheme,
): Record<'first' | 'second', (u: Field) => Field> | undefined {
  if (splitSources(space, scheme).length === 0) return undefined;
  const half = (isSecond: boolean) => (u: Field) => halfStep(space, scheme, isSecond, u, STEP_SIZE).state;
  return { first: half(false), second: half(true) };
}

export function sourceTerm({ equation, scheme, extras }: Problem): Term {
  return {
    isForcing: Boolean(equation.sources?.length),
    rate:
      equation.userSource && scheme.isMultistep ? extrasOf({ extras }).reactionRate(equation.userSource) : undefined,
    around(recorder, u, dt, inner) {
      const { space } = recorder;
      if (splitSources(space, scheme).length === 0) return inner(u);
      const opened = recorder.commit('sources', halfStep(space, scheme, false, u, dt), []);
      return ['sources', halfStep(space, scheme, true, recorder.commit(...inner(opened), 1), dt)];
    },
  };
}
