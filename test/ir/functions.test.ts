import { describe, expect, it } from 'vitest';
import { Simulation } from '../../host/api/simulation.js';
import { referenceBackend } from '../../host/cpu/backends.js';
import { gpuBackend } from '../../host/gpu/backend.js';
import { readProblem } from '../../src/case/problem.js';
import { parseExpression } from '../../src/ir/expression/parse.js';
import { caseFunctions } from '../../src/ir/expression/vocabulary.js';
import { pointwise } from '../../src/ir/fields/field.js';
import { BARE } from '../host/gpu/cases.js';
import { largest } from '../support/compare.js';
import { hostFor } from '../support/run.js';

/** Runs an expression of q inside a kernel, as a scheme of one step. */
async function evaluate(text: string, lower: number, upper: number, where: string) {
  const given = { equation: 'advection', grid: { cells: 257, lower, upper }, initial: { q: 'x' }, time: { steps: 1 } };
  const problem = readProblem({ ...BARE, ...given });
  const step = ({ u, direct }) => direct(pointwise([u], ([q]) => [parseExpression(text, { q }, [])]));
  const backend = where === 'gpu' ? gpuBackend(await hostFor('gpu')) : referenceBackend(where, Infinity);
  const simulation = await Simulation.start(
    { ...problem, scheme: { ...problem.scheme, step } },
    { ...backend, close: () => undefined },
  );
  try {
    const inputs = (await simulation.read('q')).data;
    await simulation.step();
    return { inputs, outputs: (await simulation.read('q')).data };
  } finally {
    simulation.destroy();
  }
}

const unary = (names: string, lower: number, upper: number) =>
  names.split(' ').map((name) => [`${name}(q)`, lower, upper, Math[name]]);

const CALLS = [
  ...unary('abs sign floor ceil round sin cos atan sinh cosh exp', -7, 7),
  ...unary('sqrt log log2 log10', 0, 50),
  ...unary('asin acos tan', -1, 1),
  ...unary('tanh', -3, 100),
  ['atan2(q*q - 2, q)', -3, 3, (q) => Math.atan2(q * q - 2, q)],
  ['pow(q, 1.4)', 0, 9, (q) => q ** 1.4],
  ['q^floor(q + 5)', -3, 3, (q) => q ** Math.floor(q + 5)],
  ['mod(q, 2)', -7, 7, (q) => ((q % 2) + 2) % 2],
  ['clamp(q, -1, 2)', -3, 3, (q) => Math.min(Math.max(q, -1), 2)],
  ['min(q, 1, -2*q)', -3, 3, (q) => Math.min(q, 1, -2 * q)],
  ['max(q, 1, -2*q)', -3, 3, (q) => Math.max(q, 1, -2 * q)],
  ['hypot(q, 1, 2*q)', -3, 3, (q) => Math.hypot(q, 1, 2 * q)],
  ['q <= -1 || !(q < 2) && q != 0 ? 1/q : q == 0', -3, 3, (q) => (q <= -1 || q >= 2 ? 1 / q : Number(q === 0))],
];

it('the table of calls has every function', () => {
  expect([...caseFunctions.keys()].filter((name) => !CALLS.some(([text]) => text.startsWith(`${name}(`)))).toEqual([]);
});

describe.each([
  ['gpu', 2e-6],
  ['f64', 1e-14],
])('in a kernel on %s', (where, bound) => {
  it.each(CALLS)(`%s is within ${bound} of Math`, async (text, lower, upper, exact) => {
    const { inputs, outputs } = await evaluate(text, lower, upper, where);
    const errors = Array.from(
      inputs,
      (q, cell) => Math.abs(outputs[cell] - exact(q)) / Math.max(1, Math.abs(exact(q))),
    );
    expect(largest(errors)).toBeLessThan(bound);
  });

  it.each(['sqrt(q)', 'log(q)', 'q^1.5', 'asin(2*q)', 'acos(2*q)', 'tanh(sqrt(q))', 'sqrt(q)^1.5'])(
    '%s outside its domain fails the run',
    async (text) => {
      expect(await evaluate(text, -1, 0.9, where).then(() => 'ran', String)).toMatch(/q is no longer finite/);
    },
  );
});
