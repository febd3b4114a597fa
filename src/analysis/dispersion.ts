import type { LinearScheme } from './linear-scheme.js';
import { eigenvalues } from './matrix.js';
import { bisect } from './search.js';

/** What the scheme does to the equation's fastest wave of one wavenumber. */
export interface WaveError {
  /** The factor on its amplitude, per step. */
  readonly amplitude: number;
  /** Its speed over the true speed, less one: negative if it lags. */
  readonly phaseError: number;
  /** The share of its amplitude that is left after one period. */
  readonly amplitudePerPeriod: number;
}

/** At the setting and Courant number last chosen. The wavenumber is in radians per cell along each axis. */
export function waveError(linear: LinearScheme, wavenumber: readonly number[]): WaveError {
  const { durations } = linear;
  const turn = linear.frequency(wavenumber) * durations.reduce((a, b) => a + b);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  // Each eigenvalue over the exact factor exp(-i turn). That of the wave is the one nearest to 1.
  const [{ re, im }] = eigenvalues(linear.amplification(wavenumber))
    .map((value) => ({ re: value.re * cos - value.im * sin, im: value.re * sin + value.im * cos }))
    .sort((a, b) => Math.hypot(a.re - 1, a.im) - Math.hypot(b.re - 1, b.im));
  const size = Math.hypot(re, im);
  return {
    amplitude: size ** (1 / durations.length),
    phaseError: -Math.atan2(im, re) / turn,
    amplitudePerPeriod: size ** ((2 * Math.PI) / Math.abs(turn)),
  };
}

const MOST_POINTS = 1e6;

/**
 * The points per wavelength from which on a wave along a unit vector keeps within an error for some periods.
 * `phase` bounds its phase error in radians, as Kreiss and Oliger (1972) do. `total` bounds its whole error, with
 * that of its amplitude, as a share of the amplitude. Null if a million are not enough.
 */
export function pointsPerWavelength(
  linear: LinearScheme,
  direction: readonly number[],
  error: number,
  periods: number,
): Record<'phase' | 'total', number | null> {
  const errorsAt = (points: number): Record<'phase' | 'total', number> => {
    const wavenumber = direction.map((part) => (2 * Math.PI * part) / points);
    const { phaseError, amplitudePerPeriod } = waveError(linear, wavenumber);
    const [phase, size] = [2 * Math.PI * periods * Math.abs(phaseError), amplitudePerPeriod ** periods];
    return { phase, total: Math.hypot(size * Math.cos(phase) - 1, size * Math.sin(phase)) };
  };
  const least = (kind: 'phase' | 'total'): number | null => {
    const suffices = (points: number): boolean => errorsAt(points)[kind] <= error;
    if (!suffices(MOST_POINTS)) return null;
    // From above, since a short wave's error may happen to pass through zero.
    let enough = MOST_POINTS;
    while (enough > 2 && suffices(Math.max(2, enough / 1.05))) enough = Math.max(2, enough / 1.05);
    return enough === 2 ? 2 : bisect(suffices, Math.max(2, enough / 1.05), enough, 20);
  };
  return { phase: least('phase'), total: least('total') };
}
