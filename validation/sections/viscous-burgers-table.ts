import type { Simulation } from '../../host/api/simulation.js';
import { range } from '../../src/base/lists.js';
import type { Case } from '../../src/case/case.js';
import { NORM_NAMES, errorNorms, type ErrorNorms } from '../../src/post/exact/error-norms.js';
import type { ExactSolution } from '../../src/post/exact/solution.js';
import { atMost, near, type Row, type Section } from '../section.js';

const scheme = 'watanabe-flood';

/** One period of a sine, with the paper's nodes as the cell centres. The solution is Cole's and Hopf's series. */
export function decayingSine(viscosity: number, width: number, time: Case['time']): Case {
  const angles = range(64).map((node) => (2 * Math.PI * node) / 64);
  const bessel = (n: number): number =>
    angles.reduce((sum, angle) => sum + Math.exp(Math.cos(angle) / (2 * Math.PI * viscosity)) * Math.cos(n * angle), 0);
  const series = (term: (n: number) => string): string =>
    range(20)
      .map((place) => place + 1)
      .map((n) => `${2 * bessel(n)} * exp(${-viscosity * (n * Math.PI) ** 2} * t) * ${term(n)}`)
      .join(' + ');
  const [slope, phi] = [series((n) => `${n} * sin(${n} * pi * x)`), series((n) => `cos(${n} * pi * x)`)];
  return {
    equation: { name: 'burgers', viscosity },
    grid: { cells: [Math.round(2 / width)], lower: [width / 2], upper: [2 + width / 2] },
    boundaries: 'periodic',
    initial: { u: 'sin(pi * x)' },
    exact: { u: `${2 * Math.PI * viscosity} * (${slope}) / (${bessel(0)} + ${phi})` },
    scheme,
    time,
  };
}

/** The midpoint rule for erfc's integral over exp(-s^2) / (s^2 + z^2), with the term of its pole. It is good to 1e-8. */
function erfc(z: string): string {
  const step = 0.7;
  const terms = range(7).map((node) => {
    const square = (step * (node + 0.5)) ** 2;
    return `${Math.exp(-square)} / (${z}^2 + ${square})`;
  });
  return `${(2 * step) / Math.PI} * ${z} * exp(-${z}^2) * (${terms.join(' + ')}) + 2 / (1 + exp(${(2 * Math.PI) / step} * ${z}))`;
}

/** A jump from 1 to 0 that has spread for a time of 0.05, seen from the frame that moves with it. */
function spreadingStep(width: number): Case {
  const u = '1 / (1 + exp(5 * x) * ahead / behind) - 0.5';
  return {
    equation: { name: 'burgers', viscosity: 0.1 },
    grid: { cells: [Math.round(2 / width) - 1], lower: [width / 2 - 1], upper: [1 - width / 2] },
    define: {
      age: 't + 0.05',
      a: '-(x + age / 2) / (2 * sqrt(0.1 * age))',
      b: '(x - age / 2) / (2 * sqrt(0.1 * age))',
      ahead: erfc('a'),
      behind: erfc('b'),
    },
    boundaries: { type: 'dirichlet', u },
    initial: { u },
    exact: { u },
    scheme,
    time: { end: 3, dt: width },
  };
}

/** At the end, over the nodes below x = 1. */
async function interiorErrors(simulation: Simulation): Promise<ErrorNorms> {
  await simulation.runUntil();
  const { grid, time, problem } = simulation;
  const nodes = grid.lower[0] < 0 ? grid.cells[0] : grid.cells[0] / 2 - 1;
  const [exact] = (problem.exact as ExactSolution).sample(grid, time);
  return errorNorms((await simulation.read('u')).data.subarray(0, nodes), exact);
}

const TABLE: readonly (readonly [problem: 1 | 2, width: number, errors: readonly number[]])[] = [
  [1, 0.05, [7.77e-5, 1.52e-4, 5.06e-4]],
  [1, 0.025, [5.19e-6, 1.04e-5, 3.65e-5]],
  [1, 0.0125, [3.31e-7, 6.67e-7, 2.37e-6]],
  [2, 0.2, [6.88e-4, 9.41e-4, 1.81e-3]],
  [2, 0.1, [5.31e-5, 6.98e-5, 1.34e-4]],
  [2, 0.05, [3.43e-6, 4.58e-6, 1.03e-5]],
];

export const viscousBurgersTable: Section = {
  title: "An implicit fourth-order scheme on Burgers' equation",
  method: `Watanabe and Flood (1974), Table 1: the errors of \`watanabe-flood\` with Δt = Δx, in f64. Problem 1 is a sine with a viscosity of 0.05,
at t = 1. Problem 2 is a step with a viscosity of 0.1, from t = 0.05 to 3.05, with exact values beyond the ends. The long steps are those of
their section 4: problem 1 with a viscosity of 0.1, Δx = 0.01 and Δt = 0.6, which is 1200 times the explicit diffusive limit.`,
  async compare({ run, isQuick }) {
    const rows: Row[] = [];
    for (const [problem, width, paper] of TABLE) {
      const caseObject = problem === 1 ? decayingSine(0.05, width, { end: 1, dt: width }) : spreadingStep(width);
      const errors = await run(caseObject, interiorErrors, 'f64');
      const label = `Problem ${problem}, Δx = ${width}`;
      rows.push(...NORM_NAMES.map((norm, place) => near(`${label}: ${norm} error`, paper[place], errors[norm], '2%')));
      if (isQuick || width !== 0.2) continue;
      rows.push(near(`${label}: max error on the GPU`, paper[2], (await run(caseObject, interiorErrors)).max, '2%'));
    }
    const largestErrors = async (simulation: Simulation): Promise<number[]> => {
      const errors = [];
      while (errors.length < 10) {
        await simulation.step(1);
        errors.push((await simulation.errors()).u.max);
      }
      return errors;
    };
    const errors = await run(decayingSine(0.1, 0.01, { steps: 10, dt: 0.6 }), largestErrors);
    return [
      ...rows,
      atMost('Δt/Δx = 60 on the GPU: largest error in ten steps', 'stable', Math.max(...errors), 0.05),
      atMost('Δt/Δx = 60 on the GPU: error after the tenth', 'stable', errors[9], 2e-5),
    ];
  },
};
