import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError, brief, type Path } from '../../base/errors.js';
import { expression } from '../../base/schema.js';
import { max } from '../../ir/expression/functions.js';
import { STEP_TIME, constantOf, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import type { Formula, Place } from '../../mesh/formulas/formula.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { VELOCITY_NAMES } from '../model/equation.js';
import type { Boundary, BoundaryContext, Ghost } from './boundary.js';

/** In mass coordinates: a ghost cell's (rho, u, p) from its mirror cell's, with 2 q_side - q for the given q. */
type Image = (primitives: State, place: Place) => State;

/** A side that moves with the gas. */
function driven(
  { equation, grid }: BoundaryContext,
  path: Path,
  alternative: string,
  onMesh: Boundary['onMesh'],
  image: Image,
): Boundary {
  if (!grid.moving && !equation.isInMassCoordinates) {
    const remedy = `Give the grid "moving: true", or use ${alternative}.`;
    throw new CaseError(path, `this side moves with the gas, and the grid is fixed. ${remedy}`);
  }
  const state = ({ inside, layer, point }: Ghost): State =>
    equation.toConserved(image(equation.toPrimitive(inside(layer)), point));
  return { kind: 'mirror', onMesh, bringsFlow: true, state };
}

export const piston = entry({
  name: 'piston',
  summary: 'A wall with the velocity u, v, which may use t. For a moving mesh or mass coordinates.',
  options: { u: z._default(expression, 0), v: z.optional(expression) },
  create({ u, v }, context: BoundaryContext, path): Boundary {
    if (v !== undefined && !context.equation.primitives.some(({ name }) => name === 'v')) {
      throw new CaseError([...path, 'v'], 'the gas has no such velocity. Give "u" alone.');
    }
    const formulas = [u, v ?? 0].map((source, axis): Formula => {
      const formula = context.formula(source, [...path, VELOCITY_NAMES[axis]]);
      if (!formula.variesInSpace) return formula;
      throw new CaseError(formula.path, 'a piston is rigid. Make its velocity a function of t alone.');
    });
    const velocity = (place: Place): State => formulas.map((formula) => formula.at(place));
    const image: Image = ([rho, speed, p], place) => [rho, velocity(place)[0].times(2).minus(speed), p];
    return driven(context, path, 'wall or inflow', { velocity }, image);
  },
});

export const pressure = entry({
  name: 'pressure',
  summary: 'A free side under the pressure p, which may use x, y and t. For a moving mesh or mass coordinates.',
  options: { p: expression },
  create({ p }, context: BoundaryContext, path): Boundary {
    const formula = context.formula(p, [...path, 'p']);
    const known = constantOf(formula.at({ position: AXIS_NAMES.map(() => STEP_TIME), time: STEP_TIME })) ?? 0;
    if (!(known >= 0)) {
      throw new CaseError(formula.path, `the value is ${brief(known)}. Make it 0, for a vacuum, or more.`);
    }
    // Nothing outside can pull on a gas.
    const at = (place: Place): Scalar => max(formula.at(place), 0);
    const image: Image = ([rho, speed, own], place) => [rho, speed, max(at(place).times(2).minus(own), 0)];
    return driven(context, path, 'subsonic-outflow', { pressure: at }, image);
  },
});
