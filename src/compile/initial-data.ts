import { CaseError, brief, type Path } from '../base/errors.js';
import { formats, type FloatArray, type Precision } from '../base/precision.js';
import { along, offsetOf, type Offset, type Storage } from '../ir/expression/node.js';
import { STEP_TIME } from '../ir/expression/scalar.js';
import { CENTRES, type State } from '../ir/fields/field.js';
import { displacement, type Layout, type Region } from '../ir/fields/layout.js';
import { evaluateRuns, type Environment } from '../ir/interpreter/evaluate.js';
import { createKernel, storesOf, type Kernel } from '../ir/kernel/kernel.js';
import { overlapsOf, rowsOf, widened, type Cut } from '../ir/plan/rows.js';
import { describePosition } from '../mesh/grid/grid.js';
import { cellPosition } from '../mesh/grid/positions.js';
import { outsideBodies } from '../numerics/immersed/immerse.js';
import { ghostKernels } from '../numerics/step/ghost-fill.js';
import type { Problem } from '../numerics/step/problem.js';
import { stateStorage, type Space } from '../numerics/step/space.js';
import { wrapAround } from '../physics/boundaries/basic.js';
import type { Boundary, Ghost } from '../physics/boundaries/boundary.js';
import { faultCode, faultsOf } from '../physics/model/admissibility.js';
import { primitiveNames } from '../physics/model/fields.js';
import type { StateFormula } from '../physics/model/state-formula.js';
import { endsOf, pieceOf } from './decomposition/piece.js';

/** The arrays that a run starts from, in the plan's layout. The state's ghost cells are not filled. */
export interface InitialData {
  readonly state: FloatArray;
  readonly coefficients: FloatArray;
}

function whereIs({ grid }: Space, { corner }: Layout, first: Offset, run: number): string {
  const [x, y, z] = offsetOf((axis) => corner[axis] + first[axis]);
  return describePosition(cellPosition(grid, [x + run, y, z]));
}

function notFinite(path: Path, value: number, where: string, precision: Precision): CaseError {
  const remedy = Number.isFinite(value)
    ? `That is beyond the range of ${precision}: use other units.`
    : 'Look for a division by zero, or the root or logarithm of a negative number.';
  return new CaseError(path, `the value is ${brief(value)} at ${where}. ${remedy}`);
}

function coefficientKernels(space: Space, whole: Layout): Kernel[] {
  const { equation, coefficients: storage } = space;
  const inside = (ghost: Ghost, depth: number): State => ghost.inside(depth).slice(0, equation.coefficients.length);
  const rule = ({ kind, opposite, coefficients }: Boundary, ghost: Ghost): State => {
    if (coefficients) return coefficients({ ...ghost, inside: (depth) => inside(ghost, depth) });
    if (opposite) return opposite(inside(ghost, ghost.layer));
    if (kind === 'periodic') return wrapAround({ ...ghost, inside: (depth) => inside(ghost, depth) });
    if (kind === 'continued') return inside(ghost, 0);
    if (kind === 'prescribed') return equation.coefficients.map(({ formula }) => formula.at(ghost.point));
    return inside(ghost, ghost.layer).map((c, index) =>
      equation.coefficients[index].axis === ghost.axis ? c.negated() : c,
    );
  };
  const values = equation.coefficients.map(({ formula }) => formula.at(space.pointAt(CENTRES, STEP_TIME)));
  return [
    createKernel({ name: 'coefficients', role: 'stencil', region: whole.interior, stores: storesOf(storage, values) }),
    ...ghostKernels(space, { storage, time: STEP_TIME, rule }, whole.halo),
  ];
}

function interpret(space: Space, { stores, region }: Kernel, environment: Environment, array: FloatArray): void {
  const { layout, precision } = environment;
  const roots = stores.map(({ value }) => value);
  evaluateRuns(roots, region, environment, (rows, first, count) =>
    stores.forEach(({ component, offset }, store) => {
      const cell = offsetOf((axis) => first[axis] + offset[axis]);
      const start = layout.origin + displacement(layout, component, cell);
      array.set(rows[store].subarray(0, count), start);
      const bad = array.subarray(start, start + count).findIndex((value) => !Number.isFinite(value));
      const { path } = space.equation.coefficients[component].formula;
      if (bad >= 0) throw notFinite(path, rows[store][bad], whereIs(space, layout, cell, bad), precision);
    }),
  );
}

/** A part of the grid computes its halos too, each stretch of rows where it lies in the grid. */
function computeCoefficients(space: Space, environment: Environment, array: FloatArray, cut?: Cut): void {
  const { layout } = environment;
  const kernels = coefficientKernels(space, cut?.whole ?? layout);
  if (!cut) return kernels.forEach((kernel) => interpret(space, kernel, environment, array));
  const own = rowsOf(cut, layout);
  for (const { first, count, shift } of overlapsOf(cut, widened(own, cut.depth), rowsOf(cut, cut.whole))) {
    const origin = layout.origin + displacement(layout, 0, along(cut.axis, first - own.first));
    const view = { ...environment, layout: { ...layout, origin, corner: along(cut.axis, first - shift) } };
    // Formulas read positions from the geometry. The stretch that has no shift comes last, and puts it right again.
    if (cut.isPeriodic) space.planes.fill({ ...layout, corner: along(cut.axis, own.first - shift) }, array);
    for (const kernel of kernels) {
      const piece = pieceOf(kernel, cut, { first: first - shift, count }, endsOf(cut, own));
      if (piece) interpret(space, piece, view, array);
    }
  }
}

/** Evaluates a state that the case gives, and refuses it wherever it is not admissible. */
function computeState(space: Space, given: StateFormula, region: Region, env: Environment, target?: FloatArray): void {
  const { equation } = space;
  const primitives = outsideBodies(space, given.primitivesAt(space.pointAt(CENTRES, STEP_TIME)));
  const state = equation.toConserved(primitives);
  const names = primitiveNames(equation);
  const { round } = formats[env.precision];

  evaluateRuns([faultCode(equation, state), ...primitives, ...state], region, env, ([codes, ...rows], first, count) => {
    rows.forEach((row, place) => {
      const [variable, isPrimitive] = [place % names.length, place < names.length];
      for (let run = 0; run < count; run++) {
        if (Number.isFinite(round(row[run]))) continue;
        const path = isPrimitive ? [...given.path, names[variable]] : given.path;
        throw notFinite(path, row[run], whereIs(space, env.layout, first, run), env.precision);
      }
      if (!isPrimitive)
        target?.set(row.subarray(0, count), env.layout.origin + displacement(env.layout, variable, first));
    });
    for (let run = 0; run < count; run++) {
      if (codes[run] === 0) continue;
      const { variable, requirement } = faultsOf(equation)[codes[run] - 1];
      const found = `the value is ${brief(rows[names.indexOf(variable)][run])} at ${whereIs(space, env.layout, first, run)}`;
      throw new CaseError([...given.path, variable], `${found}. Make it ${requirement} everywhere.`);
    }
  });
}

/**
 * Computes the coefficient fields and the initial state in f64, and checks them and the boundaries' states. With a
 * cut, the layout may have only some of the rows.
 */
export function computeInitialData(
  problem: Problem,
  space: Space,
  layout: Layout,
  precision: Precision,
  distance?: FloatArray,
  cut?: Cut,
): InitialData {
  const part = cut?.whole === layout ? undefined : cut;
  const allocate = (components: number): FloatArray => new formats[precision].Array(components * layout.plane);
  const [state, coefficients] = [stateStorage(space).components, space.coefficients.components].map(allocate);
  const arrays = new Map<Storage, FloatArray>([[space.coefficients, coefficients]]);
  if (space.immersion) arrays.set(space.immersion.distance, distance ?? allocate(1));
  const environment = { layout, arrays, time: 0, precision };
  space.planes.fill(layout, coefficients);
  if (space.equation.coefficients.length > 0) computeCoefficients(space, environment, coefficients, part);
  computeState(space, problem.initial, layout.interior, environment, state);
  for (const planes of space.carried) planes.initialise?.(layout, state);

  const { size } = layout.interior;
  const { halo } = part?.whole ?? layout;
  problem.boundaries.forEach((sides, axis) =>
    sides.forEach(({ given }, side) => {
      const start = offsetOf((other) => (other !== axis ? 0 : side ? size[axis] : -halo[axis]));
      const ghosts = { start, size: offsetOf((other) => (other === axis ? halo : size)[other]) };
      const isHeld = axis !== part?.axis || endsOf(part, rowsOf(part, layout))[side];
      if (given && isHeld) computeState(space, given, ghosts, environment);
    }),
  );
  return { state, coefficients };
}
