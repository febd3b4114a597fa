import * as z from 'zod/mini';
import { CaseError } from '../../../base/errors.js';
import { number } from '../../../ir/expression/numbers.js';
import { constantOf, parameter, type Scalar } from '../../../ir/expression/scalar.js';
import { CENTRES, Field, pointwise, total } from '../../../ir/fields/field.js';
import { delta } from '../../../ir/fields/stencil.js';
import { inverseSpacing } from '../../../mesh/grid/grid.js';
import { fluxTraits } from '../../../physics/model/flux-traits.js';
import { spectralDerivative } from '../../spectral/derivative.js';
import { requireTransformable } from '../../spectral/sizes.js';
import { cellPlanes } from '../../step/carried.js';
import { toFaces } from '../../step/centred.js';
import type { Recorder } from '../../step/recorder.js';
import type { SchemeContext } from '../../step/scheme.js';
import type { Space } from '../../step/space.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';
import { changeAlong, dampingRate, fastestTurn, nonlinearDampingRate, type Derivative } from './central.js';
import { leapIntegrator, type Leap } from './leap.js';
import { sphereLimit, sphereRate } from './sphere-rate.js';

/** The GPU holds a list of commands for each step between restarts. */
const restart = z.optional(number(z.int().check(z.gte(0), z.lte(256))));

/** What the schemes that leap have in common. `turn` is the most that a wave turns in a step of Courant number 1. */
function leaping(leap: Leap, turn: number, { equation }: SchemeContext): Omit<Method, 'order'> {
  return {
    isMultistep: true,
    integrator: leapIntegrator(leap),
    limit: { norm: 'euclidean', courant: 1 / turn },
    carries: cellPlanes(equation.conserved.map((name) => `older_${name}`)),
    carriesProducts: true,
    step() {
      throw new CaseError(['scheme'], 'it leaps from an older time level, and has no step of its own. Run it alone.');
    },
  };
}

function rateBy({ space }: Recorder, change: (axis: number) => Field): Field {
  return total(space.axes.map((axis) => change(axis).times(inverseSpacing(space.grid, axis))));
}

/** Kreiss and Oliger (1972), equations 2.4, 2.8 and 2.20, in conservation form. */
export const leapfrog = schemeEntry({
  name: 'leapfrog',
  summary:
    'Three time levels, and central differences of order 2, 4 or 6. Options: order, epsilon, nonlinear, restart.',
  source: 'Kreiss and Oliger 1972',
  advice: 'Smooth waves over long times, which it does not damp, and the sphere. `order` is that in space.',
  scope: { grids: ['sphere'] },
  options: {
    order: z._default(z.literal([2, 4, 6]), 2),
    epsilon: z._default(number(z.number().check(z.gte(0), z.lte(1))), 0),
    nonlinear: z.optional(number(z.number().check(z.gte(0), z.lte(4)))),
    restart,
  },
  tunings: [{ order: 4 }, { order: 6 }, { order: 4, epsilon: 0.01 }],
  create({ order, epsilon, nonlinear, restart }, context) {
    // Undamped, a wind across a pole makes the shortest waves grow.
    const strength = nonlinear ?? (context.grid.sphere ? 1 : 0);
    const dampings = (space: Space, u: Field): Field[] => [
      ...(epsilon ? [dampingRate(space, order, parameter('epsilon', epsilon), u)] : []),
      ...(strength ? [nonlinearDampingRate(space, order, parameter('nonlinear', strength), u)] : []),
    ];
    const derivative: Derivative = (axis, field) => delta(axis, toFaces(order, axis, field));
    const leap: Leap = {
      restart,
      rate(recorder, u, time) {
        const { space } = recorder;
        if (space.sphere) return sphereRate(recorder, space.sphere, order, u, time);
        return rateBy(recorder, (axis) => changeAlong(space, derivative, axis, u, time));
      },
      damping: epsilon || strength ? (space, u) => total(dampings(space, u)) : undefined,
    };
    // Sound is damped along every axis at once, and a scalar only along those that it moves along.
    const root = Math.sqrt(context.dimensions);
    const inSpace = epsilon ? order - 1 : order;
    return {
      ...leaping(leap, root * fastestTurn(order, root * epsilon), context),
      ...(context.grid.sphere && { limit: sphereLimit(order, epsilon) }),
      order: Math.min(2, inSpace),
      spaceOrder: inSpace > 2 ? inSpace : undefined,
      margin: epsilon && root > 1 ? 'a system is damped along all axes at once' : undefined,
    };
  },
});

/**
 * Kreiss and Oliger (1972), section 4: the mean of the conservative form and the product rule. Aliasing then cannot feed
 * the shortest waves, and the sum over a line is still zero.
 */
function skewChange(recorder: Recorder, axis: number, u: Field, velocity: Scalar): Field {
  const { equation } = recorder.space;
  const [q] = u.values;
  const slopes = spectralDerivative(recorder, axis, new Field([velocity.times(q), q, velocity], CENTRES));
  return pointwise([slopes], ([ofFlux, ofState, ofVelocity]) => {
    const stretching = q.times(ofVelocity).times(equation.nonConservativeProduct ? -1 : 1);
    return [ofFlux.plus(velocity.times(ofState)).plus(stretching).times(-0.5)];
  });
}

export const fourier = schemeEntry({
  name: 'fourier',
  summary: 'Leapfrog with derivatives by FFT, on a periodic grid. Option: restart.',
  source: 'Kreiss and Oliger 1972',
  advice: 'Smooth periodic flow on few cells: two to a wavelength are exact in space.',
  options: { restart },
  create({ restart }, context) {
    context.grid.cells.forEach((cells, axis) => requireTransformable('fourier', cells, ['grid', 'cells', axis]));
    const isLinearScalar = context.equation.conserved.length === 1 && fluxTraits(context.equation).isLinear;
    function change(recorder: Recorder, axis: number, u: Field, time: Scalar): Field {
      const { space } = recorder;
      // Any other flux may have no value at 0.
      if (isLinearScalar) {
        const [still, velocity] = [0, 1].map(
          (q) => space.equation.flux(axis, u.map(() => q).values, space.pointAt(CENTRES, time))[0],
        );
        if (constantOf(still) === 0 && velocity.node.varies) return skewChange(recorder, axis, u, velocity);
      }
      return changeAlong(space, (along, field) => spectralDerivative(recorder, along, field), axis, u, time);
    }
    const rate: Leap['rate'] = (recorder, u, time) => rateBy(recorder, (axis) => change(recorder, axis, u, time));
    return {
      ...leaping({ restart, rate }, Math.PI * Math.sqrt(context.dimensions), context),
      order: 2,
      spaceOrder: Infinity,
      needsPeriodic: true,
    };
  },
});
