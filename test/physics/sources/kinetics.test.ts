import { describe, expect, it } from 'vitest';
import { readProblem } from '../../../src/case/problem.js';
import { lower } from '../../../src/compile/passes.js';
import { createSpace } from '../../../src/compile/space.js';
import { nodesUnder } from '../../../src/ir/expression/node.js';
import { STEP_TIME } from '../../../src/ir/expression/scalar.js';
import { CENTRES } from '../../../src/ir/fields/field.js';
import { rootsOf } from '../../../src/ir/kernel/kernel.js';
import { costOf } from '../../../src/ir/plan/cost.js';
import { kineticsOf } from '../../../src/physics/sources/kinetics.js';
import { planOf } from '../../support/plan.js';

const gasWith = (source, cells = [8]) =>
  readProblem({
    equation: { name: 'euler', tracers: ['a', 'b'], source },
    grid: { cells },
    initial: { rho: 1, p: 1 },
    time: { end: 1 },
  });

function kineticsFor(source) {
  const problem = gasWith(source);
  return kineticsOf(problem.equation.userSource, createSpace(problem).pointAt(CENTRES, STEP_TIME));
}

describe('the reactions of a source', () => {
  const yieldsOf = (source) => kineticsFor(source).reactions.map(({ yields }) => yields);

  it('are found however the formulas are arranged', () => {
    const source = {
      E: 'p > 2 ? 8 * 5 * rho * a : 0',
      rho_a: 'p > 2 ? -a * rho * 5 : 0',
      rho_b: '5 * (p > 2 ? rho * a : 0)',
    };
    expect(yieldsOf(source)).toEqual([[0, 0, 1, -0.125, 0.125]]);
    expect(yieldsOf({ E: 'a - b', rho_a: 'b^2', rho_b: '2 * (b * (b + 1) - a)' })).toEqual([
      [0, 0, 1, 0, -2],
      [0, 0, 0, 1, 2],
    ]);
  });

  it.each(['x * a', 'p > 1e9 ? 0 : a', '1.000001 * a + b - b^2', 'abs(a)', '1 / a'])('keep a apart from %s', (rate) => {
    expect(yieldsOf({ rho_a: 'a', rho_b: rate })).toHaveLength(2);
  });

  it('show which feed back', () => {
    expect(kineticsFor({ rho_a: '-a', rho_b: 'a^2' })).toMatchObject({ looped: [0], pairs: [], isLinear: true });
    expect(kineticsFor({ rho_a: 'b', rho_b: 'sign(a)' })).toMatchObject({ pairs: [[1, 0]], isLinear: false });
  });
});

it('compiles a mechanism whose substeps are far longer than a formula may be', () => {
  const tracers = ['a', 'b', 'c', 'd', 'e2', 'f'];
  const burning = (name: string): string => `rho * ${name}^2 * exp(-5 * rho / p)`;
  const rates = tracers.map((name, place) => [`rho_${name}`, `${burning(tracers.at(place - 1))} - ${burning(name)}`]);
  const equation = { name: 'euler', tracers, source: { ...Object.fromEntries(rates), E: burning('a') } };
  const { kernels } = planOf({ equation, grid: { cells: [8] }, initial: { rho: 1, p: 1 }, time: { end: 1 } }).phases[0];
  const substeps = kernels.find(({ name }) => name.endsWith('substeps'));
  expect(nodesUnder(rootsOf(substeps)).length).toBeGreaterThan(2500);
});

describe('against the midpoint rule alone', () => {
  function costsOf(source) {
    const problem = gasWith(source, [8, 8]);
    return [problem, { ...problem, equation: { ...problem.equation, userSource: undefined } }].map((each) => {
      // Without the planes that make good a light source's rounding, which are a cost of their own.
      const plan = lower(each, { ...createSpace(each), carried: [] });
      const { dispatches, bytesPerCell } = costOf(plan);
      const { kernels } = plan.phases[0];
      const nodes = kernels.flatMap((kernel) => (kernel.role === 'stencil' ? nodesUnder(rootsOf(kernel)) : []));
      const operations = nodes.filter(({ kind, varies }) => kind === 'operation' && varies).length;
      return { traffic: [dispatches, bytesPerCell], operations, kernels: kernels.length };
    });
  }

  it.each([{ E: 'sin(x + t)' }, { rho_u: '-rho * x', E: '-rho_u * x' }])('%o costs nothing more', (source) => {
    const [checked, plain] = costsOf(source);
    expect(checked).toEqual(plain);
  });

  it('a mild reaction moves no more memory, and its check adds under a tenth to the operations', () => {
    const [checked, plain] = costsOf({ rho_a: '-rho * a * exp(-9 * rho / p)', E: '7 * rho * a * exp(-9 * rho / p)' });
    expect(checked.traffic).toEqual(plain.traffic);
    expect(checked.operations / plain.operations).toBeLessThan(1.1);
  });
});
