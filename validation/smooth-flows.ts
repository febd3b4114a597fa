import type { Case } from '../src/case/case.js';
import { VELOCITY_NAMES } from '../src/physics/model/equation.js';
import { AXIS_NAMES } from '../src/mesh/grid/grid.js';
import { range } from '../src/base/lists.js';

export type FlowName = 'euler' | 'burgers' | 'advection';

/** The sides of the box, so that cells differ in width along each axis. */
export const LENGTHS = [1, 1.3, 1.7];
const DRIFT = [0.3, -0.2, 0.1];
const CARRYING = [0.8, -0.3, 0.5];
const GAMMA = 1.4;

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, axis) => sum + x * b[axis], 0);

/** Defines `start`, a sine, and `wave`, which solves wave = amplitude sin(phase - (frequency + steepening wave) t). */
function simpleWave(wavenumber: number[], amplitude: number, frequency: number, steepening: number): Case['define'] {
  const phase = wavenumber.map((part, axis) => `${part} * ${AXIS_NAMES[axis]}`).join(' + ');
  const define: Record<string, string> = { start: `${amplitude} * sin(${phase})`, w0: '0' };
  const rounds = 5;
  for (const round of range(rounds)) {
    const [old, angle] = [`w${round}`, `a${round}`];
    define[angle] = `${phase} - (${frequency} + ${steepening} * ${old}) * t`;
    define[round === rounds - 1 ? 'wave' : `w${round + 1}`] =
      `${old} - (${old} - ${amplitude} * sin(${angle})) / (1 + ${amplitude * steepening} * t * cos(${angle}))`;
  }
  return define;
}

/**
 * A wave that crosses a periodic box obliquely, with its exact solution for the first field: steepening sound in a
 * moving gas, Burgers' equation, or linear advection. Speeds are about 1, and the solution is exact to rounding up to
 * t = 0.02 / amplitude. Like every case, it gives values at the cell centres, and not averages.
 */
export function smoothFlow(name: FlowName, cells: readonly number[], amplitude = 0.1): Omit<Case, 'time'> {
  const upper = LENGTHS.slice(0, cells.length);
  const wavenumber = upper.map((length) => (2 * Math.PI) / length);
  const box = { grid: { cells: [...cells], upper }, boundaries: 'periodic' as const };
  if (name === 'advection') {
    const define = simpleWave(wavenumber, amplitude, dot(wavenumber, CARRYING), 0);
    const equation = { name, velocity: CARRYING.slice(0, cells.length) };
    return { ...box, equation, define, initial: { q: 'start' }, exact: { q: 'wave' } };
  }
  if (name === 'burgers') {
    const sum = dot(wavenumber, [1, 1, 1]);
    const define = simpleWave(wavenumber, amplitude, sum, sum);
    return { ...box, equation: name, define, initial: { u: '1 + start' }, exact: { u: '1 + wave' } };
  }
  const size = Math.hypot(...wavenumber);
  const soundTo = (wave: string, power: number): string => `(1 + ${(GAMMA - 1) / 2} * ${wave})^${power / (GAMMA - 1)}`;
  const velocities = wavenumber.map((part, axis) => [VELOCITY_NAMES[axis], `${DRIFT[axis]} + ${part / size} * start`]);
  return {
    ...box,
    equation: { name, gamma: GAMMA },
    define: simpleWave(wavenumber, amplitude, dot(wavenumber, DRIFT) + size, (size * (GAMMA + 1)) / 2),
    initial: {
      rho: soundTo('start', 2),
      p: `${soundTo('start', 2 * GAMMA)} / ${GAMMA}`,
      ...Object.fromEntries(velocities),
    },
    exact: { rho: soundTo('wave', 2) },
  };
}
