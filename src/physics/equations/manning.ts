import { hypot, max, min, pow, select, sum } from '../../ir/expression/functions.js';
import { UNDERFLOW, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Friction, Point, SourceStep } from '../model/equation.js';
import { againstDrag } from '../model/friction.js';
import type { Water } from '../riemann/bed-step.js';
import { roughBedFluxes } from '../riemann/rough-bed.js';

/** In metres. Thinner water has the drag of this depth, which all but stops it, and is finite. */
const THINNEST = 1e-9;

/** Manning's law, u_t = -k |u| u with k = g n^2 / h^(4/3). `roughness` gives g n^2. */
export function manningFriction(water: Water, roughness: (point: Point) => Scalar): Friction {
  const { describe } = water.fluid;
  const drag: Friction['drag'] = (depth, ...points) =>
    sum(points.map(roughness))
      .times(1 / points.length)
      .times(pow(max(depth, THINNEST), -4 / 3));

  const alone: SourceStep = (state, point, dt) => {
    const slowing = drag(state[0], point)
      .times(hypot(...describe(state).velocity))
      .times(dt);
    const kept = select(state[0].above(0), scalar(1).over(slowing.plus(1)), 0);
    return [state[0], ...state.slice(1).map((discharge) => discharge.times(kept))];
  };

  /**
   * With z = k |u| dt, the share 1 / (2 + z) of the friction is explicit and the rest implicit. That is of second order,
   * exact where friction acts alone, and exact where it balances the other forces, however stiff it is.
   */
  function slowed(component: number, before: State, pushed: State, point: Point, dt: Scalar): State {
    const [old, fresh] = [before, pushed].map(describe);
    const z = drag(old.rho, point)
      .times(hypot(...old.velocity))
      .times(dt);
    const explicit = scalar(1).over(z.plus(2));
    // A cell that has drained must not pay for the water that has left.
    const paying = before[1 + component].times(min(fresh.rho.times(2).over(max(old.rho, UNDERFLOW)), 1));
    // The explicit part takes z / (2 + z) of that. Written so, what it leaves is not lost in rounding.
    const left = pushed[1 + component].minus(paying).plus(paying.times(explicit).times(2));
    const [free] = describe([pushed[0], left]).velocity;
    const resistance = drag(fresh.rho, point).times(dt).times(scalar(1).minus(explicit));
    const across = hypot(0, ...fresh.velocity.filter((_, other) => other !== component));
    const discharge = againstDrag(free, resistance, old.velocity[component], across).times(fresh.rho);
    return pushed.map((value, variable) => (variable === 1 + component ? discharge : value));
  }

  return { drag, alone, slowed, fluxes: (...face) => roughBedFluxes(water, drag, ...face) };
}
