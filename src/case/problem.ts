import { read } from '../base/schema.js';
import { trackedPlanes } from '../compile/tracked-planes.js';
import type { Grid } from '../mesh/grid/grid.js';
import { ghostPass } from '../numerics/immersed/ghost-pass.js';
import { readMovingScheme } from '../numerics/moving-mesh/schemes.js';
import { reactionRate, stiffCompletion } from '../numerics/step/stiff-passes.js';
import { readBodies } from '../physics/bodies/bodies.js';
import { isStiff } from '../physics/sources/kinetics.js';
import { readExact } from '../post/exact/index.js';
import * as gridShapes from './read-grid-shape.js';
import { buildGrid } from './read-grid.js';
import { caseSchema, readCase, type CheckedCase, type Extras } from './read-case.js';

export { caseSchema, requireDissipation, requireScheme, type CheckedCase } from './read-case.js';

export const EXTRAS: Extras = {
  gridShapes,
  readBodies,
  readExact,
  readMovingScheme,
  trackedPlanes,
  ghostPass,
  isStiff,
  stiffCompletion,
  reactionRate,
};

export function readGrid(value: unknown, definitions: Parameters<typeof buildGrid>[1] = {}): Grid {
  return buildGrid(value, definitions, gridShapes);
}

export function readCaseGrid(caseObject: unknown): Grid {
  const { grid, define } = read(caseSchema, caseObject, []);
  return readGrid(grid, define);
}

/** Reads any case at once. What a page loads at its start calls `loadProblem` instead. */
export function readProblem(caseObject: unknown): CheckedCase {
  return readCase(caseObject, EXTRAS);
}
