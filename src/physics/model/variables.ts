import { sum } from '../../ir/expression/functions.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { VELOCITY_NAMES, type Equation, type Roles } from './equation.js';

/** Neighbouring variables with one role. A conserved variable has the same place in the state as its primitive one. */
export interface Quantity {
  /** A `vector` lists its components from x on, and may have more than the grid has axes. `momentum` is a vector too. */
  readonly role: 'scalar' | 'density' | 'energy' | 'momentum' | 'vector' | 'tensor';
  readonly primitives: readonly string[];
  /** By default the primitive variables are the conserved ones. */
  readonly conserved?: readonly string[];
  /** The value of each where a case gives none. */
  readonly fallback?: number;
  /** Of a tensor: the two axes of each component. */
  readonly indices?: readonly (readonly number[])[];
}

type Variables = Omit<Equation, 'name' | 'flux' | 'speeds'>;

/** The velocity u, v, w. Its conserved variables take a prefix, as in rho_u. */
export function velocityOf(components: number, prefix = ''): Quantity {
  const primitives = VELOCITY_NAMES.slice(0, components);
  return { role: 'momentum', primitives, conserved: primitives.map((name) => prefix + name), fallback: 0 };
}

/** The names, roles and walls of an equation. Its conversions and constraints are trivial until it gives its own. */
export function declareVariables(...quantities: Quantity[]): Variables {
  const conserved = quantities.flatMap((each) => each.conserved ?? each.primitives);
  const placesOf = (...roles: Quantity['role'][]): number[][] =>
    quantities
      .filter(({ role }) => roles.includes(role))
      .map((each) => (each.conserved ?? each.primitives).map((name) => conserved.indexOf(name)));
  const indices = quantities.flatMap(
    ({ role, primitives, indices }) =>
      indices ?? primitives.map((_, axis) => (role === 'momentum' || role === 'vector' ? [axis] : [])),
  );
  // A mirror changes a component's sign once for each of its indices that lies along the normal.
  const isOdd = (place: number, axis: number): boolean => indices[place].filter((each) => each === axis).length === 1;
  return {
    conserved,
    primitives: quantities.flatMap(({ primitives, fallback }) => primitives.map((name) => ({ name, fallback }))),
    roles: {
      densities: placesOf('density').flat(),
      momentum: placesOf('momentum').flat(),
      energy: placesOf('energy').at(0)?.[0],
      vectors: placesOf('momentum', 'vector'),
      canTurn: !indices.some(([first, second]) => second !== undefined && first !== second),
    },
    coefficients: [],
    toConserved: (primitives) => primitives,
    toPrimitive: (state) => state,
    constraints: () => [],
    reflect: (axis, state) => negateWhere(state, (place) => isOdd(place, axis)),
  };
}

/** Variables known only by which change sign across a wall of each axis. One from each axis's list makes a vector. */
export function mirroredVariables(names: readonly string[], mirror: readonly (readonly string[])[]): Variables {
  const scalars = declareVariables({ role: 'scalar', primitives: names });
  const odd = mirror.map((list) => names.flatMap((name, place) => (list.includes(name) ? [place] : [])));
  const canTurn = new Set(odd.flat()).size === odd.flat().length && odd.every(({ length }) => length === odd[0].length);
  const vectors = canTurn ? (odd[0] ?? []).map((_, vector) => odd.map((places) => places[vector])) : [];
  return {
    ...scalars,
    roles: { ...scalars.roles, vectors, canTurn },
    reflect: (axis, state) =>
      odd[axis]
        ? negateWhere(state, (place) => odd[axis].includes(place))
        : "the equation's `mirror` does not say which variables change sign",
  };
}

export function negateWhere(state: State, isNegated: (place: number) => boolean): State {
  return state.map((value, place) => (isNegated(place) ? value.negated() : value));
}

/** The state with new values at these places, as far as there are values. */
export function withValues(state: State, places: readonly number[], values: State): State {
  return state.map((value, place) => values[places.indexOf(place)] ?? value);
}

export function densityOf({ densities }: Roles, state: State): Scalar {
  return sum(densities.map((place) => state[place]));
}
