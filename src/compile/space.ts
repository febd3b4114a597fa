import { range } from '../base/lists.js';
import { Scalar } from '../ir/expression/scalar.js';
import type { Staggering } from '../ir/fields/field.js';
import { meanAt } from '../ir/fields/stencil.js';
import { fieldIn } from '../ir/kernel/kernel.js';
import { createGeometry } from '../mesh/metrics/geometry.js';
import { USUAL_ADVICE } from '../numerics/step/advice.js';
import type { CarriedPlanes } from '../numerics/step/carried.js';
import { extrasOf } from '../numerics/step/extras.js';
import { runoffTerm } from '../numerics/step/friction.js';
import type { Problem } from '../numerics/step/problem.js';
import { sourceTerm } from '../numerics/step/sources.js';
import { stateStorage, type Space } from '../numerics/step/space.js';
import { viscousTerm } from '../numerics/viscous/term.js';
import type { Point } from '../physics/model/equation.js';

/** What is split from the scheme, the outermost first. Each is left out of a problem that does not have it. */
const TERMS = [sourceTerm, viscousTerm, runoffTerm];

export function createSpace(problem: Problem): Space {
  const { grid, equation, boundaries, bodies, scheme, measure } = problem;
  const axes = range(grid.cells.length);
  const geometry = createGeometry(grid, boundaries, equation.coefficients.length, equation.conserved.length);
  const coefficients = geometry.planes.storage;
  const pointAt = (staggering: Staggering, time: Scalar): Point => ({
    position: geometry.metric.position(staggering),
    time,
    coefficients: meanAt(staggering, fieldIn(coefficients)).values.slice(0, equation.coefficients.length),
    gradients: geometry.metric.gradients,
  });
  const terms = TERMS.flatMap((term) => term(problem) ?? []);
  const carried: CarriedPlanes[] = [];
  const space: Space = {
    ...geometry,
    grid,
    axes,
    equation,
    boundaries,
    coefficients,
    pointAt,
    terms,
    carried,
    extras: problem.extras,
    advice: Object.assign({ ...USUAL_ADVICE }, scheme.advice, ...terms.map(({ advice }) => advice)),
    immersion: bodies && { distance: { components: 1 }, wall: bodies.wall },
  };
  if (scheme.carries) carried.push(scheme.carries(grid, stateStorage(space).components));
  const hasBalance = measure?.balance ?? equation.shallowWater;
  if (hasBalance || equation.userSource || measure?.statistics.length)
    for (const planes of extrasOf(problem).trackedPlanes(problem, space)) carried.push(planes);
  return space;
}
