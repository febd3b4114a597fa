export const FILTERED = { scheme: 'rotated-richtmyer', dissipation: [{ name: 'switched-shuman', chi: 0.5, m: 1 }] };

/** A smooth, lopsided bump in a stream, which differs along every axis. */
export function blast(cells: number[], changes = {}) {
  const distance = ['x - 0.4', 'y - 0.55', 'z - 0.3'].slice(0, cells.length).map((term) => `(${term})^2`);
  const bump = `exp(-12 * (${distance.join(' + ')}))`;
  const initial = { rho: `1 + 0.5 * ${bump}`, u: 0.3, p: `1 + ${bump}` };
  return { equation: 'euler', grid: { cells }, initial, time: { steps: 6 }, ...changes };
}

/** Two streams that part so fast that the guard has to act. */
export const VACUUM = (cells: number[]) =>
  blast(cells, { initial: { rho: 1, u: 'x < 0.5 ? -6 : 6', p: 0.1 }, time: { steps: 12 } });
