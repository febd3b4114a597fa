import { entry, type Entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { select } from '../../ir/expression/functions.js';
import { scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { isInadmissible } from '../model/admissibility.js';
import type { Equation } from '../model/equation.js';
import { intoFrame, outOfFrame } from '../model/frame.js';
import { readStateFormula } from '../model/state-formula.js';
import type { Boundary, BoundaryContext, Ghost } from './boundary.js';

export function wrapAround({ inside, cells, layer }: Ghost): State {
  return inside(cells - 1 - (layer % cells));
}

/** A boundary that shows the cells inside in a mirror, along the true normal. */
function mirror(equation: Equation, image: (state: State) => State): Boundary {
  return {
    kind: 'mirror',
    state: ({ inside, layer, frame }) => outOfFrame(equation, frame, image(intoFrame(equation, frame, inside(layer)))),
  };
}

export const periodic = entry({
  name: 'periodic',
  summary: 'The grid continues at its other side.',
  options: {},
  create: (): Boundary => ({ kind: 'periodic', state: wrapAround }),
});

export const copy = entry({
  name: 'copy',
  summary: 'Ghost cells copy the last cell, as in the tests of most papers.',
  options: {},
  create: (): Boundary => ({ kind: 'continued', onMesh: {}, state: ({ inside }) => inside(0) }),
});

export const extrapolate = entry({
  name: 'extrapolate',
  summary: 'Ghost cells continue the last two cells linearly.',
  options: {},
  create: (_, { equation }: BoundaryContext): Boundary => ({
    kind: 'continued',
    state({ inside, layer, cells }) {
      const [last, before] = [inside(0), inside(Math.min(1, cells - 1))];
      const line = last.map((value, variable) => value.plus(value.minus(before[variable]).times(layer + 1)));
      // The line through a passing shock can end at a negative density or pressure.
      const overshoots = isInadmissible(equation, line);
      return line.map((value, variable) => select(overshoots, last[variable], value));
    },
  }),
});

export const wall = entry({
  name: 'wall',
  summary: 'A slip wall, or a plane of symmetry.',
  options: {},
  create(_, { equation, axis }: BoundaryContext, path): Boundary {
    const reflect = (state: State): State => {
      const image = equation.reflect(axis, state);
      if (typeof image !== 'string') return image;
      throw new CaseError(path, `there can be no wall here, as ${image}. Use outflow, inflow or periodic.`);
    };
    reflect(equation.conserved.map(() => scalar(1)));
    return { ...mirror(equation, reflect), onMesh: { velocity: ({ position }) => position.map(() => scalar(0)) } };
  },
});

export const symmetry = { ...wall, name: 'symmetry', summary: 'The same as wall.' };

export const freeSurface = entry({
  name: 'free-surface',
  summary: 'A surface that bears no pressure or traction, for acoustics and elasticity.',
  options: {},
  create(_, { equation, axis }: BoundaryContext, path): Boundary {
    const { name, freeSurface } = equation;
    if (freeSurface) return mirror(equation, (state) => freeSurface(axis, state));
    throw new CaseError(path, `${name} has no free surface. To hold a fluid's pressure, use subsonic-outflow.`);
  },
});

export const dirichlet: Entry<BoundaryContext, Boundary> = {
  name: 'dirichlet',
  summary: 'The same as inflow, for an exact solution: it is not doubted in subsonic flow.',
  create(options, { equation, formula }, path) {
    const given = readStateFormula(options, equation, formula, path);
    const state = ({ point }: Ghost): State => equation.toConserved(given.primitivesAt(point));
    return { kind: 'prescribed', given, bringsFlow: true, state };
  },
};

export const inflow: Entry<BoundaryContext, Boundary> = {
  name: 'inflow',
  summary: 'Ghost cells take the given fields, which may use x, y, z and t.',
  create: (...given) => ({ ...dirichlet.create(...given), isForSupersonicFlow: true }),
};
