import { loadCase } from '../../host/node/case-file.js';
import type { Simulation } from '../../host/api/simulation.js';
import type { Case } from '../../src/case/case.js';
import type { ExactSolution } from '../../src/post/exact/solution.js';
import { roughly, type Row, type Section } from '../section.js';

const PERIOD = 1 / 1.69751447655069;
const PERIODS = 4;

const corrected = (form: number, nu = 0): Case['scheme'] => ({ name: 'gottlieb-turkel', form, nu });
const leaning = (gamma: number, nu = 0): Case['scheme'] => ({ name: 'gottlieb-turkel', form: 'nonlinear', gamma, nu });

/** Tables I to III, by Courant number, from the least phase error to the most. */
const TABLES: { courant: number; steps: number; entries: [label: string, Case['scheme'], phase: number][] }[] = [
  {
    courant: 0.314,
    steps: 240,
    entries: [
      ['scheme 34', corrected(34), 0.001],
      ['scheme 5', corrected(5), 0.0057],
      ['scheme 9', corrected(9), 0.012],
      ['Lax-Wendroff', 'lax-wendroff', 0.03],
    ],
  },
  {
    courant: 0.471,
    steps: 160,
    entries: [
      ['scheme 34', corrected(34), -0.0012],
      ['scheme 5', corrected(5), 0.0079],
      ['scheme 9', corrected(9), 0.024],
      ['Lax-Wendroff', 'lax-wendroff', 0.027],
      ['γ = 0.248', leaning(0.248), 0.033],
      ['Burstein', 'burstein', 0.047],
      ['γ = 0.125', leaning(0.125), 0.053],
      ['rotated Richtmyer', 'rotated-richtmyer', 0.068],
      ['γ = -0.25', leaning(-0.25), 0.096],
    ],
  },
  {
    courant: 0.754,
    steps: 100,
    entries: [
      ['scheme 5', corrected(5), 0.0148],
      ['Lax-Wendroff', 'lax-wendroff', 0.02],
      ['Burstein', 'burstein', 0.042],
      ['γ = 0.125', leaning(0.125), 0.049],
      ['scheme 9', corrected(9), 0.057],
      ['rotated Richtmyer', 'rotated-richtmyer', 0.06],
      ['γ = -0.25', leaning(-0.25), 0.088],
    ],
  },
];

/** The lag of u behind the exact mode, as a share of the distance that the mode has run. */
async function phaseLag(simulation: Simulation): Promise<number> {
  await simulation.runUntil();
  const { data } = await simulation.read('u');
  const exact = simulation.problem.exact as ExactSolution;
  const overlap = (delay: number): number => {
    const mode = exact.sample(simulation.grid, simulation.time - delay)[exact.fields.indexOf('u')];
    return mode.reduce((sum, value, cell) => sum + value * data[cell], 0);
  };
  return Math.atan2(overlap(PERIOD / 4), overlap(0)) / (2 * Math.PI * PERIODS);
}

export const elasticPlate: Section = {
  title: 'Phase errors on an elastic plate',
  method: `Gottlieb and Turkel (1974), Tables I to III, with ν = 0: the case \`elastic-plate\` on 16 × 16 cells, for four periods.
The figure is the lag of u as a share of the distance run. The paper takes it from a zero of u; here it comes from projecting u on the
exact mode. γ is the parameter of the nonlinear form of \`gottlieb-turkel\`.`,
  remarks: `A row differs if it is more than 0.005 from the paper; none may be more than 0.01 away. The cause is not established. The paper
does not say how it treats the free face, the nonlinear form depends on the signs of small differences, and the paper's run of
scheme 5 at 0.754 had nearly doubled its energy.`,
  async compare({ run, isQuick }) {
    const plate = await loadCase('elastic-plate');
    const rows: Row[] = [];
    for (const { courant, steps, entries } of isQuick ? [TABLES[1]] : TABLES) {
      const time = { end: PERIODS * PERIOD, dt: (PERIODS * PERIOD) / steps };
      const lags: number[] = [];
      for (const [label, scheme, paper] of entries) {
        const lag = await run({ ...plate, grid: { cells: [16, 16] }, scheme, time }, phaseLag);
        rows.push(roughly(`Courant ${courant}, ${label}`, paper, lag, 0.005, 0.01));
        lags.push(lag);
      }
      const ranks = lags.map((lag) => 1 + lags.filter((other) => other < lag).length).join(' ');
      const paper = entries.map((_, place) => place + 1).join(' ');
      const quantity = `Courant ${courant}, order of the rows above`;
      rows.push({ quantity, paper, ours: ranks, bound: 'the same', holds: ranks === paper });
    }
    return rows;
  },
};
