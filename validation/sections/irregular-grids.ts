import { bisect } from '../../src/base/search.js';
import type { Case } from '../../src/case/case.js';
import { cellPositions } from '../../src/mesh/grid/positions.js';
import { near, type Bench, type Row, type Section } from '../section.js';

const END = 0.8;

/** With gamma = 3, u + c and u - c each obey Burgers' equation, and c is the root of 3 times the density. */
function exactDensity(x: number): number {
  const start = (from: number): number => 1 + 0.1 * Math.sin(2 * Math.PI * from);
  const carried = (way: number): number =>
    start(bisect((from) => from + way * Math.sqrt(3) * start(from) * END > x, x - 2, x + 2, 60));
  return (carried(1) + carried(-1)) / 2;
}

function largestError({ run }: Bench, scheme: string, stretch: string, cells: number): Promise<number> {
  const given: Case = {
    equation: { name: 'isentropic-euler', gamma: 3 },
    grid: { cells, stretch },
    initial: { rho: '1 + 0.1 * sin(2 * pi * x)' },
    boundaries: 'periodic',
    scheme,
    time: { end: END, cfl: 0.45 },
  };
  return run(given, async (simulation) => {
    await simulation.runUntil();
    const { data } = await simulation.read('rho');
    return Math.max(...cellPositions(simulation.grid)[0].map((x, cell) => Math.abs(data[cell] - exactDensity(x))));
  });
}

/** The grid, its cells before and after refinement, and the paper's orders for `ww` and `wwjp`. */
const TABLE = [
  ['pike', 40, 80, 0.56, 0.54],
  ['pike', 320, 640, 1.37, 1.38],
  ['cluster', 152, 304, 0.84, 0.84],
  ['van-der-corput', 30, 62, 0.52, 0.52],
] as const;

export const irregularGrids: Section = {
  title: 'Lax-Wendroff on irregular grids',
  method: `Liska, Váchal and Wendroff (2021), Table 2: a standing sound wave in an isentropic gas with γ = 3, at t = 0.8, just before it
breaks. The order is that of the largest error in density between two grids, at a Courant number of 0.45.`,
  remarks: `The wave is so steep that the paper's orders near 2 only beyond 2000 cells. [Grids](grids.md) has orders for a gentler one.`,
  async compare(bench) {
    const rows: Row[] = [];
    for (const [stretch, coarse, fine, ...orders] of TABLE.slice(0, bench.isQuick ? 1 : undefined)) {
      for (const [place, scheme] of ['ww', 'wwjp'].entries()) {
        const ratio =
          (await largestError(bench, scheme, stretch, coarse)) / (await largestError(bench, scheme, stretch, fine));
        rows.push(near(`\`${scheme}\`, ${stretch}, ${coarse} to ${fine} cells`, orders[place], Math.log2(ratio), 0.05));
      }
    }
    return rows;
  },
};
