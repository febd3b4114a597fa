/** The doctor's cases. Their grids are small, and of sizes that no workgroup divides. */
import type { Case } from '../../src/case/case.js';

const bump = (dimensions: number): string =>
  `exp(-14 * (${['(x - 0.45)^2', '(y - 0.6)^2', '(z - 0.35)^2'].slice(0, dimensions).join(' + ')}))`;

function gas(cells: number[], changes: Partial<Case> = {}): Case {
  const initial = { rho: `1 + 0.6 * ${bump(cells.length)}`, u: 0.4, p: `1 + ${bump(cells.length)}` };
  return { equation: 'euler', grid: { cells }, initial, time: { steps: 10 }, ...changes };
}

export function scalar(cells: number[], changes: Partial<Case> = {}): Case {
  return {
    equation: 'burgers',
    grid: { cells },
    initial: { u: `1 + ${bump(cells.length)}` },
    time: { steps: 6 },
    ...changes,
  };
}

export const FILTERED: Partial<Case> = { scheme: 'rotated-richtmyer', dissipation: 'switched-shuman' };

export const SHOCK_TUBE = gas([203], {
  initial: { rho: 'x < 0.4 ? 1 : 0.2', p: 'x < 0.4 ? 1 : 0.15' },
  time: { end: 0.15 },
});

export const PERIODIC_GAS = gas([45, 37], { boundaries: 'periodic', time: { steps: 60 } });

/** Each takes kernels of another kind. */
export const KINDS: Readonly<Record<string, Case>> = {
  'a gas in 2D': PERIODIC_GAS,
  'a gas in 3D': gas([19, 13, 11], { time: { steps: 3 } }),
  'a filtered classical scheme': gas([37, 21], FILTERED),
  'a body': gas([37, 21], { scheme: 'rusanov', bodies: [{ shape: 'circle', center: [0.6, 0.5], radius: 0.2 }] }),
  viscosity: gas([67], { equation: { name: 'navier-stokes', viscosity: 0.002 } }),
  'an implicit scheme': scalar([67], { scheme: 'crank-nicolson' }),
  'a moving mesh': gas([67], { grid: { cells: [67], moving: true }, boundaries: 'wall' }),
  'elementary functions': scalar([67], {
    equation: { name: 'burgers', source: { u: 'sin(9 * u) + cos(u) * tanh(u - 1.5) + atan2(u, x) - u^1.5 + log(u)' } },
  }),
};

export const LAKE: Case = {
  equation: { name: 'shallow-water', bed: `1.4 * ${bump(2)}` },
  grid: { cells: [29, 23] },
  initial: { h: 'max(0, 1 - bed)' },
  boundaries: 'wall',
  time: { steps: 100 },
};

/** Two streams part so fast that this scheme would leave a negative pressure between them. */
export const NEAR_VACUUM = gas([203], {
  initial: { rho: 1, u: 'x < 0.5 ? -7 : 7', p: 0.1 },
  scheme: 'rotated-richtmyer',
  time: { steps: 15 },
});

/** Twice the stable step. Nothing need stay positive, so only the test for finite values can stop it. */
export const UNSTABLE: Case = {
  equation: { name: 'advection', velocity: [1] },
  grid: { cells: [67] },
  initial: { q: 'x < 0.5 ? 1 : 0' },
  boundaries: 'periodic',
  scheme: 'lax-wendroff',
  guard: false,
  time: { dt: 2 / 67, steps: 400 },
};

/** The power has no value once u passes 1.2, and the bounded function round it must not hide that. */
export const UNDEFINED_SOURCE = scalar([67], {
  equation: { name: 'burgers', source: { u: '2 + tanh((1.2 - u)^0.3)' } },
  initial: { u: 1 },
  scheme: 'rusanov',
  guard: false,
  time: { dt: 0.005, steps: 100 },
});
