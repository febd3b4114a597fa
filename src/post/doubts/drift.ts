/** What a user reads off a flow past bodies. */
export interface Reading {
  readonly time: number;
  readonly drag: number;
  readonly lift: number;
  readonly standoff?: number;
  /** The narrowest cell. */
  readonly width: number;
}

/** The last part of the run, over which a settled flow changes by less than the share below. */
const WINDOW = 1 / 3;
const SETTLED = 0.01;

/** The readings are in order of time, and the last is that of the end. */
export function drift(readings: readonly Reading[]): string | undefined {
  const last = readings[readings.length - 1];
  const recent = readings.filter(({ time }) => time >= (1 - WINDOW) * last.time);
  const changeOf = (key: 'drag' | 'lift' | 'standoff'): number =>
    Math.max(...recent.map((each) => Math.abs((each[key] ?? NaN) - (last[key] ?? NaN)) || 0));
  const force = Math.hypot(last.drag, last.lift);
  // A shock is placed to about a tenth of a cell.
  const shift = changeOf('standoff') > last.width / 10 ? changeOf('standoff') / (last.standoff as number) : 0;
  const changes = { drag: changeOf('drag') / force, lift: changeOf('lift') / force, "shock's stand-off": shift };
  const [name, share] = Object.entries(changes).reduce((a, b) => (b[1] > a[1] ? b : a));
  if (!(share > SETTLED && share < Infinity)) return undefined;
  const cause = `The ${name} changed by ${Number((100 * share).toPrecision(2))}% in the last third of the run, so it has not settled`;
  return `${cause}: run for longer, or average forces.csv if the flow never settles.`;
}
