import type { Path } from '../../base/errors.js';
import type { FormulaReader } from '../formulas/formula.js';
import type { Grid } from '../grid/grid.js';
import { requireOnePerAxis } from '../grid/per-axis.js';

/** A position or a direction. Along absent axes it is zero. */
export type Vector = readonly [number, number, number];

export interface Shape {
  /** Signed, and negative inside. It never exceeds the true distance, unless the shape says that it is rough. */
  distance(x: number, y: number, z: number): number;
  /** The distance is good only near the surface. */
  readonly isRough?: boolean;
  /** The point that `angle` turns it about, if that is not its origin. */
  readonly pivot?: Vector;
  /** The length that a wing's coefficients refer to. */
  readonly chord?: number;
  /** Only on a body whose wall is no-slip. */
  readonly surface?: Surface;
}

/** The values that a no-slip wall prescribes at a point. */
export interface Grip {
  readonly velocity: Vector;
  /** 0 on an adiabatic wall. */
  readonly temperature: number;
}

export type Surface = (position: Vector) => Grip;

/** A wall slides along itself, so its velocity is v - (v . n) n. */
export function gripAt(surface: Surface, position: Vector, normal: Vector): Grip {
  const { velocity, temperature } = surface(position);
  return { velocity: moved(velocity, normal, -inner(velocity, normal)), temperature };
}

export interface ShapeContext {
  readonly dimensions: number;
  readonly grid: Grid;
  readonly formula: FormulaReader;
}

export function vectorOf(component: (axis: number) => number): Vector {
  return [component(0), component(1), component(2)];
}

/** One number per axis of the grid, or nothing for the origin. */
export function readVector(given: readonly number[] | undefined, dimensions: number, path: Path): Vector {
  if (given) requireOnePerAxis(given, dimensions, path);
  return vectorOf((axis) => given?.[axis] ?? 0);
}

/** `Math.hypot` is many times slower. */
export function norm(x: number, y: number, z = 0): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function moved([x, y, z]: Vector, direction: Vector, length: number): Vector {
  return [x + length * direction[0], y + length * direction[1], z + length * direction[2]];
}

export function inner(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function unit([x, y, z]: Vector): Vector | undefined {
  const length = norm(x, y, z);
  return length > 0 && length < Infinity ? [x / length, y / length, z / length] : undefined;
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

/** The direction out of the shape, by differences over `step`. Undefined where the distance has no slope. */
export function normalAt({ distance }: Shape, [x, y, z]: Vector, step: number, dimensions: number): Vector | undefined {
  return unit([
    distance(x + step, y, z) - distance(x - step, y, z),
    dimensions > 1 ? distance(x, y + step, z) - distance(x, y - step, z) : 0,
    dimensions > 2 ? distance(x, y, z + step) - distance(x, y, z - step) : 0,
  ]);
}

export function unionOf(shapes: readonly Shape[]): Shape {
  if (shapes.length === 1) return shapes[0];
  return {
    isRough: shapes.some(({ isRough }) => isRough),
    distance(x, y, z) {
      let least = Infinity;
      for (const shape of shapes) least = Math.min(least, shape.distance(x, y, z));
      return least;
    },
  };
}
