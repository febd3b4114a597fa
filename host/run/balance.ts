import { brief } from '../../src/base/errors.js';
import type { Flows } from '../../src/numerics/step/carried.js';
import type { Simulation } from '../api/simulation.js';
import type { RunNotes } from './run-notes.js';

/** start + sources + the sum of the sides + error = end. What comes in is positive. */
export interface Balance {
  /** The time of `start`. */
  readonly since: number;
  readonly start: number;
  readonly sources: number;
  readonly sides: Readonly<Record<string, number>>;
  readonly end: number;
  readonly error: number;
}

const termsOf = ({ sources, sides }: Flows): Record<string, number> => ({ sources, ...sides });

/** Notes where each balance starts, unless an earlier attempt has, and the state still holds the sums since then. */
export async function openBalances(simulation: Simulation, notes: RunNotes): Promise<void> {
  const all = await simulation.flows();
  const totals = all.length > 0 ? await simulation.totals() : {};
  notes.openings = all.map((flows) => {
    const { name, planes } = flows;
    const earlier = notes.openings.find((opening) => opening.name === name && opening.planes === planes);
    return earlier ?? { name, planes, time: simulation.time, total: totals[name], terms: termsOf(flows) };
  });
}

export async function closeBalances(
  simulation: Simulation,
  { openings }: RunNotes,
): Promise<Record<string, Balance> | undefined> {
  if (openings.length === 0) return undefined;
  const totals = await simulation.totals();
  const balances = (await simulation.flows()).map((flows, place): [string, Balance] => {
    const [{ time, total, terms }, end] = [openings[place], totals[flows.name]];
    const gains = Object.entries(termsOf(flows)).map(([term, gain]) => [term, gain - terms[term]] as const);
    const { sources, ...sides } = Object.fromEntries(gains);
    const error = gains.reduce((rest, [, gain]) => rest - gain, end - total);
    return [flows.name, { since: time, start: total, sources, sides, end, error }];
  });
  return Object.fromEntries(balances);
}

/** Only for those that something has entered or left. */
export function describeBalances(balances: Readonly<Record<string, Balance>> = {}): string[] {
  const rounded = (value: number): string => brief(Number(value.toPrecision(6)));
  return Object.entries(balances).flatMap(([name, { start, sources, sides, end, error }]) => {
    const terms = Object.entries({ sources, ...sides }).filter(([, gain]) => gain !== 0);
    const listed = terms.map(([term, gain]) => `${term} ${gain > 0 ? '+' : ''}${rounded(gain)}`).join(', ');
    const line = `Balance of ${name}: start ${rounded(start)}, ${listed}, end ${rounded(end)}, error ${error.toExponential(1)}.`;
    return terms.length > 0 ? [line] : [];
  });
}
