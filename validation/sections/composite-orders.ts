import type { Case } from '../../src/case/case.js';
import { nearTheory, type Row, type Section } from '../section.js';

const WIDTHS = [0.04, 0.02, 0.01, 0.005];
const COLUMNS = [
  { label: 'LF', scheme: { name: 'lax-friedrichs', form: 'transport' }, order: 1, ratios: [2.0, 1.97, 1.98] },
  { label: 'CFLF4', scheme: 'cflf4', order: 1, ratios: [2.25, 1.99, 2.05] },
  { label: 'CFCW4', scheme: 'cfcw4', order: 2, ratios: [3.92, 4.0, 3.95] },
  { label: 'CF', scheme: 'cf', order: 2, ratios: [4.01, 4.0, 4.0] },
];

function densityWave(scheme: Case['scheme'], width: number): Case {
  const rho = '1 + 0.2*sin(pi*(x + y - t))';
  return {
    equation: 'euler',
    grid: { cells: [2 / width, 2 / width].map(Math.round), upper: [2, 2] },
    initial: { rho, u: 0.7, v: 0.3, p: 1 },
    boundaries: 'periodic',
    scheme,
    time: { end: 0.5, cfl: 1 },
    exact: { rho },
  };
}

export const compositeOrders: Section = {
  title: 'Orders of the composites',
  method: `Liska and Wendroff (1998), Table 6.1: the factor by which the mean error of a density wave falls when the cell width
is halved. The paper gives no velocity or end time, so only these ratios can be compared. Here u = 0.7, v = 0.3, p = 1 and
t = 0.5, on a periodic square of side 2, at a Courant number of 1.`,
  remarks: `A composite's error on a coarse grid may depend on where in its cycle the run ends, and so on the unknown end time. The rows that differ
are the coarsest of the two composites.`,
  async compare({ run, isQuick }) {
    const rows: Row[] = [];
    for (const { label, scheme, order, ratios } of COLUMNS) {
      const errors: number[] = [];
      for (const width of WIDTHS.slice(0, isQuick ? 2 : undefined)) {
        const error = await run(densityWave(scheme, width), async (simulation) => {
          await simulation.runUntil();
          return (await simulation.errors()).rho.l1;
        });
        errors.push(error);
      }
      errors.slice(1).forEach((error, level) => {
        const quantity = `${label}, from ${WIDTHS[level]} to ${WIDTHS[level + 1]}`;
        rows.push(nearTheory(quantity, ratios[level], errors[level] / error, 2 ** order, '5%'));
      });
    }
    return rows;
  },
};
