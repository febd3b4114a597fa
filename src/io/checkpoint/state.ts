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
import { movingGeometry, stateStorage, type Space } from '../../numerics/step/space.js';
import { primitiveNames } from '../../physics/model/fields.js';
import type { Checkpoint } from './checkpoint.js';

export type SavedState = Pick<Checkpoint, 'moment' | 'arrays'>;

const PREFIX = 'state/';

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
      ...space.equation.conserved.map(
        (name, place) => [PREFIX + name, { data: takeInterior(layout, state, place), shape }] as const,
      ),
      ...space.carried.flatMap((planes) => planes.save(layout, state)),
    ]),
  };
}

/** Saved arrays in a plan's layout. If they lack an older time level, the moment calls for a start-up. */
export function restoredState(
  space: Space,
  layout: Layout,
  precision: Precision,
  { arrays, moment }: SavedState,
): { state: FloatArray; moment: Moment } {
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
  if (arrays.has('mesh/outline') && !movingGeometry(space)) {
    throw new CaseError(['grid', 'moving'], 'the checkpoint is of a moving mesh. Keep that, or run afresh.');
  }
  const state = new formats[precision].Array(stateStorage(space).components * layout.plane);
  conserved.forEach((name, place) => putInterior(layout, state, place, (arrays.get(PREFIX + name) as NamedArray).data));
  const isWhole = space.carried.map((planes) => planes.restore(layout, state, arrays)).every(Boolean);
  return { state, moment: isWhole ? moment : { ...moment, lastStep: 0 } };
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
  for (const planes of space.carried) planes.follow?.(layout, result, Object.keys(fields));
  return result;
}

/** The error for a state that an engine would not take. */
export function refusedState(space: Space, layout: Layout, progress: Progress, path: Path, remedy: string): CaseError {
  const { variable, position = [] } = describeFailure(space, layout, progress).failure;
  return new CaseError(path, `${variable} is not admissible at ${describePosition(position)}. ${remedy}`);
}
