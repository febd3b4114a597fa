import { CaseError, RunError, brief } from '../base/errors.js';
import { cellAt, type Layout } from '../ir/fields/layout.js';
import type { Progress } from '../ir/runtime/engine.js';
import { describePosition } from '../mesh/grid/grid.js';
import { cellPosition } from '../mesh/grid/positions.js';
import { SOURCE_FAULT, sourceFaultCode } from '../numerics/step/advice.js';
import type { Space } from '../numerics/step/space.js';
import { faultsOf } from '../physics/model/admissibility.js';

const BREACHES: Readonly<Record<string, string>> = {
  positive: 'is no longer positive',
  'non-negative': 'became negative',
  finite: 'is no longer finite',
};

/** No step is short enough for a shore that the scheme cannot follow. */
function dryingRemedy({ sphere }: Space['grid'], variable: string): string {
  if (variable !== 'h') return '';
  return sphere ? ' On a sphere the water must stay deep.' : ' Water that runs dry needs the default scheme.';
}

/** The error for a run that has failed or stalled. Of a moving mesh, give the grid of the last good state. */
export function describeFailure({ grid, axes, equation, advice }: Space, layout: Layout, progress: Progress): RunError {
  const when = { step: progress.steps + 1, time: progress.time };
  const opening = `step ${when.step}, from t = ${brief(when.time)}`;
  if (progress.status === 'stalled') {
    return new RunError(`${opening}: the time step has shrunk to nothing${advice.stalled}`, when);
  }
  const code = 1 + Math.floor(progress.fault / layout.plane);
  const fault = faultsOf(equation).at(code - 1);
  const cell = cellAt(layout, progress.fault % layout.plane).slice(0, axes.length);
  const position = cellPosition(grid, cell);
  const place = `${describePosition(position)} (cell ${cell.join(', ')})`;
  if (!fault) {
    const { cause, remedy, ...named } = code === sourceFaultCode(equation) ? SOURCE_FAULT : advice.schemeFault;
    return new RunError(`${opening}: ${cause} at ${place}. ${remedy}`, { ...when, ...named, position, cell });
  }
  const { variable, requirement } = fault;
  const remedy = cell.some((index, axis) => index < 0 || index >= grid.cells[axis])
    ? 'That is a ghost cell: check the expressions under boundaries.'
    : `Lower time.cfl or time.dt, or ${advice.damping}.${dryingRemedy(grid, variable)}`;
  const message = `${opening}: ${variable} ${BREACHES[requirement]} at ${place}. ${remedy}`;
  return new RunError(message, { ...when, variable, position, cell });
}

/** The error for a first state that only the kernels can fault: in a computed ghost cell, or after rounding. */
export function describeBadStart(space: Space, layout: Layout, progress: Progress): CaseError {
  const { variable, position = [], cell = [] } = describeFailure(space, layout, progress).failure;
  const isGhost = cell.some((index, axis) => index < 0 || index >= space.grid.cells[axis]);
  const remedy = 'Give densities and pressures that are positive, and within the range of the precision.';
  return new CaseError(
    [isGhost ? 'boundaries' : 'initial'],
    `${variable} is not admissible at ${describePosition(position)}. ${remedy}`,
  );
}
