import * as z from 'zod/mini';
import { entry, type Entry } from '../../base/catalogue.js';
import { CaseError, brief, type Path } from '../../base/errors.js';
import { keys, read } from '../../base/schema.js';
import { number } from '../../ir/expression/numbers.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { primitiveNames } from '../../physics/model/fields.js';
import { solveDamBreak } from './dam-break.js';
import { findJump, type Jump } from './find-jump.js';
import { solveRiemann } from './riemann.js';
import { gammaOf, gravityOf, solutionOf, type ExactContext, type ExactSolution } from './solution.js';

const options = {
  at: z.optional(number()),
  axis: z.optional(z.enum(AXIS_NAMES)),
  left: z.optional(z.unknown()),
  right: z.optional(z.unknown()),
};

function readJump(given: z.output<z.ZodMiniObject<typeof options>>, context: ExactContext, path: Path): Jump {
  const axes = AXIS_NAMES.slice(0, context.grid.cells.length);
  const axis = given.axis && axes.indexOf(read(z.enum(axes), given.axis, [...path, 'axis']));
  const shape = context.equation.primitives.map(({ name, fallback }) => [
    name,
    fallback === undefined ? number() : z._default(number(), fallback),
  ]);
  const [left, right] = (['left', 'right'] as const).map((side) =>
    given[side] === undefined
      ? undefined
      : (Object.values(read(keys(Object.fromEntries(shape)), given[side], [...path, side])) as number[]),
  );
  if (left && right && given.at !== undefined) return { axis: axis ?? 0, at: given.at, left, right };
  const found = findJump(context, path);
  // Blame `initial` for a negative value, although it shows here first.
  context.equation.primitives.forEach(({ name, fallback }, place) => {
    const least = Math.min(found.left[place], found.right[place]);
    if (fallback !== undefined || least >= 0) return;
    throw new CaseError(['initial', name], `the value is ${brief(least)} on one side of the jump. Make it positive.`);
  });
  if (axis !== undefined && axis !== found.axis) {
    throw new CaseError([...path, 'axis'], `the initial data jump along ${axes[found.axis]}. Remove "axis".`);
  }
  return { axis: found.axis, at: given.at ?? found.at, left: left ?? found.left, right: right ?? found.right };
}

type NamedState = Record<string, number>;
type Solver = (left: never, right: never, constant: number) => (speed: number) => { u: number };

/** A solver of the 1D problem, with `u` across the jump. Shear and tracers, which it leaves out, move with the fluid. */
function twoStates(
  name: string,
  summary: string,
  constantOf: (context: ExactContext, path: Path) => number,
  solver: Solver,
): Entry<ExactContext, ExactSolution> {
  return entry({
    name,
    summary: `${summary} Options, by default from the initial data: at, axis, left, right.`,
    options,
    create(given, context: ExactContext, path): ExactSolution {
      const constant = constantOf(context, path);
      const { axis, at, ...sides } = readJump(given, context, path);
      const fields = primitiveNames(context.equation);
      const { momentum } = context.equation.roles;
      const turned = fields.with(momentum[0], fields[momentum[axis]]).with(momentum[axis], 'u');
      const [left, right] = [sides.left, sides.right].map((values): NamedState =>
        Object.fromEntries(turned.map((field, place) => [field, values[place]])),
      );
      let solution: (speed: number) => NamedState;
      try {
        solution = solver(left as never, right as never, constant);
      } catch (error) {
        throw new CaseError(path, `${(error as Error).message} Correct the two states.`);
      }
      return solutionOf(fields, (position, time) => {
        const distance = position[axis] - at;
        const speed = distance === 0 ? 0 : distance / time;
        const state = solution(speed);
        const carried = speed < state.u ? left : right;
        return turned.map((field) => state[field] ?? carried[field]);
      });
    },
  });
}

export const riemann = twoStates('riemann', 'Two states of an ideal gas.', gammaOf, solveRiemann);
export const damBreak = twoStates('dam-break', 'Two states of shallow water.', gravityOf, solveDamBreak);
