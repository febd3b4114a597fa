import { range } from '../../base/lists.js';
import { bisect, climb } from '../../base/search.js';
import type { Limit } from '../../numerics/step/scheme.js';
import type { LinearScheme, Setting } from './linear-scheme.js';
import { FASTEST_FLOW, settings, wavenumbers } from './samples.js';

export interface Stability extends Limit {
  /**
   * `stable`: no wave grows up to `courant`. Otherwise `courant` is 0, and some wave grows at every Courant number.
   * `weakly-unstable`: its growth per step falls faster than the square of the Courant number, forward Euler's rate.
   */
  readonly verdict: 'stable' | 'weakly-unstable' | 'unstable';
  /** If it is not stable: the power of the Courant number with which the growth per step falls. */
  readonly growthOrder?: number;
  /** The wave that is the first to grow, in radians per cell, and the velocity at which it does. Empty if none grows. */
  readonly wavenumber: readonly number[];
  readonly velocity?: readonly number[];
}

interface Wave {
  readonly setting: Setting;
  readonly wavenumber: readonly number[];
  readonly courant: number;
}

/** Courant numbers are tried this far apart. No simple fraction is among them: there many schemes are exact. */
const RUNG = 0.1237;
export const LARGEST_COURANT = 8;
/** Different waves may be the first to grow in different settings, so several are followed. */
const WAVES_FOLLOWED = 3;

/** The search for a wave that grows ends here. */
function ceilingOf({ scheme }: LinearScheme): number {
  return Math.max(LARGEST_COURANT, 2 * scheme.limit.courant);
}

/** Growth that rounding cannot explain. */
function noiseOf({ variables }: LinearScheme): number {
  return variables.length === 1 ? 1e-13 : 1e-11;
}

/** Positive if the wave grows by more than is tolerated. Long waves change little, so they are weighted up. */
function excessOf(linear: LinearScheme, wavenumber: readonly number[], tolerated: number): number {
  let squared = 0;
  for (const angle of wavenumber) squared += angle * angle;
  return (linear.growth(wavenumber) - tolerated) / Math.min(1, squared * squared + 1e-12);
}

/** For each setting in which some sampled wave grows, the worst such wave; the worst of all comes first. */
function createScan(linear: LinearScheme, tolerated: number): (among: readonly Setting[], courant: number) => Wave[] {
  const samples = wavenumbers(linear.dimensions);
  return (among, courant) =>
    among
      .map((setting) => {
        linear.choose(setting, courant);
        const excesses = samples.map((wavenumber) => excessOf(linear, wavenumber, tolerated));
        const excess = Math.max(...excesses);
        return { setting, courant, excess, wavenumber: samples[excesses.indexOf(excess)] };
      })
      .filter(({ excess }) => excess > 0)
      .sort((a, b) => b.excess - a.excess);
}

/** The wave near this one that is highest by some measure, at the same Courant number. */
function worstNear(
  linear: LinearScheme,
  wave: Wave,
  isFree: boolean,
  heightOf: (wavenumber: number[]) => number,
): Wave {
  const { dimensions, freedom } = linear;
  const velocity = isFree && (dimensions > 1 || freedom === 'flow') ? (wave.setting.velocity ?? []) : [];
  const settingOf = (point: readonly number[]): Setting => {
    if (velocity.length === 0) return wave.setting;
    const speed = Math.hypot(...point.slice(dimensions));
    const scale = freedom === 'flow' ? Math.min(1, FASTEST_FLOW / speed) : 1 / speed;
    return { velocity: point.slice(dimensions).map((part) => part * scale) };
  };
  linear.choose(wave.setting, wave.courant);
  const stride = 0.2 * Math.min(1, Math.hypot(...wave.wavenumber));
  const { point } = climb(
    (trial) => {
      if (velocity.length > 0) linear.choose(settingOf(trial), wave.courant);
      return heightOf(trial.slice(0, dimensions));
    },
    [...wave.wavenumber, ...velocity],
    [...wave.wavenumber.map(() => stride), ...velocity.map(() => 0.1)],
    15 * (dimensions + velocity.length),
  );
  return { ...wave, setting: settingOf(point), wavenumber: point.slice(0, dimensions) };
}

/** From a wave that grows: in turn, finds a worse one nearby, and lowers the Courant number until that is neutral. */
function descend(linear: LinearScheme, start: Wave, tolerated: number, isFree: boolean): Wave {
  let wave = start;
  for (let round = 0; round < 40; round++) {
    const worst = worstNear(linear, wave, isFree, (wavenumber) => excessOf(linear, wavenumber, tolerated));
    const grows = (courant: number): boolean =>
      linear.choose(worst.setting, courant).growth(worst.wavenumber) > tolerated;
    // Just above the turning point, so that the next climb starts from a wave that grows.
    const courant = bisect(grows, 0, wave.courant, 20) + wave.courant / 2 ** 20;
    const isSettled = courant > wave.courant * (1 - 2e-5) || courant < 1e-6;
    wave = { ...worst, courant };
    if (isSettled) break;
  }
  return wave;
}

/** The wave that grows by more than is tolerated at the smallest Courant number, in one setting or in any. */
function firstToGrow(linear: LinearScheme, tolerated: number, only?: Setting): Wave | undefined {
  const scan = createScan(linear, tolerated);
  const [coarse, fine] = only ? [[only], [only]] : [settings(linear, 'coarse'), settings(linear, 'fine')];
  let growing: Wave[] = [];
  const rung = (RUNG * ceilingOf(linear)) / LARGEST_COURANT;
  for (let courant = rung; courant < ceilingOf(linear) && growing.length === 0; courant += rung) {
    growing = scan(coarse, courant);
  }
  let first: Wave | undefined;
  for (let round = 0; growing.length > 0 && round < 5; round++) {
    // Mirror images of one wave lie side by side in the list.
    const picks = new Set(
      range(WAVES_FOLLOWED).map((pick) => growing[Math.floor((pick * growing.length) / WAVES_FOLLOWED)]),
    );
    [first] = [...picks].map((wave) => descend(linear, wave, tolerated, !only)).sort((a, b) => a.courant - b.courant);
    growing = scan(fine, first.courant * 0.999);
  }
  return first;
}

/** The von Neumann limit, in the scheme's own norm, on cubic cells. It is good to about 1e-3. */
export function stabilityLimit(linear: LinearScheme): Stability {
  const { norm } = linear.scheme.limit;
  const noise = noiseOf(linear);
  const first = firstToGrow(linear, noise);
  if (!first) return { norm, courant: ceilingOf(linear), verdict: 'stable', wavenumber: [] };
  const wave = { wavenumber: first.wavenumber, velocity: first.setting.velocity };
  // A true limit hardly moves when more growth is tolerated. Growth as a power of the Courant number has none.
  const [slight, plain] =
    first.courant < 2 * RUNG ? [1e-9, 1e-7].map((growth) => limitForGrowth(linear, growth)) : [1, 1];
  if (plain < 1.4 * slight) return { norm, courant: first.courant, verdict: 'stable', ...wave };
  const growthOrder = Math.round(Math.log(100) / Math.log(plain / slight));
  return { norm, courant: 0, verdict: growthOrder > 2 ? 'weakly-unstable' : 'unstable', growthOrder, ...wave };
}

/** The Courant number up to which no wave grows by more than this share per step. */
export function limitForGrowth(linear: LinearScheme, growth: number): number {
  return firstToGrow(linear, growth)?.courant ?? ceilingOf(linear);
}

/** The most that any wave grows per step at one Courant number: the largest amplification, less one. */
export function largestGrowth(linear: LinearScheme, courant: number): number {
  const noise = noiseOf(linear);
  const growths = createScan(linear, noise)(settings(linear, 'fine'), courant).map((wave) => {
    const { setting } = wave;
    linear.choose(setting, courant);
    const samples = wavenumbers(linear.dimensions);
    const heights = samples.map((wavenumber) => linear.growth(wavenumber));
    return { ...wave, height: Math.max(...heights), wavenumber: samples[heights.indexOf(Math.max(...heights))] };
  });
  const [highest] = growths.sort((a, b) => b.height - a.height);
  if (!highest) return 0;
  const { setting, wavenumber } = worstNear(linear, highest, true, (trial) => linear.growth(trial));
  return linear.choose(setting, courant).growth(wavenumber);
}

/**
 * The edge of the stable region among the Courant numbers along x and y. For a scalar it goes all round, with z's at
 * zero. For a system it is one quadrant, made by stretching the cells.
 */
export function stabilityRegion(linear: LinearScheme, growth = noiseOf(linear)): [number, number][] {
  const isScalar = linear.freedom === 'direction';
  const rays = isScalar ? 96 : 24;
  return range(rays + 1).map((ray) => {
    const angle = (ray * Math.PI) / 48;
    const vector = [Math.cos(angle), Math.sin(angle), 0].map((part) => (Math.abs(part) < 1e-9 ? 0 : part));
    // Courant rates take the cells along x as the finest, so they must have a width.
    const setting = isScalar ? { velocity: vector } : { fineness: vector.with(0, Math.max(vector[0], 1e-3)) };
    const { courants } = linear.choose(setting, firstToGrow(linear, growth, setting)?.courant ?? ceilingOf(linear));
    return [courants[0] * (vector[0] < 0 ? -1 : 1), courants[1] * (vector[1] < 0 ? -1 : 1)];
  });
}
