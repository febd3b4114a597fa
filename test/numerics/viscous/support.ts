export const gas = (viscosity, more = {}) => ({ name: 'navier-stokes', viscosity, ...more });

/** A smooth flow with no symmetry, on the unit box. */
export function stirred(dimensions: number) {
  const phase = (shift: number) =>
    `sin(2 * pi * (${['x', 'y', 'z'].slice(0, dimensions).join(shift % 2 ? ' + ' : ' - ')}) + ${shift})`;
  const velocities = ['u', 'v', 'w'].slice(0, dimensions).map((name, axis) => [name, `0.4 * ${phase(axis + 1)}`]);
  return { rho: `1 + 0.3 * ${phase(0)}`, p: `1 + 0.4 * ${phase(5)}`, ...Object.fromEntries(velocities) };
}

/** Periodic in x, with slanted grid lines that meet the sides y = 0 and y = 1 unevenly. */
export const SKEWED = { x: 'x + 0.3 * y + 0.05 * sin(2 * pi * x)', y: 'y + 0.06 * sin(2 * pi * x) * sin(pi * y)' };
