import { range } from '../../base/lists.js';
import { offsetOf } from '../../ir/expression/node.js';
import { termsAdded } from '../../ir/expression/rounding.js';
import { interiorOf, type Region } from '../../ir/fields/layout.js';
import { fieldIn } from '../../ir/kernel/kernel.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import type { Problem } from '../step/problem.js';
import { sourceHalves } from '../step/sources.js';
import { stateStorage, type Space } from '../step/space.js';

/** One term of a balance, and the cells that gain by it. */
export interface Item {
  /** Absent for the sources. */
  readonly side?: { readonly axis: number; readonly end: number; readonly name: string };
  readonly region: Region;
  /** The name of the two planes that sum it. The sides of an axis have different cells, and so share theirs. */
  readonly planes: string;
}

/** What is kept for one conserved variable. */
export interface Account {
  readonly variable: number;
  readonly name: string;
  readonly isBalanced: boolean;
  readonly items: readonly Item[];
  /** The plane of what rounding has kept from the cells, if that is made good. */
  readonly owed?: string;
}

function balancedVariables({ equation, measure, scheme }: Problem): readonly number[] {
  const isPossible = !scheme.nonConservative && !scheme.scope?.needs?.includes('spare buffers');
  const isWanted = measure?.balance ?? (equation.shallowWater !== undefined && isPossible);
  if (!isWanted) return [];
  const { densities, vectors } = equation.roles;
  return densities.length > 0 ? densities : range(equation.conserved.length).filter((v) => !vectors.flat().includes(v));
}

/** No mass crosses a wall, and what a periodic grid loses at one side it gains at the other. A leak shows as an error. */
function sideItems({ grid, boundaries, equation }: Space, name: string): Item[] {
  const closed = equation.roles.densities.length > 0 ? ['periodic', 'mirror'] : ['periodic'];
  const { size } = interiorOf(grid);
  return boundaries.flatMap((sides, axis) =>
    sides.flatMap(({ kind }, end) => {
      if (closed.includes(kind)) return [];
      const side = { axis, end, name: `${AXIS_NAMES[axis]}_${end ? 'upper' : 'lower'}` };
      const region = {
        start: offsetOf((other) => (other === axis ? end * (size[axis] - 1) : 0)),
        size: offsetOf((other) => (other === axis ? 1 : size[other])),
      };
      return [{ side, region, planes: `${name} through ${size[axis] > 1 ? AXIS_NAMES[axis] : side.name}` }];
    }),
  );
}

/** For the variables that are balanced, and those that a case's source adds to. Other integrators keep none. */
export function accountsOf(problem: Problem, space: Space): Account[] {
  const { equation, scheme, grid } = problem;
  const balanced = balancedVariables(problem);
  if (scheme.integrator || (balanced.length === 0 && !equation.userSource)) return [];
  const before = fieldIn(stateStorage(space));
  const after = sourceHalves(space, scheme)?.first(before) ?? before;
  return equation.conserved.flatMap((name, variable) => {
    const [old, forced] = [before, after].map(({ values }) => values[variable]);
    const [isBalanced, isForced] = [balanced.includes(variable), forced.node !== old.node];
    const sources = isForced ? [{ region: interiorOf(grid), planes: `${name} from sources` }] : [];
    const items = isBalanced ? [...sources, ...sideItems(space, name)] : [];
    const isRounded = items.length > 0 || (equation.userSource && isForced && termsAdded(old, forced));
    return isBalanced || isRounded
      ? [{ variable, name, isBalanced, items, owed: isRounded ? `${name} owed` : undefined }]
      : [];
  });
}
