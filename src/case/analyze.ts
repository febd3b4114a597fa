import * as z from 'zod/mini';
import { CaseError } from '../base/errors.js';
import { range } from '../base/lists.js';
import { expression, keys, listOf, read } from '../base/schema.js';
import { number } from '../ir/expression/numbers.js';
import { requireOnePerAxis } from '../mesh/grid/per-axis.js';
import type { Limit } from '../numerics/step/scheme.js';
import { pointsPerWavelength, waveErrors, type WaveError } from '../post/analysis/dispersion.js';
import { LinearScheme, type Setting } from '../post/analysis/linear-scheme.js';
import {
  largestGrowth,
  limitForGrowth,
  stabilityLimit,
  stabilityRegion,
  type Stability,
} from '../post/analysis/stability.js';
import type { Case } from './case.js';
import { linearSchemeOf } from './linearize.js';

/** `equation` and `dissipation` are as in a case. With no equation, a scalar is carried in every direction. */
export interface AnalysisOptions extends Partial<Pick<Case, 'equation' | 'dissipation'>> {
  /** Default 2, or 1 for a scheme or an equation that is not defined in 2D. */
  readonly dimensions?: number;
  /** The primitive variables to linearise about. Without it, a fluid's stability is that of its worst flow. */
  readonly state?: Readonly<Record<string, number | string>>;
  /** The Courant numbers at which to follow waves. Default: 0.45 and 0.9 of the scheme's declared limit. */
  readonly courant?: number | readonly number[];
  /** The direction in which waves run. Default: both the x axis and the diagonal. */
  readonly direction?: readonly number[];
  /** The error, and the periods of the wave, that the points per wavelength are for. Default 0.01 and 1. */
  readonly error?: number;
  readonly periods?: number;
}

/** A wave of one length. Its wavenumber is in radians per cell width. */
interface Mode extends WaveError {
  readonly wavenumber: number;
  /** The amplification matrix of a whole cycle of steps, on the conserved variables. */
  readonly amplification: Record<'re' | 'im', number[][]>;
}

interface Waves {
  readonly courant: number;
  readonly direction: readonly number[];
  /** The most that any wave, in any direction, grows per step at this Courant number: its amplification less one. */
  readonly largestGrowth: number;
  readonly pointsPerWavelength: ReturnType<typeof pointsPerWavelength>;
  readonly modes: readonly Mode[];
}

/** docs/analysis.md describes each figure. */
export interface Analysis {
  readonly scheme: string;
  readonly equation: string;
  readonly dimensions: number;
  readonly variables: readonly string[];
  /** The steps in a cycle. */
  readonly period: number;
  /** False if the step is not linear, and the figures are those of small waves on smooth data. */
  readonly linear: boolean;
  readonly declared: Limit;
  /** The scheme declares that no step is too long. `declared` is then only the unit of `time.cfl`. */
  readonly hasNoLimit?: boolean;
  readonly stability: Stability;
  /** The Courant number up to which no wave grows by more than 1% per step. */
  readonly onePercentLimit: number;
  /** In 2D: the edge, in Courant numbers along x and y, within which no wave grows by more than `growth` per step. */
  readonly region?: { readonly growth: number; readonly edge: readonly (readonly [number, number])[] };
  readonly error: number;
  readonly periods: number;
  readonly waves: readonly Waves[];
}

const MODES = 64;
const SLOW_GROWTH = 0.01;

const schema = keys({
  equation: z.optional(z.unknown()),
  dissipation: z.optional(z.unknown()),
  dimensions: z.optional(number(z.int().check(z.gte(1), z.lte(3)))),
  state: z.optional(z.record(z.string(), expression)),
  courant: z.optional(listOf(number(z.number().check(z.gte(1e-4), z.lte(1e4))))),
  direction: z.optional(listOf(number())),
  error: z._default(number(z.number().check(z.gte(1e-6), z.lte(1))), 0.01),
  periods: z._default(number(z.number().check(z.positive(), z.lte(1e6))), 1),
});

function linearize(scheme: Case['scheme'], options: AnalysisOptions, dimensions: number | undefined): LinearScheme {
  try {
    return linearSchemeOf({ ...options, scheme, dimensions: dimensions ?? 2 });
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    const [first, ...rest] = error.path;
    if (dimensions === undefined && error.message.includes('defined in 1D only')) {
      return linearize(scheme, options, 1);
    }
    // The analysis is of a case that the user has not seen.
    const cause = error.message.slice(error.message.indexOf(': ') + 2);
    if (first === 'grid') throw new CaseError(['dimensions'], cause);
    throw first === 'initial' ? new CaseError(['state', ...rest], cause) : error;
  }
}

/** A scalar is carried along the direction. A system keeps the velocity of its state. */
function settingAlong({ freedom }: LinearScheme, direction: readonly number[]): Setting {
  return freedom === 'direction' ? { velocity: direction } : {};
}

function directionsOf(given: readonly number[] | undefined, linear: LinearScheme): number[][] {
  const { dimensions } = linear;
  if (given) requireOnePerAxis(given, dimensions, ['direction']);
  if (given?.every((part) => part === 0)) throw new CaseError(['direction'], 'it has no length. Make an entry 1.');
  const usual = [range(dimensions).map((axis) => Number(axis === 0)), range(dimensions).map(() => 1)];
  const moving = (given ? [given] : usual.slice(0, dimensions))
    .map((vector) => vector.map((part) => part / Math.hypot(...vector)))
    .filter(
      (unit) => Math.abs(linear.choose(settingAlong(linear, unit), 1).frequency(unit) * linear.durations[0]) > 1e-9,
    );
  if (moving.length === 0) throw new CaseError(['direction'], 'no wave of the equation runs this way. Give another.');
  return moving;
}

function modesAlong(linear: LinearScheme, direction: readonly number[]): Mode[] {
  const wavenumbers = range(MODES).map((mode) => (Math.PI * (mode + 1)) / MODES);
  const vectors = wavenumbers.map((wavenumber) => direction.map((part) => part * wavenumber));
  return waveErrors(linear, vectors).map((error, mode) => {
    const { size, re, im } = linear.amplification(vectors[mode]);
    const rowsOf = (entries: number[]): number[][] =>
      range(size).map((row) => entries.slice(row * size, (row + 1) * size));
    return { wavenumber: wavenumbers[mode], ...error, amplification: { re: rowsOf(re), im: rowsOf(im) } };
  });
}

/**
 * The von Neumann analysis of a scheme, computed from its definition.
 *
 * ```ts
 * const { stability, waves } = analyzeScheme('lax-wendroff', { dimensions: 2 });
 * stability.courant; // 0.3536
 * ```
 */
export function analyzeScheme(scheme: Case['scheme'], options: AnalysisOptions = {}): Analysis {
  const { courant, direction, error, periods, dimensions } = read(schema, options, []);
  if (options.state && !options.equation)
    throw new CaseError(['state'], 'no equation is given. Name the equation too.');
  const linear = linearize(scheme, options, dimensions ?? direction?.length);
  const directions = directionsOf(direction, linear);
  const { name, limit, period = 1 } = linear.scheme;
  const stability = stabilityLimit(linear);
  const growth = stability.verdict === 'stable' ? 0 : SLOW_GROWTH;
  return {
    scheme: name,
    equation: linear.equation,
    dimensions: linear.dimensions,
    variables: linear.variables,
    period,
    linear: linear.isExact,
    declared: limit,
    ...(linear.scheme.hasNoLimit && { hasNoLimit: true }),
    stability,
    onePercentLimit: limitForGrowth(linear, SLOW_GROWTH),
    region: linear.dimensions === 2 ? { growth, edge: stabilityRegion(linear, growth || undefined) } : undefined,
    error,
    periods,
    waves: (courant ?? [0.45, 0.9].map((share) => share * limit.courant)).flatMap((each) => {
      const largest = largestGrowth(linear, each);
      return directions.map((unit): Waves => {
        linear.choose(settingAlong(linear, unit), each);
        return {
          courant: each,
          direction: unit,
          largestGrowth: largest,
          pointsPerWavelength: pointsPerWavelength(linear, unit, error, periods),
          modes: modesAlong(linear, unit),
        };
      });
    }),
  };
}
