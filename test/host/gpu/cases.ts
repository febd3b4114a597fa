/** Cases for the core tests. Each names its scheme and dissipation, so none depends on the defaults. */

export const BARE = { scheme: 'rotated-richtmyer', dissipation: [] };
export const FILTERED = { ...BARE, dissipation: [{ name: 'switched-shuman', chi: 0.5, m: 1 }] };

const LENGTHS = [1, 1.5, 0.75];

/** Smooth periodic data on a box of unequal sides, with no symmetry between the axes. */
export function smoothCase(equation: 'euler' | 'advection' | 'burgers', cells: number[], changes = {}) {
  const phase = cells.map((_, axis) => `${'xyz'[axis]}/${LENGTHS[axis]}`).join(' + ');
  const wave = (mean: number, size: number, shift: number) => `${mean} + ${size}*sin(2*pi*(${phase}) + ${shift})`;
  const velocity = cells.map((_, axis) => ['uvw'[axis], wave(0.5 - 0.4 * axis, 0.05, 2 + axis)]);
  const initial = {
    euler: { rho: wave(1, 0.2, 0.3), p: wave(1, 0.1, 1), ...Object.fromEntries(velocity) },
    advection: { q: wave(1, 0.5, 0.3) },
    burgers: { u: wave(1, 0.05, 0.3) },
  }[equation];
  return {
    equation: equation === 'advection' ? { name: equation, velocity: [1, -0.6, 0.3].slice(0, cells.length) } : equation,
    grid: { cells, upper: LENGTHS.slice(0, cells.length) },
    initial,
    boundaries: 'periodic',
    time: { steps: 1 },
    ...BARE,
    ...changes,
  };
}

export const SOD = {
  equation: 'euler',
  grid: { cells: [128] },
  initial: { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' },
  time: { end: 0.2 },
  ...FILTERED,
};

/** The inflow's pressure turns negative at t = 0.05, in the rows above y = 0.75. */
export const FAILING_INFLOW = {
  equation: 'euler',
  grid: { cells: [12, 8] },
  initial: { rho: 1, p: 1 },
  boundaries: { x: [{ type: 'inflow', rho: 1, p: 't > 0.05 && y > 0.75 ? -1 : 1' }, 'outflow'] },
  time: { end: 1, dt: 0.02 },
  guard: false,
  ...BARE,
};
