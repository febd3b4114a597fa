import { range } from '../../base/lists.js';
import { indicesOf } from '../../mesh/grid/positions.js';
import type { LinearScheme, Setting } from './linear-scheme.js';

/** The points of a lattice in the cube [-1, 1]^d with `steps` intervals from its centre to a face, x fastest. */
function lattice(dimensions: number, steps: number): number[][] {
  const cells = range(dimensions).map(() => 2 * steps + 1);
  return range(cells[0] ** dimensions).map((place) => indicesOf(cells, place).map((index) => index / steps - 1));
}

/** Unit vectors towards the lattice points on the cube's surface. */
function directions(dimensions: number, steps: number): number[][] {
  return lattice(dimensions, steps)
    .filter((point) => point.some((value) => Math.abs(value) === 1))
    .map((point) => point.map((value) => value / Math.hypot(...point)));
}

/** A lattice, and a shell of long waves, where instability often starts. Opposite wavenumbers grow alike. */
export function wavenumbers(dimensions: number): number[][] {
  const [short, long] = [[32, 12, 6][dimensions - 1], [1, 6, 2][dimensions - 1]];
  return [
    ...lattice(dimensions, short)
      .filter((point) => !point.includes(-1) && point.some((value) => value !== 0))
      .map((point) => point.map((value) => value * Math.PI)),
    ...directions(dimensions, long).map((direction) => direction.map((value) => value * 0.15)),
  ].filter((wavenumber) => wavenumber[dimensions - 1] >= 0);
}

/** Faster flows are as scalar advection, and their conserved variables would cost the eigenvalues too many digits. */
export const FASTEST_FLOW = 4;

export function settings({ dimensions, freedom }: LinearScheme, detail: 'coarse' | 'fine'): Setting[] {
  if (freedom === 'none') return [{}];
  if (freedom === 'direction') {
    const steps = (detail === 'fine' ? 2 : 1) * (dimensions === 2 ? 2 : 1);
    return directions(dimensions, steps).map((velocity) => ({ velocity }));
  }
  const speeds = detail === 'fine' ? [0.3, FASTEST_FLOW] : [1.5];
  const moving = directions(dimensions, 1).flatMap((unit) => speeds.map((speed) => unit.map((part) => part * speed)));
  return [range(dimensions).map(() => 0), ...moving].map((velocity) => ({ velocity }));
}
