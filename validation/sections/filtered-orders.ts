import type { Simulation } from '../../host/api/simulation.js';
import type { Case } from '../../src/case/case.js';
import { errorNorms } from '../../src/post/exact/error-norms.js';
import type { ExactSolution } from '../../src/post/exact/solution.js';
import { orderAtLeast } from '../order-floors.js';
import { atMost, near, type Bench, type Row, type Section } from '../section.js';
import { smoothFlow, type FlowName } from '../smooth-flows.js';

const [LENGTH, END] = [4, 0.1];
const RBM = 'rusanov-burstein-mirin';

interface Trial {
  readonly label: string;
  readonly scheme: Case['scheme'];
  readonly order: number;
  readonly flow?: FlowName;
  /** Cells per wavelength on the coarser grid. */
  readonly cells?: number;
  /** The share of the ringing that the filter may leave. */
  readonly ringing?: number;
}

const TRIALS: readonly Trial[] = [
  { label: '`four-step`', scheme: 'four-step', order: 4, ringing: 0.4 },
  { label: `\`${RBM}\``, scheme: RBM, order: 3 },
  { label: '`wilson`, differences 4', scheme: { name: 'wilson', differences: 4 }, order: 3 },
  { label: '`fromm`', scheme: 'fromm', order: 2, ringing: 0.01 },
  { label: '`crowley`', scheme: { name: 'crowley', form: 'conservative' }, order: 2, ringing: 0.3 },
  { label: '`wesseling`, form 5, linear', scheme: { name: 'wesseling', form: 5 }, order: 3, flow: 'advection' },
  { label: '`fromm`, kappa 1/3, linear', scheme: { name: 'fromm', kappa: 1 / 3 }, order: 3, flow: 'advection' },
  { label: '`cushman-huang`, linear', scheme: 'cushman-huang', order: 4, flow: 'advection' },
  {
    label: '`cushman-huang`, order 6, linear',
    scheme: { name: 'cushman-huang', order: 6 },
    order: 6,
    flow: 'advection',
    cells: 48,
    ringing: 0.3,
  },
];

/** The mean error over a wavelength far from the jumps, and the variation that oscillations add to the exact one. */
function outcomeOf(
  { run }: Bench,
  { scheme, flow = 'burgers', cells = 192 }: Trial,
  refinement: number,
  dissipation: Case['dissipation'],
): Promise<{ error: number; ringing: number }> {
  const perWave = cells * refinement;
  const smooth = smoothFlow(flow, [perWave]);
  const [[field, start]] = Object.entries(smooth.initial ?? {});
  const caseObject: Case = {
    ...smooth,
    grid: { cells: [LENGTH * perWave], upper: [LENGTH] },
    initial: { [field]: `${start as string} + (x > 0.25 && x < 0.75)` },
    scheme,
    dissipation,
    time: { end: END },
  };
  const far = (values: ArrayLike<number>): number[] => Array.from(values).slice(2 * perWave, 3 * perWave);
  const variationOf = (values: number[]): number =>
    values.reduce((sum, value, cell) => sum + Math.abs(value - (values.at(cell - 1) as number)), 0);
  const measure = async (simulation: Simulation): Promise<{ error: number; ringing: number }> => {
    const read = async (): Promise<number[]> => Array.from((await simulation.read(field)).data);
    const before = variationOf(await read());
    await simulation.runUntil();
    const [values, [exact]] = [await read(), (simulation.problem.exact as ExactSolution).sample(simulation.grid, END)];
    return { error: errorNorms(far(values), far(exact)).l1, ringing: Math.max(0, variationOf(values) - before) };
  };
  return run(caseObject, measure, 'f64');
}

export const filteredOrders: Section = {
  title: 'The switched filter and high orders',
  method: `Harten and Zwas (1972), equations 7 and 15: beside a shock, the filter keeps the order r if m is r - 1 or more. A
sine of amplitude 0.1 runs four wavelengths along a periodic line, and half a wavelength of it is raised by 1. The
equation is Burgers', or where it says linear, advection. The order is that of the mean error at t = 0.1 in the third
wavelength, in f64, from 192 to 384 cells a wavelength (48 to 96 for order 6). Ringing is the growth of the total
variation. The filter is \`switched-shuman\` with χ = 1 and its default m.`,
  async compare(bench) {
    const filter = { name: 'switched-shuman', chi: 1 };
    const measured = async (trial: Trial, dissipation: typeof filter & { m?: number }): Promise<[number, number]> => {
      const [coarse, fine] = [
        await outcomeOf(bench, trial, 1, dissipation),
        await outcomeOf(bench, trial, 2, dissipation),
      ];
      return [Math.log2(coarse.error / fine.error), coarse.ringing];
    };
    const rows: Row[] = [];
    for (const trial of TRIALS) {
      const [[order, ringing], bare] = [await measured(trial, filter), await outcomeOf(bench, trial, 1, [])];
      rows.push(
        orderAtLeast(`${trial.label}: order with the filter`, trial.order, order),
        atMost(`${trial.label}: ringing, over that without`, 'damped', ringing / bare.ringing, trial.ringing ?? 0.2),
      );
    }
    const [spoilt] = await measured(TRIALS[0], { ...filter, m: 1 });
    return [...rows, near('`four-step`: order with m = 1', 2, spoilt, 0.2)];
  },
};
