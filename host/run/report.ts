import { SingleBar } from 'cli-progress';
import { brief } from '../../src/base/errors.js';
import type { Simulation } from '../api/simulation.js';

let isSilent = false;

/** Under MPI, one rank speaks for all. */
export function silence(isOn: boolean): void {
  isSilent = isOn;
}

/** Messages go to standard error, with any control characters of a user's text made harmless. */
export function say(message: string): void {
  if (!isSilent) process.stderr.write(`${message.replace(/[^\P{Cc}\n]/gu, '?')}\n`);
}

export function describeBackend({
  backend,
  adapter,
  precision,
}: Pick<Simulation, 'backend' | 'adapter' | 'precision'>): string {
  const where = adapter ? `${adapter.name}${adapter.isSoftware ? ', a software adapter' : ''}` : 'on the CPU';
  return `${backend} (${where}, ${precision})`;
}

export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** A bar on a terminal, and elsewhere a line every few seconds. */
export function showProgress(simulation: Simulation): { update(): void; stop(): void } {
  if (isSilent) return { update: () => undefined, stop: () => undefined };
  const { end, steps } = simulation.problem.time;
  const bar = new SingleBar({
    stream: process.stderr,
    format: '[{bar}] {percentage}%  t = {time}  step {steps}  {eta_formatted} left',
    barsize: 30,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    linewrap: true,
    gracefulExit: false,
  });
  const labels = (): object => ({ time: brief(simulation.time), steps: simulation.steps });
  bar.start(1, 0, labels());
  return {
    update: () => bar.update(end ? simulation.time / end : simulation.steps / (steps || 1), labels()),
    stop: () => bar.stop(),
  };
}
