import { describe, expect, it } from 'vitest';
import { select } from '../../../src/ir/expression/functions.js';
import { argument } from '../../../src/ir/kernel/kernel.js';
import { itemAlong, lineKernels, loadAt, storesAt } from '../../../src/ir/kernel/line.js';
import { couplesLines, planOf } from '../../support/plan.js';
import { cellsOf, runPasses } from './passes.js';

describe.each(['f64', 'wasm', 'wasm-f64', 'gpu'] as const)('line kernels on %s', (where) => {
  it.each([0, 1, 2])('load and store at computed indices along axis %i', async (axis) => {
    const size = [7, 6, 5];
    const n = size[axis];
    const given = (cell) => [cell[0] + 10 * cell[1] + 100 * cell[2]];
    const result = await runPasses(size, where, given, 1, (input, region) => {
      const output = { components: 1 };
      const item = itemAlong(axis).plus(argument('first'));
      const [value] = loadAt(input, item);
      const stores = storesAt(output, item.negated().plus(n - 1), [select(item.below(2), value.negated(), value)]);
      const reverse = lineKernels('reverse', axis, region, stores);
      return { output, passes: [reverse(3, { first: 0 }), reverse(n - 3, { first: 3 })] };
    });
    const expected = cellsOf(size).map((cell) => {
      const from = n - 1 - cell[axis];
      return [given(cell.with(axis, from))[0] * (from < 2 ? -1 : 1) + 0];
    });
    expect(result.map(([value]) => [value + 0])).toEqual(expected);
  });
});

it('finds no coupled lines in an explicit scheme', () => {
  const plan = planOf({ equation: 'burgers', grid: { cells: [8] }, initial: { u: 'x' }, time: { steps: 1 } });
  expect(couplesLines(plan)).toBe(false);
});
