import { CaseError, quote } from '../../base/errors.js';
import { product, range } from '../../base/lists.js';
import type { NodeGrid } from '../../mesh/formulas/file-contents.js';
import { viewOf } from './bytes.js';
import { MOST_VALUES } from './read-npy.js';
import { Numbers, decodeText, isNumber, lineError, linesOf } from './text.js';

/** One block as a file has it: x for all nodes, then y, then z if it has three axes. */
interface Block {
  readonly counts: readonly number[];
  /** Whether a flag for each node follows, which is 0 where it is cut out. */
  readonly isBlanked: boolean;
  coordinate(axis: number, node: number): number;
  flag(node: number): number;
}

/** The format does not say which of these a file is. Only its length does. */
const LAYOUTS = [true, false].flatMap((hasBlockCount) =>
  [2, 3].flatMap((axes) => [false, true].map((isBlanked) => ({ hasBlockCount, axes, isBlanked }))),
);

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 1;
}

function severalBlocks(count: number): CaseError {
  return new CaseError([], `it has ${count} blocks. Export the grid as one.`);
}

/** Whether whole numbers, read in turn, are a count of blocks and their sizes, and `fits` their nodes. */
function isMultiblock(
  at: (place: number) => number,
  most: number,
  fits: (used: number, values: number, nodes: number) => boolean,
): boolean {
  const blocks = at(0);
  if (!isCount(blocks) || blocks < 2 || 1 + 2 * blocks > most) return false;
  return [2, 3].some((axes) => {
    const sizes = range(blocks).map((block) => range(axes).map((axis) => at(1 + block * axes + axis)));
    const nodes = sizes.reduce((sum, counts) => sum + product(counts), 0);
    return sizes.flat().every(isCount) && fits(1 + blocks * axes, axes * nodes, nodes);
  });
}

function numbersOf(bytes: Uint8Array): Float64Array {
  const numbers = new Numbers();
  let count = 0;
  for (const { number, text } of linesOf(decodeText(bytes))) {
    if (/^\s*[#!%]/.test(text)) continue;
    // A comma parts values, as in Fortran, where "3*0.5" is three of them.
    for (const [word] of text.matchAll(/[^\s,"]+/g)) {
      const [, repeats = '1', value] = /^(?:(\d+)\*)?(.*)$/s.exec(word) as RegExpExecArray;
      if (count === 0 && !isNumber(value)) {
        throw lineError(
          number,
          `a Plot3D grid starts with its counts, not with ${quote(word)}. Remove what is before them.`,
        );
      }
      if ((count += Number(repeats)) > MOST_VALUES / 2) throw lineError(number, 'too many values. Coarsen the grid.');
      const parsed = numbers.require(value, number);
      for (let left = Number(repeats); left > 0; left--) numbers.push(parsed);
    }
  }
  return numbers.finish();
}

function textBlock(bytes: Uint8Array): Block {
  const values = numbersOf(bytes);
  for (const { hasBlockCount, axes, isBlanked } of LAYOUTS) {
    const start = Number(hasBlockCount) + axes;
    const counts = [...values.subarray(start - axes, start)];
    const nodes = product(counts);
    if ((hasBlockCount && values[0] !== 1) || !counts.every(isCount)) continue;
    if (values.length !== start + (axes + Number(isBlanked)) * nodes) continue;
    const coordinate = (axis: number, node: number): number => values[start + axis * nodes + node];
    return { counts, isBlanked, coordinate, flag: (node) => coordinate(axes, node) };
  }
  const fits = (used: number, coordinates: number, nodes: number): boolean =>
    [0, nodes].includes(values.length - used - coordinates);
  if (isMultiblock((place) => values[place], values.length, fits)) throw severalBlocks(values[0]);
  const cause = `its ${values.length} numbers do not fit the counts that it starts with (${[...values.subarray(0, 4)].join(', ')})`;
  throw new CaseError([], `${cause}. Get the whole file, and give the grid, not the solution.`);
}

function binaryBlock(bytes: Uint8Array): Block {
  const view = viewOf(bytes);
  // Fortran puts the length of each record before and after it.
  for (const [isLittle, marker] of [true, false].flatMap((end) => [4, 0].map((length) => [end, length] as const))) {
    const integerAt = (byte: number): number => (byte + 4 <= bytes.length ? view.getInt32(byte, isLittle) : NaN);
    for (const { hasBlockCount, axes, isBlanked } of LAYOUTS) {
      const head = (hasBlockCount ? 4 + 2 * marker : 0) + marker;
      const counts = range(axes).map((axis) => integerAt(head + 4 * axis));
      const [nodes, start] = [product(counts), head + 4 * axes + 2 * marker];
      const width = ((bytes.length - start - marker) / nodes - (isBlanked ? 4 : 0)) / axes;
      if ((hasBlockCount && integerAt(marker) !== 1) || (marker > 0 && integerAt(head - marker) !== 4 * axes)) continue;
      if (!counts.every(isCount) || (width !== 4 && width !== 8)) continue;
      const get = width === 4 ? 'getFloat32' : 'getFloat64';
      return {
        counts,
        isBlanked,
        coordinate: (axis, node) => view[get](start + width * (axis * nodes + node), isLittle),
        flag: (node) => integerAt(start + width * axes * nodes + 4 * node),
      };
    }
    const blocks = integerAt(marker);
    const at = (place: number): number => integerAt(place === 0 ? marker : 3 * marker + 4 * place);
    const fits = (used: number, values: number, nodes: number): boolean =>
      [4, 8].some((width) =>
        [0, 4 * nodes].includes(bytes.length - 4 * used - 2 * marker * (2 + blocks) - width * values),
      );
    if (isMultiblock(at, Math.min(bytes.length / 4, 2 ** 20), fits)) throw severalBlocks(blocks);
  }
  const cause = `its ${bytes.length} bytes fit no layout of a Plot3D grid`;
  throw new CaseError([], `${cause}. Get the whole file, and give the grid, not the solution.`);
}

/** Counts have high bytes of zero, side by side. No text has, not even UTF-16. */
function isBinary(bytes: Uint8Array): boolean {
  return bytes.subarray(0, 4).some((byte, place) => byte === 0 && place < 3 && bytes[place + 1] === 0);
}

/** A plane grid of one block, as text or binary. One that is stored with three axes must be one node thick, and flat. */
export function readPlot3d(bytes: Uint8Array): NodeGrid {
  const block = isBinary(bytes) ? binaryBlock(bytes) : textBlock(bytes);
  const counts = block.counts.filter((count) => count > 1);
  if (counts.length !== 2) {
    const remedy = 'Export one plane of it, with at least two nodes each way.';
    throw new CaseError([], `it has ${block.counts.join(' x ')} nodes, and a mapped grid is 2D. ${remedy}`);
  }
  const all = block.counts.map((_, axis) =>
    new Float64Array(product(counts)).map((_, node) => block.coordinate(axis, node)),
  );
  if (!all.every((values) => values.every(Number.isFinite))) {
    throw new CaseError([], 'a coordinate is not finite. Export it again.');
  }
  if (block.isBlanked && all[0].some((_, node) => block.flag(node) === 0)) {
    throw new CaseError([], 'it has blanked nodes. Export a grid without holes, and give those as bodies.');
  }
  if (all.length === 2) return { counts, nodes: all };
  const spans = all.map((values) => values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b)));
  const flat = spans.findLastIndex((span) => span <= 1e-6 * Math.max(...spans));
  if (flat < 0) throw new CaseError([], 'its nodes lie in no plane of two axes. Turn the grid into that of x and y.');
  return { counts, nodes: all.toSpliced(flat, 1) };
}
