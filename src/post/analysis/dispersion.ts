import { bisect } from '../../base/search.js';
import type { LinearScheme } from './linear-scheme.js';
import { eigenvalues, type Complex } from './matrix.js';

const TURN = 2 * Math.PI;

/** What the scheme does to the equation's fastest wave of one wavenumber. */
export interface WaveError {
  /** The factor on its amplitude, per step. */
  readonly amplitude: number;
  /** Its speed over the true speed, less one: negative if it lags. */
  readonly phaseError: number;
  /** The share of its amplitude that is left after one period. */
  readonly amplitudePerPeriod: number;
}

/**
 * At the setting and Courant number last chosen, for wavenumbers in equal steps from zero, in radians per cell along
 * each axis. A short wave may be so far off that another eigenvalue lies nearer to the truth, such as leapfrog's
 * computational mode, or may lag by over half a turn. So the wave is followed from each wavenumber to the next.
 */
export function waveErrors(linear: LinearScheme, wavenumbers: readonly (readonly number[])[]): WaveError[] {
  const { durations } = linear;
  const duration = durations.reduce((a, b) => a + b);
  let last: Complex = { re: 1, im: 0 };
  let expected = last;
  let phaseError = 0;
  return wavenumbers.map((wavenumber) => {
    const turn = linear.frequency(wavenumber) * duration;
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const miss = ({ re, im }: Complex): number => Math.hypot(re - expected.re, im - expected.im);
    // Each eigenvalue over the exact factor exp(-i turn).
    const [{ re, im }] = eigenvalues(linear.amplification(wavenumber))
      .map((value) => ({ re: value.re * cos - value.im * sin, im: value.re * sin + value.im * cos }))
      .sort((a, b) => miss(a) - miss(b));
    [last, expected] = [
      { re, im },
      { re: 2 * re - last.re, im: 2 * im - last.im },
    ];
    const [size, lead] = [Math.hypot(re, im), -Math.atan2(im, re)];
    phaseError = (lead + TURN * Math.round((phaseError * turn - lead) / TURN)) / turn;
    return {
      amplitude: size ** (1 / durations.length),
      phaseError,
      amplitudePerPeriod: size ** (TURN / Math.abs(turn)),
    };
  });
}

/** Of one wave that the scheme carries fairly well. */
export function waveError(linear: LinearScheme, wavenumber: readonly number[]): WaveError {
  return waveErrors(linear, [wavenumber])[0];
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
