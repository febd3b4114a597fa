import { CaseError, quote, suggest, type Path } from '../../base/errors.js';
import { product } from '../../base/lists.js';
import { formats, type FloatArray, type Precision } from '../../base/precision.js';
import { describeFailure } from '../../compile/failure.js';
import type { Storage } from '../../ir/expression/node.js';
import { putInterior, takeInterior } from '../../ir/fields/boxes.js';
import { displacement, type Layout } from '../../ir/fields/layout.js';
import { evaluateRuns, type Environment } from '../../ir/interpreter/evaluate.js';
import { fieldIn } from '../../ir/kernel/kernel.js';
import type { Moment, NamedArray, Progress } from '../../ir/runtime/engine.js';
import { describePosition } from '../../mesh/grid/grid.js';
import { restoreMesh, saveMesh, weighCells } from '../../numerics/moving-mesh/stored-mesh.js';
import { stateStorage, type Space } from '../../numerics/step/space.js';
import { primitiveNames } from '../../physics/model/fields.js';
import type { Checkpoint } from './checkpoint.js';

export type SavedState = Pick<Checkpoint, 'moment' | 'arrays'>;

const PREFIX = 'state/';

/** The arrays of a checkpoint, in the order of the state buffer's components. */
export function arrayNames({ equation, carried }: Space): string[] {
  return [...equation.conserved.map((name) => PREFIX + name), ...carried.map((name) => `carried/${name}`)];
}

export function saveState(space: Space, layout: Layout, state: FloatArray, at: Progress): SavedState {
  const { steps, phase, clock, ghostTime, rate, lastStep, correctedCells, retriedSteps } = at;
  const shape = [...space.grid.cells].reverse();
  return {
    moment: {
      steps,
      phase,
      clock,
      ghostTime,
      rate,
      correctedCells,
      retriedSteps,
      ...(space.carried.length > 0 && { lastStep }),
    },
    arrays: new Map([
      ...arrayNames(space).map((name, place) => [name, { data: takeInterior(layout, state, place), shape }] as const),
      ...(space.mesh ? saveMesh(space.mesh, layout, state) : []),
    ]),
  };
}

function fits({ grid }: Space, array: NamedArray | undefined): array is NamedArray {
  return String(array?.shape) === String(grid.cells.toReversed());
}

/** A checkpoint that lacks the planes that the scheme carries makes it start afresh. */
export function savedMoment(space: Space, { moment, arrays }: SavedState): Moment {
  return arrayNames(space).every((name) => fits(space, arrays.get(name))) ? moment : { ...moment, lastStep: 0 };
}

/** Saved arrays in a plan's layout. */
export function paddedState(space: Space, layout: Layout, precision: Precision, { arrays }: SavedState): FloatArray {
  const { conserved } = space.equation;
  const saved = [...arrays.keys()].filter((name) => name.startsWith(PREFIX)).map((name) => name.slice(PREFIX.length));
  const cells = [...(arrays.get(PREFIX + saved[0])?.shape ?? space.grid.cells.toReversed())].reverse();
  if (String(cells) !== String(space.grid.cells)) {
    throw new CaseError(['grid', 'cells'], `the checkpoint has ${cells.join(' x ')} cells. Keep them, or run afresh.`);
  }
  if (String(saved.toSorted()) !== String(conserved.toSorted())) {
    const cause = `the checkpoint has the variables ${quote(saved)}, and this equation has ${quote(conserved)}`;
    throw new CaseError(['equation'], `${cause}. Keep the equation, or run afresh.`);
  }
  const names = arrayNames(space);
  const state = new formats[precision].Array(stateStorage(space).components * layout.plane);
  names.forEach((name, place) => {
    const array = arrays.get(name);
    if (place < conserved.length || fits(space, array)) putInterior(layout, state, place, (array as NamedArray).data);
  });
  restoreMesh(space.mesh, layout, state, arrays);
  return state;
}

function requireField(space: Space, name: string, values: ArrayLike<number>): void {
  const [names, cells] = [primitiveNames(space.equation), product(space.grid.cells)];
  if (!names.includes(name)) throw new CaseError(['write'], `${quote(name)} cannot be set. ${suggest(name, names)}`);
  if (values?.length === cells) return;
  throw new CaseError(['write', name], `${values?.length ?? 'no'} values. Give an array of ${cells}, as read does.`);
}

/** A copy of a state with some of its primitive variables replaced. */
export function withFields(
  space: Space,
  state: FloatArray,
  fields: Readonly<Record<string, ArrayLike<number>>>,
  environment: Omit<Environment, 'arrays'>,
): FloatArray {
  const { equation } = space;
  const { layout } = environment;
  const [old, given]: Storage[] = [
    { components: equation.conserved.length },
    { components: equation.primitives.length },
  ];
  const values = new Float64Array(given.components * layout.plane);
  const names = primitiveNames(equation);
  for (const [name, data] of Object.entries(fields)) {
    requireField(space, name, data);
    putInterior(layout, values, names.indexOf(name), Float64Array.from(data));
  }
  const primitives = equation
    .toPrimitive(fieldIn(old).values)
    .map((kept, place) => (Object.hasOwn(fields, names[place]) ? fieldIn(given).values[place] : kept));
  const result = state.slice();
  const arrays = new Map([[old, state]]).set(given, values);
  evaluateRuns(equation.toConserved(primitives), layout.interior, { ...environment, arrays }, (rows, first, count) =>
    rows.forEach((row, place) =>
      result.set(row.subarray(0, count), layout.origin + displacement(layout, place, first)),
    ),
  );
  if (space.mesh && Object.hasOwn(fields, 'rho')) weighCells(space.mesh, layout, result);
  return result;
}

/** The error for a state that an engine would not take. */
export function refusedState(space: Space, layout: Layout, progress: Progress, path: Path, remedy: string): CaseError {
  const { variable, position = [] } = describeFailure(space, layout, progress).failure;
  return new CaseError(path, `${variable} is not admissible at ${describePosition(position)}. ${remedy}`);
}
