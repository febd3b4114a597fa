import { copyOf } from '../case/case-file.js';
import type { Equation } from '../equations/equation.js';
import { readShapes } from './shapes.js';
import type { Shape, ShapeContext } from './shape.js';
import { slipWall, type WallRule } from './wall.js';

/** A shape by name, with its options. `position` moves any shape, and `angle` turns its nose up, in degrees. */
export interface Body {
  readonly shape: string;
  readonly position?: number | readonly (number | string)[];
  readonly angle?: number | string;
  readonly [option: string]: unknown;
}

export interface Bodies {
  /** As the case gives them. */
  readonly given: readonly Body[];
  readonly shapes: readonly Shape[];
  readonly wall: WallRule;
  /** Reads other bodies for the same case. */
  replacedBy(value: unknown): Bodies;
}

export function readBodies(value: unknown, context: ShapeContext, equation: Equation): Bodies {
  const wall = slipWall(equation, context.dimensions);
  const replacedBy = (next: unknown): Bodies => {
    const shapes = readShapes(next, context, ['bodies']);
    return { given: copyOf([next].flat()) as Body[], shapes, wall, replacedBy };
  };
  return replacedBy(value);
}
