import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { expression, listOf, read } from '../../base/schema.js';
import type { Scope } from '../../ir/expression/parse.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { checkName, type Formula, type Place } from '../../mesh/formulas/formula.js';
import { perAxis } from '../../mesh/grid/per-axis.js';
import type { Equation, EquationContext } from '../model/equation.js';
import { equationFrom, type Where } from './define.js';

/** A conservation law written in the case file. */
export const custom = entry({
  name: 'custom',
  summary: 'Your own law, as expressions. Options: variables, flux, speed, let, positive, mirror.',
  options: {
    variables: listOf(z.string()),
    let: z._default(z.record(z.string(), expression), {}),
    flux: z.optional(z.unknown()),
    speed: z.optional(z.unknown()),
    positive: z.optional(listOf(z.string())),
    mirror: z.optional(z.unknown()),
  },
  create(options, { dimensions, formula }: EquationContext, path): Equation {
    const { variables, positive } = options;
    const known = [...variables];
    const lets = Object.entries(options.let).map(([name, source]) => {
      checkName(name, known, [...path, 'let', name]);
      const value = formula(source, [...path, 'let', name], [...known]);
      known.push(name);
      return { name, value };
    });
    const scopeAt = (place: Place, state: Scope): Scope =>
      lets.reduce((scope, { name, value }) => ({ ...scope, [name]: value.at(place, scope) }), state);
    const evaluate = (value: Formula, state: Scope, { x, y, z, t }: Where): Scalar => {
      const place = { position: [x, y, z].slice(0, dimensions), time: t };
      return value.at(place, scopeAt(place, state));
    };

    const fluxes = perAxis(options.flux, dimensions, [...path, 'flux'], (value, at) => {
      const sources = read(listOf(expression), value, at);
      if (sources.length === variables.length)
        return sources.map((source, place) => formula(source, [...at, place], known));
      throw new CaseError(
        at,
        `${sources.length} entries. Give one per variable, in the order: ${variables.join(', ')}.`,
      );
    });
    const speeds = perAxis(options.speed, dimensions, [...path, 'speed'], (value, at) =>
      formula(read(expression, value, at), at, known),
    );
    const readNames = (value: unknown, at: Path): string[] => read(listOf(z.string()), value ?? [], at);
    const mirror =
      options.mirror === undefined ? [] : perAxis(options.mirror, dimensions, [...path, 'mirror'], readNames);

    const equation = equationFrom(
      {
        name: 'custom',
        variables,
        positive,
        mirror,
        flux: (axis, state, where) =>
          Object.fromEntries(variables.map((name, place) => [name, evaluate(fluxes[axis][place], state, where)])),
        speed: (axis, state, where) => evaluate(speeds[axis], state, where),
      },
      dimensions,
    );
    const named = (state: State): Scope => Object.fromEntries(variables.map((name, place) => [name, state[place]]));
    const derived = lets.map(({ name }) => [name, (state: State, place: Place) => scopeAt(place, named(state))[name]]);
    return { ...equation, derived: Object.fromEntries(derived) };
  },
});
