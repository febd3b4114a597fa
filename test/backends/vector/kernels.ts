import fc from 'fast-check';
import { expect } from 'vitest';
import { VectorProcessor } from '../../../host/cpu/processor.js';
import { nodeThreading } from '../../../host/node/threads.js';
import { JsProcessor } from '../../../src/backends/javascript/engine.js';
import { formats } from '../../../src/base/precision.js';
import { abs, floor, min, pow, select } from '../../../src/ir/expression/functions.js';
import { operations } from '../../../src/ir/expression/operations.js';
import { STEP_SIZE, STEP_TIME, apply, leaf, parameter, scalar } from '../../../src/ir/expression/scalar.js';
import { createLayout } from '../../../src/ir/fields/layout.js';
import { createKernel, fieldIn, storesOf } from '../../../src/ir/kernel/kernel.js';
import { reachOf, widest } from '../../../src/ir/kernel/reach.js';
import { SPECIAL, samplesFor } from '../math/samples.js';

export const NAMES = Object.keys(operations);
const arityOf = (name) => (name === 'select' ? 3 : Math.max(1, operations[name].evaluate.length));
const input = { components: 2 };
const [a, b] = fieldIn(input).values;
const given = { kind: 'maximum' };

/** Runs one kernel in vectors and on the reference, and compares all that it wrote, with the memory round it. */
async function expectSame({ precision, makeNative }, cells, values, valueAt, reductions = []) {
  const output = { components: values.length };
  const halo = widest([
    [1, 1, 1].slice(0, cells.length).concat(0, 0),
    ...reachOf([...values, ...reductions.map(({ value }) => value)]).values(),
  ]);
  const layout = createLayout({ cells }, halo);
  const stores = storesOf(output, values);
  const kernel = createKernel({ name: 'test', role: 'stencil', region: layout.interior, stores, reductions });
  const plan = { layout, buffers: [2, values.length, 0] };
  const { Array: Floats } = formats[precision];
  const state = Floats.from({ length: 2 * layout.plane }, (_, place) =>
    valueAt(place % layout.plane, place >= layout.plane),
  );
  const data = { state, coefficients: new Floats(0) };
  const phase = {
    buffers: new Map().set(input, 0).set(output, 1),
    reducers: new Map([given, ...reductions.map(({ reducer }) => reducer)].map((reducer, slot) => [reducer, slot])),
  };
  const vector = new VectorProcessor(plan, data, precision, 1, nodeThreading, makeNative);
  await vector.native?.compile(kernel);
  if (makeNative) expect(vector.native.find(kernel)).toBeDefined();
  const [found, expected] = [vector, new JsProcessor(plan, data, precision)].map((processor) => {
    const reducers = Float64Array.of(1.5, ...reductions.map(() => 0));
    processor.buffers[1].fill(7);
    processor.run(kernel, { phase, reducers, changed: new Map(), dt: 0.25, time: 3 });
    const written = [...processor.buffers[1], ...reducers];
    processor.destroy();
    return written;
  });
  const place = found.findIndex((value, index) => !Object.is(value, expected[index]));
  expect(found[place], `value ${place % layout.plane} of plane ${Math.floor(place / layout.plane)}`).toBe(
    expected[place],
  );
}

/** Every pair of special values, and seeded operands of the functions. */
export function checkOperations(target, names: string[]) {
  const results = names.map((name) => apply(name, ...[a, b, a.plus(1)].slice(0, arityOf(name))));
  const others = [select(a.below(b), 0, a), select(a.below(b), b, 0), pow(a, 0.4), pow(a, -4 / 3)];
  const pairs = [
    ...SPECIAL.flatMap((first) => SPECIAL.map((second) => [first, second])),
    ...['exp', 'pow', 'sin'].flatMap((name) => samplesFor(name, target.precision, 301)),
  ];
  const valueAt = (place, isSecond) => pairs[place % pairs.length][Number(isSecond)];
  return expectSame(target, [pairs.length + 1], [...results, ...others], valueAt);
}

/** Random stencils and reductions on ragged grids. */
export function checkStencils(target, longestRow: number, numRuns: number) {
  const offset = fc.tuple(...[0, 1, 2].map(() => fc.constantFrom(0, 0, 0, 0, 1, -1)));
  const operand = fc.tuple(fc.nat(12), offset);
  const name = fc.oneof(fc.constantFrom('add', 'subtract'), fc.constantFrom(...NAMES));
  const program = fc.array(fc.tuple(name, operand, operand, operand), { minLength: 8, maxLength: 30, size: 'max' });
  const size = fc.tuple(...[longestRow, 5, 4].map((max) => fc.integer({ min: 1, max })));
  const property = fc.asyncProperty(program, size, (steps, cells) => {
    const indices = [0, 1, 2].map((axis) => leaf({ kind: 'index', axis }));
    const uniforms = [STEP_SIZE, STEP_TIME, leaf({ kind: 'reducer', reducer: given }), parameter('k', 0.7)];
    const pool = [a, b, a.times(b), ...indices, ...uniforms, scalar(0.1)];
    for (const [name, ...operands] of steps) {
      const values = operands.slice(0, arityOf(name)).map(([age, by]) => pool[age % pool.length].shifted(by));
      pool.unshift(apply(name, ...values));
    }
    const code = select(abs(pool[2]).above(0.5), min(floor(abs(pool[2])), 3), 0);
    const reductions = [
      { reducer: { kind: 'maximum' }, value: abs(pool[0]) },
      { reducer: { kind: 'count' }, value: pool[1].above(0) },
      { reducer: { kind: 'locate' }, value: code, offset: [1, 0, 0] },
    ];
    const valueAt = (place, isSecond) => 3 * Math.sin(place * (isSecond ? 1.7 : 2.3));
    return expectSame(target, cells, pool.slice(0, 6), valueAt, reductions);
  });
  return fc.assert(property, { seed: 1, numRuns, endOnFailure: Boolean(target.makeNative) });
}
