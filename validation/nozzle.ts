import { bisect } from '../src/base/search.js';

// Steady flow of air from a tank at unit pressure through a choked nozzle.

const pressureAt = (mach: number): number => (1 + 0.2 * mach ** 2) ** -3.5;
const areaAt = (mach: number): number => ((1 + 0.2 * mach ** 2) / 1.2) ** 3 / mach;

function machAt(area: number, isSupersonic: boolean): number {
  return isSupersonic
    ? bisect((mach) => areaAt(mach) > area, 1, 20, 60)
    : bisect((mach) => areaAt(mach) < area, 0, 1, 60);
}

/** The share of the total pressure that survives a normal shock. */
function recovery(mach: number): number {
  return ((6 * mach ** 2) / (mach ** 2 + 5)) ** 3.5 * (6 / (7 * mach ** 2 - 1)) ** 2.5;
}

/** With no back pressure, the flow leaves supersonically. */
export function nozzleFlow(
  area: (x: number) => number,
  throat: number,
  exit: number,
  back?: number,
): { shock: number; pressure: (x: number) => number } {
  const pressure = (x: number, shock: number): number => {
    const total = x > shock ? recovery(machAt(area(shock) / area(throat), true)) : 1;
    return total * pressureAt(machAt((total * area(x)) / area(throat), x > throat && x <= shock));
  };
  const shock = back === undefined ? Infinity : bisect((place) => pressure(exit, place) < back, throat, exit, 60);
  return { shock, pressure: (x) => pressure(x, shock) };
}
