import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { stencilDerivative } from '../../ir/expression/differentiate.js';
import { along, offsetOf, type Storage } from '../../ir/expression/node.js';
import { constantOf, scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { shiftState } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf, type Kernel } from '../../ir/kernel/kernel.js';
import { LONGEST_LINE } from '../../ir/kernel/line.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import type { Ghost } from '../../physics/boundaries/boundary.js';
import { beside, createGhost, indexAt } from '../step/ghost-fill.js';
import type { Recorder } from '../step/recorder.js';
import type { Space } from '../step/space.js';
import { mapBlock, minus, plus, times, transposed, type Block } from './blocks.js';
import { cyclicReduction, packRows, systemFor, unpackRows, type Row, type System } from './cyclic-reduction.js';
import { timeAfter, type GhostRule } from './ghost-rules.js';

/** Linear equations along each line of an axis: (the Jacobian of `operator` at `about`) x = given. */
export interface LineProblem {
  readonly name: string;
  readonly axis: number;
  /** It reads the cell and its two neighbours along the axis. */
  operator(x: Field): Field;
  readonly about: Field;
  readonly given: Field;
  /** The ghost cells of x. It must be linear in the cells inside, but for a constant. */
  readonly ghosts: GhostRule;
  /** No variable acts on another, so each is a scalar system. */
  readonly isScalar?: boolean;
}

export function zerosLike(field: Field): Field {
  return field.map(() => 0);
}

/** The Jacobian of a function of a field, with respect to a change that is the same at the chosen indices. */
function jacobianOf(f: (x: State) => State, about: State, axis: number, isChosen: (index: number) => boolean): Block {
  return transposed(
    about.map((_, column) =>
      stencilDerivative(f, about, (variable, offset) => scalar(Number(variable === column && isChosen(offset[axis])))),
    ),
  );
}

/** The part of a block over all variables that belongs to one of the independent systems. */
function partOf(block: Block, size: number, system: number): Block {
  const own = <Item>(items: readonly Item[]): Item[] => items.slice(system * size, (system + 1) * size);
  return own(block).map((entries) => (entries.length > 1 ? own(entries) : entries));
}

function assembled({ operator, about, given, axis }: LineProblem, size: number): Row[] {
  const f = (x: State): State => operator(new Field(x, CENTRES)).values;
  const blocks = [(index: number) => index < 0, (index: number) => index > 0, () => true]
    .map((isChosen) => jacobianOf(f, about.values, axis, isChosen))
    .concat([transposed([given.values])]);
  return range(given.values.length / size).map((system) => {
    const [below, above, sum, column] = blocks.map((block) => partOf(block, size, system));
    return { below, above, sum, given: column };
  });
}

/**
 * The last rows of a line, with the ghost cell written in terms of the two cells inside. A cell further in counts as
 * the second. Scalar systems cannot follow a boundary that mixes the variables, and leave that part of its change out.
 */
function closed(space: Space, { ghosts, given, axis }: LineProblem, ghost: Ghost, rows: readonly Row[]): Row[] {
  const boundary = space.boundaries[axis][Number(ghost.outward > 0)];
  const [size, zeros] = [rows[0].sum.length, zerosLike(given).values];
  const f = (x: State): State => ghosts(boundary, beside(ghost, x));
  let onAll = jacobianOf(f, zeros, axis, () => true);
  let onSecond = jacobianOf(f, zeros, axis, (index) => indexAt(ghost, index) > 0);
  const mixes = onAll.some((entries, row) =>
    entries.some((entry, column) => row !== column && constantOf(entry) !== 0),
  );
  if (size === 1 && mixes) onAll = onSecond = mapBlock(onAll, () => scalar(0));
  const excess = mapBlock(onAll, (entry, row, column) => entry.minus(Number(row === column)));
  const constant = transposed([f(zeros)]);

  const [outer, inner] = ghost.outward < 0 ? (['below', 'above'] as const) : (['above', 'below'] as const);
  return rows.map((row, system) => {
    const through = (block: Block): Block => times(row[outer], partOf(block, size, system));
    return {
      ...row,
      [outer]: mapBlock(row[outer], () => scalar(0)),
      [inner]: plus(row[inner], through(onSecond)),
      sum: plus(row.sum, through(excess)),
      given: minus(row.given, through(constant)),
    };
  });
}

function closing(space: Space, problem: LineProblem, system: System): Kernel[] {
  const { axis, name } = problem;
  if (space.boundaries[axis][0].kind === 'periodic') return [];
  const { start, size } = interiorOf(space.grid);
  const ends = new Map<number, Row[]>();
  for (const index of [-1, size[axis]]) {
    const ghost = createGhost(space, axis, index, timeAfter(1), () => []);
    const last = indexAt(ghost, 0);
    const rows = ends.get(last) ?? unpackRows(system, shiftState(axis, last, fieldIn(system).values));
    ends.set(last, closed(space, problem, ghost, rows));
  }
  const region = { start, size: offsetOf((other) => (other === axis ? 1 : size[other])) };
  const stores = [...ends].flatMap(([index, rows]) => storesOf(system, packRows(rows), along(axis, index)));
  return [createKernel({ name: `${name}, ends of the lines`, role: 'boundary', region, stores })];
}

/** A kernel's length grows as the cube of this. */
const LARGEST_BLOCK = 12;

function requireLines({ problem: { scheme }, space }: Recorder, axis: number, { size }: System): void {
  if (size > LARGEST_BLOCK) {
    const cause = `${scheme.name} would solve blocks of ${size} unknowns, and the most is ${LARGEST_BLOCK}`;
    const remedy =
      'Use fewer variables, or a form with scalar systems: "spectral-radius" of lerat, or "quasi" of crank-nicolson.';
    throw new CaseError(['scheme'], `${cause}. ${remedy}`);
  }
  if (space.grid.cells[axis] <= LONGEST_LINE) return;
  const cause = `${scheme.name} solves along lines of at most ${LONGEST_LINE} cells`;
  throw new CaseError(['grid', 'cells'], `${cause}. Use fewer along ${AXIS_NAMES[axis]}, or an explicit scheme.`);
}

/** The kernels that put the solution into a storage. */
export function linePasses(recorder: Recorder, problem: LineProblem, solution: Storage): Kernel[] {
  const { space } = recorder;
  const { name, axis, isScalar } = problem;
  const region = interiorOf(space.grid);
  const system = systemFor(solution.components, isScalar ? 1 : solution.components);
  requireLines(recorder, axis, system);
  const stores = storesOf(system, packRows(assembled(problem, system.size)));
  return [
    createKernel({ name, role: 'stencil', region, stores }),
    ...closing(space, problem, system),
    ...cyclicReduction(system, solution, axis, region),
  ];
}

/** The x with `operator(x) = given`, and its ghost cells. The operator must be linear, but for a constant. */
export function solveLines(recorder: Recorder, problem: Omit<LineProblem, 'about'>): Field {
  const { operator, given, ghosts } = problem;
  const storage = { components: given.values.length };
  const [about, x] = [zerosLike(given), fieldIn(storage)];
  const [first, ...rest] = linePasses(recorder, { ...problem, about, given: given.minus(operator(about)) }, storage);
  const defines = { storages: [storage], residual: operator(x).minus(given).values, areChanges: true };
  recorder.add({ ...first, defines }, ...rest, { storage, time: timeAfter(1), rule: ghosts });
  return x;
}
