import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { nodeThreading } from '../../../host/node/threads.js';
import { WasmProcessor } from '../../../host/cpu/processor.js';
import { abs, floor, min, select } from '../../../src/ir/expression/functions.js';
import { operations } from '../../../src/ir/expression/operations.js';
import { STEP_SIZE, STEP_TIME, apply, leaf, parameter, scalar } from '../../../src/ir/expression/scalar.js';
import { createLayout } from '../../../src/ir/fields/layout.js';
import { createKernel, fieldIn, storesOf } from '../../../src/ir/kernel/kernel.js';
import { reachOf, widest } from '../../../src/ir/kernel/reach.js';
import { formats } from '../../../src/base/precision.js';
import { JsProcessor } from '../../../src/backends/javascript/engine.js';

const NAMES = Object.keys(operations);
const arityOf = (name) => (name === 'select' ? 3 : Math.max(1, operations[name].evaluate.length));
const input = { components: 2 };
const [a, b] = fieldIn(input).values;
const given = { kind: 'maximum' };

/** Runs one kernel on both back ends, and returns all that it wrote, with the memory round it. */
function runBoth(precision, cells, values, valueAt, reductions = []) {
  const output = { components: values.length };
  const halo = widest([[1, 1, 1], ...reachOf([...values, ...reductions.map(({ value }) => value)]).values()]);
  const layout = createLayout({ cells }, halo);
  const stores = storesOf(output, values);
  const kernel = createKernel({ name: 'test', role: 'stencil', region: layout.interior, stores, reductions });
  const plan = { layout, buffers: [2, values.length, 0] };
  const { Array: Floats } = formats[precision];
  const state = Floats.from({ length: 2 * layout.plane }, (_, place) =>
    valueAt(place % layout.plane, place >= layout.plane, layout),
  );
  const data = { state, coefficients: new Floats(0) };
  const phase = {
    buffers: new Map().set(input, 0).set(output, 1),
    reducers: new Map([given, ...reductions.map(({ reducer }) => reducer)].map((reducer, slot) => [reducer, slot])),
  };
  return [new WasmProcessor(plan, data, precision, 1, nodeThreading), new JsProcessor(plan, data, precision)].map(
    (processor) => {
      const reducers = Float64Array.of(1.5, ...reductions.map(() => 0));
      processor.buffers[1].fill(7);
      processor.run(kernel, { phase, reducers, changed: new Map(), dt: 0.25, time: 3 });
      return { stored: Array.from(processor.buffers[1]), reducers: Array.from(reducers) };
    },
  );
}

describe.each(['f32', 'f64'])('WebAssembly in %s has the bits of the reference', (precision) => {
  const SPECIAL = [0, -0, 1, -1, 0.3, -2.5, 7, 1e-42, -1e30, Infinity, -Infinity, NaN];

  it.each(NAMES)('for %s, on every pair of special values', (name) => {
    const operands = [a, b, a.plus(1)].slice(0, arityOf(name));
    const values = [apply(name, ...operands), select(a.below(b), 0, a), select(a.below(b), b, 0)];
    const count = SPECIAL.length;
    const valueAt = (place, isSecond) => SPECIAL[(isSecond ? Math.floor(place / count) : place) % count];
    const [wasm, reference] = runBoth(precision, [count ** 2 + 1], values, valueAt);
    expect(wasm).toEqual(reference);
  });

  it('for random stencils and reductions on ragged grids', () => {
    const offset = fc.tuple(...[0, 1, 2].map(() => fc.constantFrom(0, 0, 0, 0, 1, -1)));
    const operand = fc.tuple(fc.nat(12), offset);
    const name = fc.oneof(fc.constantFrom('add', 'subtract'), fc.constantFrom(...NAMES));
    const program = fc.array(fc.tuple(name, operand, operand, operand), { minLength: 8, maxLength: 30, size: 'max' });
    const size = fc.tuple(...[13, 5, 4].map((max) => fc.integer({ min: 1, max })));
    const property = fc.property(program, size, (steps, cells) => {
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
      const [wasm, reference] = runBoth(precision, cells, pool.slice(0, 6), valueAt, reductions);
      expect(wasm).toEqual(reference);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});
