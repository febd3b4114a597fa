import type { Case } from '../../src/case/case.js';
import type { ExactSolution } from '../../src/post/exact/solution.js';
import { atLeast, atMost, near, type Section } from '../section.js';

const [CELLS, WIDTH, END] = [400, 0.05, 13.5];
const SHOCK = 2 + END - Math.sqrt(2 + 2 * END);

function ramp(scheme: Case['scheme'], dissipation?: Case['dissipation']): Case {
  return {
    equation: 'burgers',
    grid: { cells: [CELLS], lower: [-1], upper: [19] },
    initial: { u: 'min(abs(x - 1), 1)' },
    scheme,
    dissipation,
    time: { end: END, dt: END / 300 },
    exact: { u: 'x < 2 + t - sqrt(2 + 2*t) ? 1 : min((x - 1)/(t + 1), 1)' },
  };
}

export const burgersRamp: Section = {
  title: "A shock and a rarefaction of Burgers' equation",
  method: `Harten and Zwas (1972), equations 19 to 21 and Figure 1: a V-shaped dip steepens into a shock that runs into a
rarefaction. The runs take 300 steps of 0.045 with Δx = 0.05, and the filter is \`switched-shuman\` with χ = 0.5 and m = 1, in compression only, after
\`lax-wendroff\`. The paper gives the exact solution and pictures, so most bounds put a number to its words. The smooth part is the
rarefaction without one unit of length at each end.`,
  remarks: `The paper gives no time step, and does not say which of its switches Figure 1 has. One that acts in rarefactions too changes the
smooth part by 0.001.`,
  async compare({ run }) {
    const solve = (caseObject: Case): Promise<{ u: number[]; exact: number[]; l1: number }> =>
      run(caseObject, async (simulation) => {
        await simulation.runUntil();
        const [exact] = (simulation.problem.exact as ExactSolution).sample(simulation.grid, END);
        return { u: [...(await simulation.read('u')).data], exact: [...exact], l1: (await simulation.errors()).u.l1 };
      });
    const lax = await solve(ramp('lax-friedrichs'));
    const bare = await solve(ramp('lax-wendroff'));
    const filtered = await solve(ramp('lax-wendroff', { name: 'switched-shuman', chi: 0.5, m: 1, compression: true }));

    const { u, exact } = filtered;
    const middle = (1 + (SHOCK - 1) / (END + 1)) / 2;
    const after = u.findIndex((value) => value < middle);
    const shock = -1 + WIDTH * (after + 0.5 - (middle - u[after]) / (u[after - 1] - u[after]));
    const smooth = (values: readonly number[]): number[] => values.slice((SHOCK + 2) / WIDTH, (END + 2) / WIDTH);
    const gap = (other: readonly number[]): number =>
      Math.max(...smooth(u.map((value, cell) => Math.abs(value - other[cell]))));
    const overshoot = (values: readonly number[]): number => Math.max(...values.slice(0, after)) - 1;
    return [
      near('Place of the shock, filtered', SHOCK, shock, WIDTH / 2),
      atMost('Largest error in the smooth part, filtered', 'of order Δx²', gap(exact), 0.0013),
      atMost('Largest change that the filter makes there', 'none in six digits', gap(bare.u), 1e-6),
      atMost('Overshoot with the filter, over that without', 'damped', overshoot(u) / overshoot(bare.u), 0.5),
      atLeast("Mean error of Lax's scheme, over the filtered one's", 'much larger', lax.l1 / filtered.l1, 3),
    ];
  },
};
