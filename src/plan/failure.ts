import { faultsOf } from '../equations/admissibility.js';
import { CaseError, RunError, brief } from '../errors.js';
import { describePosition } from '../grid/grid.js';
import { cellAt, type Layout } from '../grid/layout.js';
import { cellPosition } from '../grid/positions.js';
import type { Progress } from './engine.js';
import type { Space } from './space.js';

const BREACHES: Readonly<Record<string, string>> = {
  positive: 'is no longer positive',
  'non-negative': 'became negative',
  finite: 'is no longer finite',
};

/** The error for a run that has failed or stalled. */
export function describeFailure({ grid, axes, equation }: Space, layout: Layout, progress: Progress): RunError {
  const when = { step: progress.steps + 1, time: progress.time };
  const opening = `step ${when.step}, from t = ${brief(when.time)}`;
  if (progress.status === 'stalled') {
    const remedy = 'Lower time.cfl, or look for a source or a boundary that grows without bound.';
    return new RunError(`${opening}: the time step has shrunk to nothing as wave speeds grew. ${remedy}`, when);
  }
  const { variable, requirement } = faultsOf(equation)[Math.floor(progress.fault / layout.plane)];
  const cell = cellAt(layout, progress.fault % layout.plane).slice(0, axes.length);
  const position = cellPosition(grid, cell);
  const remedy = cell.some((index, axis) => index < 0 || index >= grid.cells[axis])
    ? 'That is a ghost cell: check the expressions under boundaries.'
    : 'Lower time.cfl or time.dt, or add dissipation.';
  const place = `${describePosition(position)} (cell ${cell.join(', ')})`;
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
