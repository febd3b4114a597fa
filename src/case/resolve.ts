import * as z from 'zod/mini';
import type { Entry } from '../base/catalogue.js';
import { isMapping } from '../base/schema.js';
import { plainCase } from '../io/checkpoint/saved-case.js';
import { dissipations } from '../numerics/dissipation/index.js';
import { movingSchemes } from '../numerics/moving-mesh/schemes.js';
import { schemes } from '../numerics/schemes/index.js';
import { boundaryTypes } from '../physics/boundaries/index.js';
import { equations } from '../physics/equations/index.js';
import type { CheckedCase } from './problem.js';
import { SPHERE_SCHEME, goingRound } from './read-sphere.js';

export type Entries = readonly Pick<Entry<never, unknown>, 'name' | 'summary' | 'options'>[];

/** An option that its entry reads by itself, as a scheme does the schemes that it is made of. */
export function isOpen(schema: z.core.$ZodType): boolean {
  return z.safeParse(schema, Symbol(), { jitless: true }).success;
}

/** A name with all the options that have defaults. */
function expand(entries: Entries, value: unknown, nameKey = 'name'): unknown {
  const given = isMapping(value) ? value : { [nameKey]: value };
  const { options = {} } = entries.find(({ name }) => name === given[nameKey]) ?? {};
  const resolved = Object.entries(options).map(([key, schema]) => {
    const option = given[key] ?? z.safeParse(schema, undefined, { jitless: true }).data;
    return [key, option !== undefined && entries === schemes && isOpen(schema) ? expand(schemes, option) : option];
  });
  return { ...given, ...Object.fromEntries(resolved.filter(([, option]) => option !== undefined)) };
}

function expandSides(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(expandSides);
  if (!isMapping(value) || 'type' in value) return expand(boundaryTypes, value, 'type');
  return Object.fromEntries(Object.entries(value).map(([axis, sides]) => [axis, sides && expandSides(sides)]));
}

/** A checked case as plain data with its defaults written out, so that it gives the same run if they ever change. */
export function resolveCase(problem: CheckedCase): Record<string, unknown> {
  const given = plainCase(problem.case);
  const { grid } = problem;
  const { cfl, dt } = problem.time;
  const fallbacks = problem.equation.primitives.filter(({ fallback }) => fallback !== undefined);
  return {
    ...given,
    equation: expand(equations, given.equation),
    ...(isMapping(given.initial) && {
      initial: { ...Object.fromEntries(fallbacks.map(({ name, fallback }) => [name, fallback])), ...given.initial },
    }),
    boundaries: expandSides(goingRound(given.boundaries, grid) ?? (given.freestream ? 'freestream' : 'outflow')),
    scheme: expand(
      grid.moving ? movingSchemes : schemes,
      given.scheme ?? (grid.sphere ? SPHERE_SCHEME : problem.scheme.name),
    ),
    dissipation: [given.dissipation ?? []].flat().map((each) => expand(dissipations, each)),
    guard: problem.guard,
    time: { ...(given.time as object), ...(dt === undefined && { cfl }) },
    output: { ...(given.output as object), formats: problem.output.formats },
  };
}
