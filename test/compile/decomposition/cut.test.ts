import { describe, expect, it } from 'vitest';
import { readProblem } from '../../../src/case/problem.js';
import { cutOf, cutPlan } from '../../../src/compile/decomposition/cut.js';
import { computeInitialData } from '../../../src/compile/initial-data.js';
import { lower } from '../../../src/compile/passes.js';
import { createSpace } from '../../../src/compile/space.js';
import { layoutOf, placeOfRow, splitRows } from '../../../src/ir/plan/rows.js';

function planned(caseObject) {
  const problem = readProblem(caseObject);
  const space = createSpace(problem);
  const plan = lower(problem, space);
  return { problem, space, plan, cut: cutOf(plan, space) };
}

const lake = {
  equation: { name: 'shallow-water', bed: '0.1 * sin(3 * x + 5 * y)' },
  grid: { cells: [6, 17], stretch: { y: 'y + 0.2 * y * (1 - y)' } },
  initial: { h: '1 + x * y', u: 'y' },
  time: { end: 1 },
};

describe('a range of rows', () => {
  it.each([
    [{ x: 'wall', y: 'periodic' }],
    [{ x: 'periodic', y: ['wall', { type: 'inflow', h: '1 + y' }] }],
    [{ x: 'wall', y: 'outflow' }],
  ])('has the initial data of the whole, with %j', (boundaries) => {
    const { problem, space, plan, cut } = planned({ ...lake, boundaries });
    const whole = computeInitialData(problem, space, plan.layout, 'f64');
    for (const rows of splitRows({ first: 0, count: 17 }, 3)) {
      const layout = layoutOf(cut, rows);
      const part = computeInitialData(problem, space, layout, 'f64', undefined, cut);
      for (const [name, margin] of [
        ['state', 0],
        ['coefficients', cut.depth],
      ] as const) {
        const rowsIn = (array, held, component) => {
          const start = component * held.plane + placeOfRow(cut, held, rows.first - margin);
          return array.slice(start, start + (rows.count + 2 * margin) * held.strides[1]);
        };
        for (let component = 0; component < part[name].length / layout.plane; component++) {
          expect(rowsIn(part[name], layout, component)).toEqual(rowsIn(whole[name], plan.layout, component));
        }
      }
    }
  });
});

describe('the stages of a step', () => {
  const gas = { equation: 'euler', grid: { cells: [8, 30] }, initial: { rho: 1, p: 1 }, time: { end: 1 } };
  const meetingsOf = (caseObject) => {
    const { plan, cut } = planned(caseObject);
    const { split } = cutPlan(plan, cut, splitRows({ first: 0, count: 30 }, 3));
    return split.stages
      .get(plan.phases[0])
      .flatMap((stage) => (stage.kind === 'kernel' || stage.isRepair ? [] : stage.kind));
  };

  it('meet once for each stored state and each maximum', () => {
    expect(meetingsOf({ ...gas, scheme: 'rotated-richtmyer' })).toEqual(['exchange', 'reduce']);
    const filtered = meetingsOf({ ...gas, scheme: 'rotated-richtmyer', dissipation: 'switched-shuman' });
    expect(filtered).toEqual(['exchange', 'reduce', 'exchange', 'reduce']);
  });
});
