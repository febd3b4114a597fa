import type { SourceStep } from '../equations/equation.js';
import { sum } from '../expression/functions.js';
import { STEP_SIZE, STEP_TIME, scalar, type Scalar } from '../expression/scalar.js';
import { midpointRule } from '../equations/source.js';
import { inverseSpacing } from '../grid/grid.js';
import { shiftPoint } from '../operators/faces.js';
import { CENTRES, pointwise, type Field, type State } from '../operators/field.js';
import { meanOver } from '../operators/stencil.js';
import type { Scheme } from '../schemes/scheme.js';
import type { Space } from './space.js';

/** The equation's jumps as a source, by central differences of the coefficients. */
function slopeSource({ equation, axes, grid, metric }: Space): SourceStep {
  const perSpan = (axis: number): Scalar => {
    const widths = metric.widths(axis);
    return widths ? scalar(1).over(meanOver([axis, axis], widths).values[0]) : inverseSpacing(grid, axis);
  };
  return midpointRule((state, point): State => {
    const jumps = axes.map(
      (axis) => equation.jump?.(axis, state, shiftPoint(axis, -1, point), shiftPoint(axis, 1, point)) as State,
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
  const { jump, sources = [] } = space.equation;
  const all = jump && !scheme.carriesJumps ? [...sources, slopeSource(space)] : sources;
  if (all.length === 0) return undefined;
  const half = (steps: readonly SourceStep[], middle: number) => (u: Field) => {
    const point = space.pointAt(CENTRES, STEP_TIME.plus(STEP_SIZE.times(middle)));
    return pointwise([u], (start) => steps.reduce((state, act) => act(state, point, dt.times(0.5)), start));
  };
  return { first: half(all, 0.25), second: half([...all].reverse(), 0.75) };
}
