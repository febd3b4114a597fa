import { CaseError } from '../../base/errors.js';
import { isMapping } from '../../base/schema.js';
import { numbersOf } from '../../ir/interpreter/numeric.js';
import { copyOf } from '../../mesh/formulas/case-file.js';
import { vectorOf, type Shape, type ShapeContext, type Vector } from '../../mesh/shapes/shape.js';
import { readShapes } from '../../mesh/shapes/shapes.js';
import type { Equation } from '../model/equation.js';
import { pointFields } from '../model/fields.js';
import { noSlipWall, readSurface } from './body-walls.js';
import { slipWall, type WallRule } from './wall.js';

/** A shape by name, with its options. `position` moves any shape, and `angle` turns its nose up, in degrees. */
export interface Body {
  readonly shape: string;
  readonly position?: number | readonly (number | string)[];
  readonly angle?: number | string;
  /** `slip`, `no-slip`, or as in `{ type: 'no-slip', T: 1 }`. With `navier-stokes` the default is `no-slip`. */
  readonly wall?: string | { readonly type: string; readonly [option: string]: unknown };
  readonly [option: string]: unknown;
}

export interface Bodies {
  /** As the case gives them. */
  readonly given: readonly Body[];
  readonly shapes: readonly Shape[];
  readonly wall: WallRule;
  readonly viscousWall?: WallRule;
  /** The equation's acceleration, if it has gravity. */
  readonly gravity?: Vector;
  /** Reads other bodies for the same case. */
  replacedBy(value: unknown): Bodies;
}

function splitWall(body: unknown): { shape: unknown; wall?: unknown } {
  if (!isMapping(body)) return { shape: body };
  const { wall, ...shape } = body;
  return { shape, wall };
}

export function readBodies(value: unknown, context: ShapeContext, equation: Equation): Bodies {
  const taken = [...pointFields(equation).keys()].find((name) => name === 'solid' || name === 'distance');
  if (taken) {
    throw new CaseError(['equation'], `with bodies, "${taken}" is the field that tells where they are. Rename yours.`);
  }
  const wall = slipWall(equation, context.dimensions);
  const pull = equation.gravity && numbersOf(equation.gravity.acceleration);
  const replacedBy = (next: unknown): Bodies => {
    const parts = [next].flat().map(splitWall);
    const outlines = next === undefined ? next : parts.map(({ shape }) => shape);
    const shapes = readShapes(outlines, context, ['bodies']).map((shape, place) => ({
      ...shape,
      surface: readSurface(parts[place].wall, { ...context, equation }, ['bodies', place, 'wall']),
    }));
    return {
      given: copyOf([next].flat()) as Body[],
      shapes,
      wall,
      viscousWall: noSlipWall(equation, wall),
      gravity: pull && vectorOf((axis) => pull[axis] ?? 0),
      replacedBy,
    };
  };
  return replacedBy(value);
}
