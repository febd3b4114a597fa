export const [G, R, HEIGHT] = [9.81, 287, 24_000];
/** The time that sound takes from the ground to the top, or a little more. */
export const CROSSING = HEIGHT / 280;

const lapsed = (ground: number, lapse: number, pressure: number) => ({
  kelvin: `${ground} - ${lapse} * height`,
  pascal: `${pressure} * (kelvin / ${ground})^${G / (R * lapse)}`,
});

/** Exact solutions of dp/dz = -rho g, as definitions in terms of `height`. */
export const ATMOSPHERES = {
  isothermal: { kelvin: '240', pascal: `98000 * exp(-${G / (R * 240)} * height)` },
  isentropic: lapsed(310, G / (3.5 * R), 98000),
  standard: {
    kelvin: '288.15 - 0.0065 * min(height, 11000)',
    pascal: `101325 * (kelvin / 288.15)^${G / (R * 0.0065)} * exp(-${G / (R * 216.65)} * max(height - 11000, 0))`,
  },
};

export const AT_REST = { p: 'pascal', rho: `pascal / (${R} * kelvin)` };

/** A column between walls, for 200 crossings, with gravity against the direction `up`. */
export function atmosphere(kind: string, changes = {}, up = [1]) {
  const height = up.map((part, axis) => `${part} * ${'xyz'[axis]}`).join(' + ');
  return {
    define: { height, ...ATMOSPHERES[kind] },
    grid: { cells: [25], upper: [HEIGHT] },
    initial: AT_REST,
    boundaries: 'wall',
    time: { end: 200 * CROSSING },
    ...changes,
    equation: { name: 'euler', gravity: up.map((part) => 0 - G * part), ...changes['equation'] },
  };
}
