import { expect } from 'vitest';
import { CaseError } from '../../src/base/errors.js';
import { requireCombinable } from '../../src/case/features.js';
import { readProblem } from '../../src/case/problem.js';
import { dissipations } from '../../src/numerics/dissipation/index.js';
import { schemes } from '../../src/numerics/schemes/index.js';
import { startIn } from '../compile/decomposition/cases.js';
import { readAll } from '../support/run.js';

/** Each setting is a value of one factor. The first of a factor is its plainest. */
const FACTORS = {
  dimensions: { '1D': 1, '2D': 2, '3D': 3 },
  grid: {
    even: () => ({}),
    stretched: () => ({ stretch: { x: 'x + x^2' } }),
    mapped: () => ({ map: { x: 'x + 0.3 * x * (1 - x) * sin(2 * pi * y)' } }),
    axisymmetric: () => ({ geometry: 'axisymmetric' }),
    duct: () => ({ area: '1 + x * (1 - x)' }),
    sphere: () => ({ geometry: 'sphere', radius: 1 }),
    moving: () => ({ moving: true }),
  },
  equation: {
    euler: ['euler', { rho: 1.3, p: 0.7 }],
    'navier-stokes': [
      { name: 'navier-stokes', viscosity: 0.01 },
      { rho: 1.3, p: 0.7 },
    ],
    'shallow-water': ['shallow-water', { h: 1.3 }],
    acoustics: ['acoustics', { p: 0.7 }],
    elasticity: ['elasticity', {}],
    burgers: ['burgers', { u: 0.7 }],
    advection: ['advection', { q: 0.7 }],
  },
  sides: { periodic: 'periodic', outflow: 'outflow', walls: 'wall' },
  bodies: { 'no bodies': false, bodies: true },
  run: {
    unsteady: undefined,
    steady: { tolerance: 0 },
    'local steps': { tolerance: 0, local: true },
    multigrid: { tolerance: 0, multigrid: 1 },
  },
  cut: { 'one slab': 1, slabs: 2 },
  scheme: { default: undefined, ...Object.fromEntries(schemes.slice(1).map(({ name }) => [name, name])) },
  dissipation: { none: undefined, ...Object.fromEntries(dissipations.map(({ name }) => [name, name])) },
};
const factors = Object.keys(FACTORS);
export const settingsOf = (factor) => Object.keys(FACTORS[factor]);

/** A fluid at rest, or a uniform scalar. */
export function caseOf(choice) {
  const { dimensions, grid, equation, sides, bodies, run, scheme, dissipation } = Object.fromEntries(
    factors.map((factor) => [factor, FACTORS[factor][choice[factor]]]),
  );
  const cells = [[16], [8, 16], [4, 4, 16]][dimensions - 1];
  const across = { sphere: { x: 'periodic' }, axisymmetric: { x: sides, y: 'wall' } }[choice.grid];
  // A scalar that drifts into a wall, or along a duct that widens, is in no steady state.
  const isStill = bodies || sides === 'wall' || choice.grid === 'duct' || choice.grid === 'axisymmetric';
  return {
    equation: equation[0],
    initial: isStill && equation[1].u ? { u: 0 } : isStill && equation[1].q ? { q: 0 } : equation[1],
    grid: { cells, ...grid() },
    boundaries: across ?? sides,
    bodies: bodies ? [{ shape: 'expression', distance: `abs(${'xyz'[dimensions - 1]} - 0.5) - 0.2` }] : undefined,
    scheme,
    dissipation,
    time: { steps: 2, steady: run },
  };
}

function refusalOf(choice): string | undefined {
  try {
    requireCombinable(readProblem(caseOf(choice)), { slabs: choice.cut === 'slabs' });
  } catch (error) {
    if (error instanceof CaseError) return error.message;
    throw error;
  }
}

export const PLAIN = Object.fromEntries(factors.map((factor) => [factor, settingsOf(factor)[0]]));
const verdicts = new Map<string, boolean>();

function isAllowed(choice): boolean {
  const key = factors.map((factor) => choice[factor]).join();
  if (!verdicts.has(key)) verdicts.set(key, refusalOf(choice) === undefined);
  return verdicts.get(key);
}

/** What a pair may need beside it: multigrid needs `ni`, the sphere water, `wesseling` advection. */
const COMPANY = [{}, { scheme: 'ni' }, { equation: 'shallow-water' }, { equation: 'advection' }].flatMap((rest) =>
  ['1D', '2D'].flatMap((dimensions) => ['periodic', 'outflow'].map((sides) => ({ dimensions, sides, ...rest }))),
);

/** A case with both settings that is read without a refusal, if there is one. */
export const witnessOf = (pair) => COMPANY.map((company) => ({ ...PLAIN, ...company, ...pair })).find(isAllowed);

const pairsIn = (choice) =>
  factors.flatMap((a, place) => factors.slice(place + 1).map((b) => `${a} ${choice[a]} ${b} ${choice[b]}`));

/**
 * Cases that hold every allowed pair between them. Each starts from a new pair, and takes on what others it can.
 * `only` narrows the settings of some factors.
 */
export function coveringCases(only = {}) {
  let seed = 17;
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
  const settings = (factor) => only[factor] ?? settingsOf(factor);
  const [cases, covered] = [[], new Set<string>()];
  const gain = (choice) => pairsIn(choice).filter((pair) => !covered.has(pair)).length;
  const pairs = factors.flatMap((a, place) =>
    factors.slice(place + 1).flatMap((b) => settings(a).flatMap((x) => settings(b).map((y) => ({ [a]: x, [b]: y })))),
  );
  const hasRefusedPair = (choice, factor) =>
    factors.some((other) => other !== factor && !witnessOf({ [factor]: choice[factor], [other]: choice[other] }));
  for (const pair of pairs.reverse()) {
    if (covered.has(Object.entries(pair).flat().join(' '))) continue;
    let choice = witnessOf(pair);
    if (!choice) continue;
    for (const factor of factors.filter((each) => !(each in pair))) {
      const least = gain(choice) + 1;
      const better = settings(factor)
        .map((setting) => ({ ...choice, [factor]: setting }))
        .map((other) => ({ other, score: gain(other) + random() / 2 }))
        .filter(({ score }) => score >= least)
        .sort((a, b) => b.score - a.score);
      choice = better.find(({ other }) => !hasRefusedPair(other, factor) && isAllowed(other))?.other ?? choice;
    }
    pairsIn(choice).forEach((each) => covered.add(each));
    cases.push([Object.values(choice).join(', '), choice]);
  }
  return cases;
}

/** Every refusal must come at reading, so a case that is read and then cannot start fails here too. */
export async function expectUniformRun(choice) {
  const simulation = await startIn(FACTORS.cut[choice.cut], caseOf(choice), 'reference');
  try {
    const before = await readAll(simulation);
    await simulation.step(2);
    expect(simulation.steps).toBeGreaterThan(0);
    for (const { name } of simulation.problem.equation.primitives) {
      const { data } = await simulation.read(name);
      const changes = Array.from(data, (value: number, cell) =>
        before.solid?.[cell] ? 0 : Math.abs(value - before[name][cell]),
      );
      expect(Math.max(...changes), name).toBeLessThan(1e-5);
    }
  } finally {
    simulation.destroy();
  }
}
