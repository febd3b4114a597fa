import { range, remember } from '../base/lists.js';
import { dependsOnTime, offsetOf, type Storage } from '../ir/expression/node.js';
import { scalar } from '../ir/expression/scalar.js';
import { createLayout } from '../ir/fields/layout.js';
import { rootsOf, type Kernel } from '../ir/kernel/kernel.js';
import { allocateBuffers, allocateReducers } from '../ir/plan/allocate.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER, type Phase, type Plan } from '../ir/plan/plan.js';
import { UNBOUNDED, type TimeControl } from '../ir/plan/time-control.js';
import { cellWidth } from '../mesh/grid/grid.js';
import type { MovingMesh } from '../numerics/moving-mesh/mesh.js';
import type { MovingScheme } from '../numerics/moving-mesh/schemes.js';
import { HALO, MovingStep } from '../numerics/moving-mesh/step.js';
import type { Problem } from '../numerics/step/problem.js';
import { phaseKey } from '../numerics/step/scheme.js';
import type { Space } from '../numerics/step/space.js';

function timeControl({ time, grid, guard }: Problem, isForced: boolean): TimeControl {
  const adapts = time.dt === undefined;
  return {
    courant: time.cfl,
    fixedStep: time.dt ?? 0,
    longestStep: adapts && isForced && time.end ? time.end / 16 : UNBOUNDED,
    idleStep: time.cfl * Math.min(...grid.cells.map((_, axis) => cellWidth(grid, axis))),
    // A step is sized by the motion of the one before. If it squeezes a cell far harder than that, it is taken again.
    largestCourant: adapts ? 2 * Math.max(time.cfl, 1) : UNBOUNDED,
    retries: adapts || guard ? 20 : 0,
  };
}

/** Turns a problem on a moving mesh into buffers and kernels. */
export function lowerMoving(problem: Problem, space: Space): Plan {
  const { components, dimensions } = space.mesh as MovingMesh;
  const scheme = problem.scheme as MovingScheme;
  const [current, next] = [{ components }, { components }];
  const buffers = [components, components, space.coefficients.components];
  const place = (kernels: readonly Kernel[], from: number, to: number): Phase => {
    const placed = new Map<Storage, number>().set(current, from).set(next, to);
    const reserved = [from, to, COEFFICIENT_BUFFER];
    return {
      kernels,
      buffers: allocateBuffers(kernels, placed, reserved, buffers),
      reducers: allocateReducers(kernels),
      current: from,
    };
  };

  const { period = 1 } = scheme;
  const placings = new Map<string, Phase[]>();
  const phases = range(period % 2 ? 2 * period : period).map(
    (step) =>
      remember(placings, phaseKey(scheme, step % period), () => {
        const kernels = new MovingStep(space, scheme, scheme.blendAt(step % period), current).into(next);
        return [0, 1].map((from) => place(kernels, from, 1 - from));
      })[step % 2],
  );
  const inspection = new MovingStep(space, scheme, scalar(0), current).inspection();
  const isForced = Boolean(space.equation.sources?.length) || dependsOnTime(phases[0].kernels.flatMap(rootsOf));
  return {
    layout: createLayout(
      space.grid,
      offsetOf((axis) => (axis < dimensions ? HALO : 0)),
    ),
    buffers,
    reducerCount: Math.max(...phases.map(({ reducers }) => reducers.size)),
    preparation: place(inspection, INITIAL_BUFFER, INITIAL_BUFFER),
    phases,
    control: timeControl(problem, isForced),
  };
}
