import { CaseError, brief, suggest, type Path } from '../base/errors.js';
import { product } from '../base/lists.js';
import { expression, listOf, read } from '../base/schema.js';
import { number } from '../ir/expression/numbers.js';
import { parameter, scalar } from '../ir/expression/scalar.js';
import { tabulate } from '../ir/interpreter/tabulate.js';
import type { NodeGrid } from '../mesh/formulas/file-contents.js';
import type { FormulaReader, Source } from '../mesh/formulas/formula.js';
import { AXIS_NAMES, describePosition, type Grid } from '../mesh/grid/grid.js';
import { PATTERNS } from '../mesh/grid/patterns.js';
import { perAxis } from '../mesh/grid/per-axis.js';
import { cellPosition, cornersOf, edgesOf, nodesOf, signedArea } from '../mesh/grid/positions.js';

/** These are worked out before a back end can say how much fits. */
const MOST_NODES = 2 ** 25;
const SMALLEST = 1e-30;

function requireFewNodes(count: number): void {
  if (count <= MOST_NODES) return;
  throw new CaseError(['grid', 'cells'], `such a grid has at most ${MOST_NODES} nodes to place. Use fewer cells.`);
}

/** An expression at points whose coordinates are given along some axes. It may use no other. */
function valuesAt(
  source: Source,
  columns: ReadonlyMap<number, Float64Array>,
  { cells }: Grid,
  formula: FormulaReader,
  path: Path,
): Float64Array {
  const given = formula(source, path);
  if (given.variesInTime) throw new CaseError(path, 'a grid cannot move. Remove t from it.');
  const axes = [...columns.keys()];
  const [values] = tabulate([...columns.values()], (known) => [
    given.at({
      position: cells.map((_, axis) => known[axes.indexOf(axis)] ?? parameter('unknown', NaN)),
      time: scalar(0),
    }),
  ]);
  const bad = values.findIndex((value) => !(Math.abs(value) < 1 / SMALLEST));
  if (bad < 0) return values;
  const where = [...columns].map(([axis, column]) => `${AXIS_NAMES[axis]} = ${brief(column[bad])}`).join(', ');
  const names = axes.map((axis) => AXIS_NAMES[axis]).join(' and ');
  const remedy = `Make it a finite function of ${names} alone.`;
  throw new CaseError(path, `the value is ${brief(values[bad])} at ${where}. ${remedy}`);
}

function requireIncreasing(edges: Float64Array, path: Path): Float64Array {
  const bad = edges.findIndex((edge, face) => face > 0 && !(edge - edges[face - 1] >= SMALLEST));
  if (bad < 0 && (edges.at(-1) as number) - edges[0] <= 1 / SMALLEST) return edges;
  if (bad < 0) throw new CaseError(path, 'this extent does not fit 32-bit floats. Use other units.');
  const cause = `edge ${bad} is at ${brief(edges[bad])}, and the one before it at ${brief(edges[bad - 1])}`;
  throw new CaseError(path, `${cause}. Make them increase.`);
}

function patternEdges(name: string, cells: number, path: Path): Float64Array {
  const pattern = PATTERNS.get(name);
  if (!pattern) throw new CaseError(path, `unknown pattern. ${suggest(name, [...PATTERNS.keys()])}`);
  if (!pattern.fits(cells)) {
    throw new CaseError(path, `a ${name} grid cannot have ${cells} cells. Make their number ${pattern.counts}.`);
  }
  const edges = new Float64Array(cells + 1);
  pattern.widths(cells).forEach((width, cell) => (edges[cell + 1] = edges[cell] + width));
  return edges;
}

function stretchedEdges(source: Source, box: Grid, axis: number, formula: FormulaReader, path: Path): Float64Array {
  requireFewNodes(box.cells[axis]);
  const isName = typeof source === 'string' && /^[a-z]{3,}(-[a-z]{3,})*$/i.test(source);
  const raw = isName
    ? patternEdges(source, box.cells[axis], path)
    : requireIncreasing(valuesAt(source, new Map([[axis, edgesOf(box, axis)]]), box, formula, path), path);
  const shares = raw.map((edge) => (edge - raw[0]) / ((raw.at(-1) as number) - raw[0]));
  return requireIncreasing(
    shares.map((share) => (1 - share) * box.lower[axis] + share * box.upper[axis]),
    path,
  );
}

function listedEdges(value: unknown, cells: number, path: Path): Float64Array {
  const edges = Float64Array.from(read(listOf(number()), value, path));
  if (edges.length === cells + 1) return requireIncreasing(edges, path);
  throw new CaseError(path, `${edges.length} entries. Give one more than the axis has cells, ${cells + 1} in all.`);
}

/** The box with its faces moved along their axes, by `stretch` or by `edges`. */
export function withEdges(
  box: Grid,
  given: { stretch?: unknown; edges?: unknown; lower?: number[]; upper?: number[] },
  formula: FormulaReader,
): Grid {
  const [stretches, lists] = (['stretch', 'edges'] as const).map((key) =>
    perAxis(given[key], box.cells.length, ['grid', key], (value, path) => ({ value, path })),
  );
  if ([...stretches, ...lists].every(({ value }) => value === undefined)) return box;
  const edges = box.cells.map((cells, axis) => {
    const [stretch, list] = [stretches[axis], lists[axis]];
    requireFewNodes(cells);
    if (stretch.value === undefined) {
      return list.value === undefined ? edgesOf(box, axis) : listedEdges(list.value, cells, list.path);
    }
    if (list.value !== undefined) throw new CaseError(list.path, '"stretch" is given too. Keep one of the two.');
    return stretchedEdges(read(expression, stretch.value, stretch.path), box, axis, formula, stretch.path);
  });
  const ends = { lower: edges.map((each) => each[0]), upper: edges.map((each) => each.at(-1) as number) };
  for (const key of ['lower', 'upper'] as const) {
    const axis = lists.findIndex(
      ({ value }, a) => value !== undefined && (given[key] ?? ends[key])[a] !== ends[key][a],
    );
    if (axis >= 0) throw new CaseError(['grid', key, axis], `the edges end at ${ends[key][axis]}. Give that value.`);
  }
  return { ...box, ...ends, edges };
}

/** Every cell must be convex and turn the same way, or its faces have no outside. */
function requireUnfolded(grid: Grid, [xs, ys]: readonly Float64Array[], remedy: string): void {
  let way = 0;
  for (let j = 0; j < grid.cells[1]; j++) {
    for (let i = 0; i < grid.cells[0]; i++) {
      const [x, y] = [cornersOf(grid, xs, [i, j]), cornersOf(grid, ys, [i, j])];
      const area = signedArea(x, y);
      way ||= Math.sign(area);
      const isSound = [0, 1, 2, 3].every((a) => {
        const [b, c] = [(a + 1) % 4, (a + 2) % 4];
        return ((x[b] - x[a]) * (y[c] - y[b]) - (y[b] - y[a]) * (x[c] - x[b])) / area > 1e-9;
      });
      if (isSound && area * way >= SMALLEST && area * way <= 1 / SMALLEST) continue;
      const cell = `cell ${i}, ${j}, at ${describePosition(cellPosition(grid, [i, j]))},`;
      if (isSound && area * way > 0) {
        throw new CaseError(['grid', 'map'], `the area of ${cell} does not fit 32-bit floats. Use other units.`);
      }
      throw new CaseError(['grid', 'map'], `${cell} is folded, dented or collapsed. ${remedy}`);
    }
  }
}

function onNodes(cells: readonly number[], nodes: Float64Array[], remedy: string): Grid {
  const [lower, upper] = [Math.min, Math.max].map((pick) => nodes.map((each) => each.reduce((a, b) => pick(a, b))));
  const grid = { cells, lower, upper, nodes };
  requireUnfolded(grid, nodes, remedy);
  return grid;
}

/** The grid with each node moved to where the map sends it. */
export function withMap(box: Grid, sources: readonly Source[], formula: FormulaReader): Grid {
  const { cells } = box;
  requireFewNodes(product(cells.map((each) => each + 1)));
  const columns = new Map(nodesOf(box).entries());
  const nodes = sources.map((source, axis) =>
    valuesAt(source, columns, box, formula, ['grid', 'map', AXIS_NAMES[axis]]),
  );
  return onNodes(cells, nodes, 'Choose a map whose Jacobian is nowhere zero, or use more cells.');
}

/** The grid of a Plot3D file. With fewer cells than it has, every second, third, ... line is kept. */
export function fromFile({ counts, nodes }: NodeGrid, cells: readonly number[], scale = 1): Grid {
  requireFewNodes(product(counts));
  const own = counts.map((count) => count - 1);
  const [across, up] = own.map((count, axis) => count / cells[axis]);
  if (cells.length !== 2 || !Number.isInteger(across) || !Number.isInteger(up)) {
    const cause = `the file has ${counts.join(' x ')} nodes, and so ${own.join(' x ')} cells`;
    throw new CaseError(['grid', 'cells'], `${cause}. Leave this key out, or give counts that divide those.`);
  }
  const row = cells[0] + 1;
  const placeOf = (node: number): number => (node % row) * across + Math.floor(node / row) * up * counts[0];
  const kept = nodes.map((values) =>
    new Float64Array(row * (cells[1] + 1)).map((_, node) => scale * values[placeOf(node)]),
  );
  return onNodes(cells, kept, 'Smooth the grid there, so that every cell is a convex quadrilateral.');
}

/** A line of cells as a duct. */
export function withArea(line: Grid, source: Source, formula: FormulaReader): Grid {
  requireFewNodes(line.cells[0]);
  const [edges, path] = [edgesOf(line, 0), ['grid', 'area']];
  const area = valuesAt(source, new Map([[0, edges]]), line, formula, path);
  // It may close at an end, as at the centre of a sphere.
  const isEnd = (face: number): boolean => line.cells[0] > 1 && face % line.cells[0] === 0;
  const bad = area.findIndex((value, face) => (isEnd(face) ? value < 0 : value <= 0));
  if (bad < 0) return { ...line, area };
  throw new CaseError(path, `the value is ${brief(area[bad])} at x = ${brief(edges[bad])}. Make it positive.`);
}
