import type { Case } from '../src/case/case.js';
import { QUADRANTS } from './hand-written.js';

export const RICHTMYER = { scheme: 'rotated-richtmyer' };
export const FILTERED = { ...RICHTMYER, dissipation: [{ name: 'switched-shuman', chi: 0.5, m: 1 }] };

/** Configuration 4 of the 2D Riemann problem. */
export function fourShocks(cells: number): Case {
  const [rho, u, v, p] = [0, 1, 2, 3].map((field) => {
    const [sw, se, nw, ne] = QUADRANTS.map((state) => state[field]);
    return `y < 0.5 ? (x < 0.5 ? ${sw} : ${se}) : (x < 0.5 ? ${nw} : ${ne})`;
  });
  return { equation: 'euler', grid: { cells: [cells, cells] }, initial: { rho, u, v, p }, time: { steps: 1 } };
}

/** The same densities and velocities, under the gas law p = rho^1.4. */
export function isentropicShocks(cells: number): Case {
  const euler = fourShocks(cells);
  const { rho, u, v } = euler.initial as Record<string, string>;
  return { ...euler, equation: 'isentropic-euler', initial: { rho, u, v } };
}

/** The edge of a cube that has about as many cells as a square of this side. */
export function edgeFor(side: number): number {
  return Math.ceil(side ** (2 / 3) - 1e-9);
}

/** The case that the hand-written baseline solves. */
export function baselineCase(cells: number): Case {
  return { ...fourShocks(cells), ...FILTERED, boundaries: 'copy' };
}

export function weakBlast(cells: number): Case {
  const initial = { rho: 1, p: 'hypot(x, y, z) < 0.5 ? 2 : 1' };
  return { equation: 'euler', grid: { cells: [cells, cells, cells] }, initial, time: { steps: 1 } };
}

/** The case that richtmyer.c solves: a smooth wave, which the bare scheme can follow for any number of steps. */
export function bareWave(cells: number): Case {
  return {
    ...fourShocks(cells),
    ...RICHTMYER,
    initial: { rho: '1 + 0.2 * sin(2 * pi * (x + y))', u: 0.5, v: 0.3, p: '1 + 0.01 * cos(2 * pi * x)' },
    boundaries: 'periodic',
    guard: false,
    time: { steps: 1, dt: 0.4 / cells },
  };
}
