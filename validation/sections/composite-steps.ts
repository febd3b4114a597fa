import { loadCase } from '../../host/node/case-file.js';
import { near, type Section } from '../section.js';

export const compositeSteps: Section = {
  title: 'Steps of a composite on a 2D Riemann problem',
  method: `Liska and Wendroff (1998), Figure 3.2: the case \`riemann2d-4\` on 400 × 400 cells with \`cflf4\`, at a Courant
number of 1, to t = 0.25. The count follows the fastest wave of every step, overshoots included.`,
  async compare({ run }) {
    const base = await loadCase('riemann2d-4');
    const setup = { ...base, grid: { cells: [400, 400] }, scheme: 'cflf4', time: { end: 0.25, cfl: 1 } };
    return run(setup, async (simulation) => {
      await simulation.runUntil();
      return [near('Steps', 269, simulation.steps, 1)];
    });
  },
};
