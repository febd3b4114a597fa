import type { Simulation } from '../host/api/simulation.js';
import type { Case } from '../src/case/case.js';
import { errorNorms } from '../src/post/exact/error-norms.js';
import { orderAtLeast } from './order-floors.js';
import { atMost, type Bench, type Row } from './section.js';
import { smoothFlow, type FlowName } from './smooth-flows.js';

/** A problem with an `exact` solution and an end time, on a grid that is `refinement` times as fine as its coarsest. */
export type Refinable = (refinement: number) => Case;

export interface OrderClaim {
  /** The scheme and the problem. */
  readonly label: string;
  readonly order: number;
  readonly caseAt: Refinable;
  /** The most that the GPU may differ from f64, relative to the field's largest value.  */
  readonly agreement?: number;
}

/** Some 16 roundings of f32, which leaves room for hardware that fuses or reorders operations. */
export const AGREEMENT = 2e-6;

const CELLS = [[48], [32, 40], [14, 16, 18]];

/** A `smoothFlow` while it crosses two to five coarse cells. `settings` may replace `time`. */
export function smoothCase(flow: FlowName, dimensions: number, settings: Partial<Case>): Refinable {
  return (refinement) => {
    const cells = CELLS[dimensions - 1].map((count) => count * refinement);
    return { ...smoothFlow(flow, cells), time: { end: 0.1 }, ...settings };
  };
}

/** The first field of the exact solution at the end: its values and its mean error. */
async function outcomeOf(simulation: Simulation): Promise<{ values: ArrayLike<number>; error: number }> {
  await simulation.runUntil();
  const [[field, { l1 }]] = Object.entries(await simulation.errors());
  return { values: (await simulation.read(field)).data, error: l1 };
}

/**
 * Two rows: the order in f64, from the mean error on a grid and on one twice as fine, and the GPU's distance from the
 * f64 result on the coarser.
 */
export async function orderRows(
  { run }: Bench,
  { label, order, caseAt, agreement = AGREEMENT }: OrderClaim,
): Promise<Row[]> {
  const [coarse, fine] = [await run(caseAt(1), outcomeOf, 'f64'), await run(caseAt(2), outcomeOf, 'f64')];
  const gpu = await run(caseAt(1), outcomeOf);
  const size = errorNorms(coarse.values, new Float64Array(coarse.values.length)).max;
  return [
    orderAtLeast(`${label}: order`, order, Math.log2(coarse.error / fine.error)),
    atMost(`${label}: GPU against f64`, '', errorNorms(gpu.values, coarse.values).max / size, agreement),
  ];
}

/** The rows of each claim in turn. */
export async function allOrderRows(bench: Bench, claims: readonly OrderClaim[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const claim of claims) rows.push(...(await orderRows(bench, claim)));
  return rows;
}
