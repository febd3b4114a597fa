import * as z from 'zod/mini';
import { choose, type Entry } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { isMapping, keys, read } from '../../base/schema.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { copy, dirichlet, extrapolate, freeSurface, inflow, periodic, symmetry, wall } from './basic.js';
import type { Boundaries, Boundary, BoundaryContext } from './boundary.js';
import { discharge } from './discharge.js';
import { piston, pressure } from './driven.js';
import { freestreamBoundary } from './freestream.js';
import { level } from './level.js';
import { noSlip } from './no-slip.js';
import { nonReflecting, subsonicInflow, subsonicOutflow } from './open.js';
import { outflow } from './outflow.js';
import { reservoir } from './reservoir.js';

export const boundaryTypes: readonly Entry<BoundaryContext, Boundary>[] = [
  outflow,
  copy,
  periodic,
  wall,
  symmetry,
  noSlip,
  inflow,
  dirichlet,
  extrapolate,
  freeSurface,
  subsonicInflow,
  subsonicOutflow,
  reservoir,
  discharge,
  level,
  nonReflecting,
  freestreamBoundary,
  piston,
  pressure,
];

/** Their own refusals speak of a fixed place, and would recommend each other. */
const NOT_FOR_MASS = [freeSurface, subsonicInflow, subsonicOutflow, reservoir].map(({ name }) => name);

function readSide(value: unknown, context: BoundaryContext, path: Path): Boundary {
  const type = NOT_FOR_MASS.find((name) => name === (isMapping(value) ? value.type : value));
  if (type && context.equation.isInMassCoordinates) {
    throw new CaseError(
      path,
      `${type} has no form in mass coordinates, where a side moves with the gas. Use pressure or piston.`,
    );
  }
  return { ...choose(boundaryTypes, value, context, path, 'type'), path };
}

function readAxis(value: unknown, context: BoundaryContext, path: Path): readonly [Boundary, Boundary] {
  if (Array.isArray(value) && value.length !== 2) {
    throw new CaseError(path, `a list of ${value.length}. Give [lower, upper], or one kind for both.`);
  }
  const [lower, upper] = [0, 1].map((side) =>
    Array.isArray(value) ? readSide(value[side], context, [...path, side]) : readSide(value, context, path),
  );
  if ((lower.kind === 'periodic') !== (upper.kind === 'periodic')) {
    throw new CaseError(path, 'only one side is periodic. Make both periodic, or neither.');
  }
  return [lower, upper];
}

function defaultSide({ freestream }: Pick<BoundaryContext, 'freestream'>): string {
  return freestream ? freestreamBoundary.name : outflow.name;
}

/** Reads one kind for all sides, a pair for all axes, or a mapping from axes to either. */
export function readBoundaries(value: unknown, dimensions: number, context: Omit<BoundaryContext, 'axis'>): Boundaries {
  const names = AXIS_NAMES.slice(0, dimensions);
  const path = ['boundaries'];
  const fallback = defaultSide(context);
  if (!isMapping(value) || 'type' in value) {
    return names.map((_, axis) => readAxis(value ?? fallback, { ...context, axis }, path));
  }
  const byAxis = read(keys(Object.fromEntries(names.map((name) => [name, z.optional(z.unknown())]))), value, path);
  return names.map((name, axis) => readAxis(byAxis[name] ?? fallback, { ...context, axis }, [...path, name]));
}

/** A case's `boundaries`, with `hold: false` on each outflow side. */
export function withoutHold(value: unknown, context: Pick<BoundaryContext, 'grid' | 'freestream'>): unknown {
  const [dimensions, fallback] = [context.grid.cells.length, defaultSide(context)];
  const each = (side: unknown): unknown => {
    if (Array.isArray(side)) return side.map(each);
    return (isMapping(side) ? side.type : side) === outflow.name ? { type: outflow.name, hold: false } : side;
  };
  if (!isMapping(value) || 'type' in value) return each(value ?? fallback);
  return Object.fromEntries(AXIS_NAMES.slice(0, dimensions).map((name) => [name, each(value[name] ?? fallback)]));
}
