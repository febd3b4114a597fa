import type { Case } from '../../src/case/case.js';
import { range } from '../../src/base/lists.js';
import { atMost, show, type Bench, type Row, type Section } from '../section.js';
import { SCHEMES } from '../supersonic.js';

function drift({ run }: Bench, keys: Partial<Case>, cells: number): Promise<number> {
  const tube: Case = {
    equation: 'euler',
    grid: { cells: [cells, cells] },
    initial: { rho: 'x < 0.2 ? 3 : 1', p: 'x < 0.2 ? 3 : 1' },
    boundaries: 'wall',
    bodies: [{ shape: 'circle', center: [0.6, 0.45], radius: 0.2 }],
    guard: true,
    time: { end: 1 },
  };
  return run({ ...tube, ...keys }, async (flow) => {
    const solid = (await flow.read('solid')).data;
    const masses: number[] = [];
    for (const tenth of range(11)) {
      await flow.runUntil(tenth / 10);
      masses.push([...(await flow.read('rho')).data].reduce((sum, rho, cell) => sum + (solid[cell] ? 0 : rho), 0));
    }
    return Math.max(...masses.map((mass) => Math.abs(mass / masses[0] - 1)));
  });
}

export const massDrift: Section = {
  title: 'Mass round a body in a closed box',
  method: `Ghost cells in a body do not conserve exactly. In a unit box with walls, a jump of 3 to 1 sends a shock over a circle of radius
0.2. The drift is the largest relative change of the fluid cells' mass up to t = 1. Each must be less than the one before.`,
  async compare(bench) {
    const rows: Row[] = [];
    for (const [name, keys] of SCHEMES) {
      let ceiling = 0.02;
      for (const cells of bench.isQuick ? [30, 60] : [30, 60, 120, 240]) {
        const ours = await drift(bench, keys, cells);
        rows.push(atMost(`Drift on ${cells}² cells, ${name}`, '0', ours, ceiling));
        ceiling = Number(show(ours));
      }
    }
    return rows;
  },
};
