import { sum } from '../../ir/expression/functions.js';
import { STEP_SIZE, STEP_TIME, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, pointwise, type Field, type State } from '../../ir/fields/field.js';
import { meanOver } from '../../ir/fields/stencil.js';
import { inverseSpacing } from '../../mesh/grid/grid.js';
import type { SourceStep } from '../../physics/model/equation.js';
import { shiftPoint } from '../../physics/model/faces.js';
import { midpointRule } from '../../physics/sources/source.js';
import { sweptFriction } from './friction.js';
import type { Problem } from './problem.js';
import type { Scheme } from './scheme.js';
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

/** Strang splitting: the sources act for half a step before the scheme, and in reverse order for half a step after. */
export function sourceHalves(
  space: Space,
  scheme: Scheme,
  dt: Scalar = STEP_SIZE,
): Record<'first' | 'second', (u: Field) => Field> | undefined {
  const { nonConservativeProduct: jump, gravity } = space.equation;
  const inSweeps = [scheme.balancesGravity && gravity?.step, sweptFriction(space, scheme)?.alone];
  const sources = (space.equation.sources ?? []).filter((step) => !inSweeps.includes(step));
  const all = jump && !scheme.carriesProducts ? [...sources, slopeSource(space)] : sources;
  if (all.length === 0) return undefined;
  const half = (steps: readonly SourceStep[], middle: number) => (u: Field) => {
    const point = space.pointAt(CENTRES, STEP_TIME.plus(STEP_SIZE.times(middle)));
    return pointwise([u], (start) => steps.reduce((state, act) => act(state, point, dt.times(0.5)), start));
  };
  return { first: half(all, 0.25), second: half([...all].reverse(), 0.75) };
}

export function sourceTerm({ equation, scheme }: Problem): Term {
  return {
    isForcing: Boolean(equation.sources?.length),
    around(recorder, u, dt, inner) {
      const halves = sourceHalves(recorder.space, scheme, dt);
      if (!halves) return inner(u);
      const swept = recorder.commit(
        ...inner(recorder.commit('sources', { kind: 'direct', state: halves.first(u) }, [])),
        1,
      );
      return ['sources', { kind: 'direct', state: halves.second(swept) }];
    },
  };
}
