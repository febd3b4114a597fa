import { minmod, select } from '../../ir/expression/functions.js';
import { STEP_TIME } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { combineOver, delta, facesOf, onFaces, shiftState } from '../../ir/fields/stencil.js';
import { isInadmissible } from '../../physics/model/admissibility.js';
import { sidesOf } from '../../physics/model/faces.js';
import { productAcross } from '../../physics/riemann/face-flux.js';
import { weightAcross } from './weight.js';
import { withGeometricSource } from './balance.js';
import { slowedInSweep, sweptFriction } from './friction.js';
import type { Fill } from './ghost-fill.js';
import type { Scheme, Sweep } from './scheme.js';
import { sourceHalves } from './sources.js';
import type { Space } from './space.js';

/**
 * Ghost cells for a state that only some parts of a split step have acted on. Such a state belongs to no moment of
 * time, and prescribing the solution beside it would cost an order of accuracy. So the prescribed data take the same
 * parts, to first order. The differences are limited, which leaves data with jumps as they are.
 */
export function splitRule(space: Space, scheme: Scheme, sweeps: readonly Sweep[]): Fill['rule'] {
  const { equation, metric } = space;
  const centre = space.pointAt(CENTRES, STEP_TIME);
  /** What the scheme balances against the differences of the flux. */
  const jumpAcross = (axis: number, given: Field): State | undefined => {
    if (scheme.balancesGravity && equation.gravity) return weightAcross(space, equation.gravity, axis, given.values);
    return scheme.carriesProducts ? productAcross(equation, axis, ...sidesOf(axis, given, centre)) : undefined;
  };
  const friction = sweptFriction(space, scheme);
  return (boundary, ghost) => {
    const plain = boundary.state(ghost);
    if (boundary.kind !== 'prescribed' || !boundary.given || scheme.cycle) return plain;
    const given = new Field(equation.toConserved(boundary.given.primitivesAt(centre)), CENTRES);
    const swept = sweeps.reduce(
      (state, { axis, dt }) => {
        const differences = metric.across(
          axis,
          delta(
            axis,
            new Field(
              metric.flux(axis, (along) => equation.flux(along, given.values, centre)),
              CENTRES,
            ),
          ),
        );
        const jump = jumpAcross(axis, given);
        const imbalance = jump ? differences.plus(onFaces(axis, jump)) : differences;
        const perGap = metric.widths(axis) ? metric.perVolume(axis, facesOf(axis)) : metric.perWidth(axis);
        const loss = metric.gradients
          ? combineOver([axis], imbalance.times(perGap), minmod).times(dt)
          : combineOver([axis], imbalance, minmod).times(dt.times(perGap));
        const pushed = withGeometricSource(space, state, [axis], dt, centre).minus(loss);
        if (!friction) return pushed;
        return new Field(slowedInSweep(space, friction, { axis, dt }, [state.values, pushed.values], centre), CENTRES);
      },
      sourceHalves(space, scheme)?.first(given) ?? given,
    );
    const state = shiftState(ghost.axis, ghost.index, swept.values);
    const isUnusable = isInadmissible(equation, state);
    return state.map((value, variable) => select(isUnusable, plain[variable], value));
  };
}
