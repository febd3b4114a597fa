import { range } from '../../src/base/lists.js';
import type { Case } from '../../src/case/case.js';
import { errorNorms } from '../../src/post/exact/error-norms.js';
import { allOrderRows, smoothCase, type OrderClaim } from '../orders.js';
import { orderAtLeast } from '../order-floors.js';
import { atLeast, atMost, near, type Bench, type Row, type Section } from '../section.js';
import { smoothFlow } from '../smooth-flows.js';
import { PAPER_POINTS } from './points-per-wave.js';

/** For each order in space, a share of the limit at which the errors in time and in space are alike on the coarse grid. */
const BALANCED_CFL: Record<number, number> = { 2: 0.9, 4: 0.2, 6: 0.03 };

function claimsIn(dimensions: number): OrderClaim[] {
  const gasWith = (scheme: Case['scheme'], cfl: number, refinement: number): Case =>
    smoothCase('euler', dimensions, { scheme, time: { end: 0.1, cfl } })(refinement);
  return [
    ...[2, 4, 6].map((order) => ({
      label: `Leapfrog ${order}, ${dimensions}D`,
      order,
      agreement: order === 6 ? 5e-6 : undefined,
      caseAt: (refinement: number) =>
        gasWith({ name: 'leapfrog', order }, BALANCED_CFL[order] / refinement ** (order / 2 - 1), refinement),
    })),
    { label: `Fourier in time, ${dimensions}D`, order: 2, caseAt: (refinement) => gasWith('fourier', 0.9, refinement) },
  ];
}

function meanError({ run }: Bench, flow: Case): Promise<number> {
  return run(
    flow,
    async (simulation) => {
      await simulation.runUntil();
      return Object.values(await simulation.errors())[0].l1;
    },
    'f64',
  );
}

async function spectralRows(bench: Bench): Promise<Row[]> {
  const errors: number[] = [];
  for (const cells of [4, 8, 16]) {
    errors.push(
      await meanError(bench, { ...smoothFlow('euler', [cells]), scheme: 'fourier', time: { end: 0.1, dt: 2e-5 } }),
    );
  }
  return [
    atLeast('Fourier in space, 4 to 8 cells: order', 'unbounded', Math.log2(errors[0] / errors[1]), 6.85),
    atLeast('Fourier in space, 8 to 16 cells: order', 'unbounded', Math.log2(errors[1] / errors[2]), 14.4),
  ];
}

/** The order of what the filter changes in a smooth wave, a wavelength and more from a pulse that steepens to a shock. */
async function filteredOrder({ run }: Bench, order: number, m?: number): Promise<number> {
  const changes: number[] = [];
  for (const cells of [256, 512]) {
    const farFrom = (pulse: number, dissipation: Case['dissipation']): Promise<ArrayLike<number>> =>
      run(
        {
          ...smoothFlow('burgers', [cells], 0.25),
          grid: { cells: 4 * cells, upper: 4 },
          initial: { u: `1 + start + ${pulse} * (x > 0.25 && x < 0.75)` },
          scheme: { name: 'leapfrog', order },
          dissipation,
          time: { end: 0.2, dt: 0.2 / cells },
        },
        async (simulation) => {
          await simulation.runUntil();
          return (await simulation.read('u')).data.slice(1.75 * cells, 2.75 * cells);
        },
        'f64',
      );
    changes.push(errorNorms(await farFrom(1, { name: 'switched-shuman', chi: 1, m }), await farFrom(0, [])).l1);
  }
  return Math.log2(changes[0] / changes[1]);
}

async function filterRows(bench: Bench): Promise<Row[]> {
  const rows: Row[] = [];
  for (const order of [2, 4, 6]) {
    const measured = await filteredOrder(bench, order);
    rows.push(orderAtLeast(`Leapfrog ${order}, filtered: order`, order, measured));
  }
  const dissipation = { name: 'switched-shuman', threshold: 0.02 };
  const [coarse, fine] = [1, 2].map(smoothCase('euler', 1, { scheme: 'fourier', dissipation }));
  const ratio = (await meanError(bench, coarse)) / (await meanError(bench, fine));
  return [
    ...rows,
    near('Leapfrog 4, filtered with m = 1: order', 2, await filteredOrder(bench, 4, 1), 0.2),
    orderAtLeast('Fourier, filtered with a threshold: order', 2, Math.log2(ratio)),
  ];
}

export const leapfrogOrders: Section = {
  title: 'Orders of leapfrog and the Fourier method',
  method: `Kreiss and Oliger (1972). A steepening sound wave crosses a moving gas until t = 0.1, and the order is that
of the mean error in density between a grid and one twice as fine. Leaps are second order in time, so for order p the
step falls as the cell width to the power p/2. The Fourier method's rows in space take dt = 2e-5. In the filtered rows of
leapfrog, a smooth wave of Burgers' equation carries a pulse that ends in a shock. The order is that of the change that
\`switched-shuman\` makes far from the pulse, which by Harten and Zwas (1972) is m + 1; the default m is p - 1.`,
  remarks: `A jump spoils a Fourier series everywhere, so that method keeps its order with the filter on smooth flow
only, where the threshold holds the filter off.`,
  compare: async (bench) => [
    ...(await allOrderRows(bench, (bench.isQuick ? [1] : [1, 2, 3]).flatMap(claimsIn))),
    ...(await spectralRows(bench)),
    ...(await filterRows(bench)),
  ],
};

/** How far one wave on so many cells lags after a period, in radians. */
function lagOf({ run }: Bench, scheme: Case['scheme'], cells: number): Promise<number> {
  const flow = { equation: 'advection', grid: { cells }, boundaries: 'periodic', initial: { q: 'sin(2 * pi * x)' } };
  return run(
    { ...flow, scheme, time: { end: 1, dt: 5e-4 } },
    async (simulation) => {
      await simulation.runUntil();
      const { data } = await simulation.read('q');
      const along = (wave: (angle: number) => number): number =>
        range(cells).reduce((sum, cell) => sum + data[cell] * wave((2 * Math.PI * (cell + 0.5)) / cells), 0);
      return Math.atan2(along(Math.cos), along(Math.sin));
    },
    'f64',
  );
}

export const phaseLags: Section = {
  title: 'Phase errors of leapfrog and the Fourier method',
  method: `Kreiss and Oliger (1972), equation 2.22 and section 4. One sine wave is carried through one period on the
number of cells that the paper asks for, with dt = 0.0005. Its lag is set beside the paper's bound by the points that it
implies: the cells times the p-th root of the lag over the bound. The Fourier method has three cells, and its lag is that
of the leap alone, (2 pi)^3 dt^2 / 6 ahead.`,
  async compare(bench) {
    const rows: Row[] = [];
    for (const { order, error, points } of PAPER_POINTS) {
      const lag = await lagOf(bench, { name: 'leapfrog', order }, points);
      rows.push(near(`Order ${order}, error ${error}, as run`, points, points * (lag / error) ** (1 / order), 0.5));
    }
    const ahead = ((2 * Math.PI) ** 3 * 5e-4 ** 2) / 6;
    const excess = Math.abs((await lagOf(bench, 'fourier', 3)) + ahead);
    return [...rows, atMost('Fourier: lag beyond that of the leap', '0', excess, 2e-10)];
  },
};
