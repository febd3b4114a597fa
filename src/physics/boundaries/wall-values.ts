import * as z from 'zod/mini';
import { CaseError, brief, type Path } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { expression } from '../../base/schema.js';
import { STEP_TIME, leaf, parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { numericFunction } from '../../ir/interpreter/numeric.js';
import type { FormulaReader, Place } from '../../mesh/formulas/formula.js';
import { describePosition } from '../../mesh/grid/grid.js';
import { VELOCITY_NAMES, type Equation } from '../model/equation.js';

/** The velocity and temperature that a no-slip wall prescribes. */
export interface WallValues {
  readonly path: Path;
  readonly variesInTime: boolean;
  /** For each potential of the equation's diffusion: its value at the wall, or nothing for a zero normal gradient. */
  at(place: Place): readonly (Scalar | undefined)[];
}

const optional = z.optional(expression);
export const wallOptions = { u: optional, v: optional, w: optional, T: optional };

type WallSettings = Readonly<Record<string, string | number | undefined>>;

export function readWallValues(
  given: WallSettings,
  { equation, formula }: { readonly equation: Equation; readonly formula: FormulaReader },
  path: Path,
): WallValues {
  if (!equation.diffusion || !equation.gas) {
    throw new CaseError(path, `no-slip is for the equation navier-stokes, not ${equation.name}. Use a slip wall.`);
  }
  const { names } = equation.diffusion;
  const stray = VELOCITY_NAMES.find((name) => given[name] !== undefined && !names.includes(name));
  if (stray) throw new CaseError([...path, stray], 'the grid has no axis for this velocity. Remove it.');
  const sources = names.slice(0, names.indexOf('T') + 1).map((name) => given[name]);
  const formulas = sources.map((source, place) =>
    source === undefined ? undefined : formula(source, [...path, names[place]]),
  );
  return {
    path,
    variesInTime: formulas.some((each) => each?.variesInTime),
    at: (where) =>
      names.map((name, place) => {
        const source = sources[place];
        // A plain number reaches the kernels as data, so that a new value compiles nothing.
        if (typeof source === 'number') return parameter([...path, name].join('_'), source);
        return formulas[place]?.at(where) ?? (place < names.indexOf('T') ? scalar(0) : undefined);
      }),
  };
}

/** The velocity and then the temperature, or 0 for none, at any position at time 0. It refuses what no wall can hold. */
export function wallNumbers({ path, at }: WallValues, dimensions: number): (position: readonly number[]) => number[] {
  const held = at({ position: range(dimensions).map((axis) => leaf({ kind: 'index', axis })), time: STEP_TIME });
  const evaluate = numericFunction(range(dimensions + 1).map((place) => held[place] ?? scalar(0)));
  return (position) => {
    const values = [...evaluate(position)];
    const isUsable = (value: number, place: number): boolean =>
      Number.isFinite(Math.fround(value)) && (place < dimensions || !held[place] || value > 0);
    const bad = values.findIndex((value, place) => !isUsable(value, place));
    if (bad < 0) return values;
    const [key, requirement] = bad < dimensions ? [VELOCITY_NAMES[bad], 'finite'] : ['T', 'positive and finite'];
    const where = describePosition(position.slice(0, dimensions));
    throw new CaseError([...path, key], `it is ${brief(values[bad])} at ${where}. Make it ${requirement}.`);
  };
}
