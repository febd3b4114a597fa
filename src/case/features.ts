import { CaseError, type Path } from '../base/errors.js';
import { AXIS_NAMES } from '../mesh/grid/grid.js';
import { isUniform } from '../mesh/grid/positions.js';
import { schemes } from '../numerics/schemes/index.js';
import type { Scheme } from '../numerics/step/scheme.js';
import { UNEVEN_GRIDS, type Need, type UnevenGrid } from '../numerics/step/scope.js';
import { fluxTraits } from '../physics/model/flux-traits.js';
import { REFUSALS, type Feature } from './combinations.js';
import type { CheckedCase } from './problem.js';

/** Each step of a steady run's cycle is compiled apart. */
const LONGEST_CYCLE = 8;

/** For each feature that a case has, the key that gives it. One that no message blames has just `true`. */
type Features = Record<Feature, Path | boolean | 0 | undefined>;
type Words = Readonly<Record<string, string | number | undefined>>;

/** Throws for the first pair of these features that does not combine. */
export function refusePairs(features: Partial<Features>, words: Words): void {
  for (const [outer, row] of Object.entries(REFUSALS)) {
    for (const [inner, message] of Object.entries(row)) {
      const key = features[outer as Feature] && features[inner as Feature];
      if (!key) continue;
      const filled = message.replace(/\{(\w+)\}/g, (_, word: string) => String(words[word]));
      throw new CaseError(key as Path, filled);
    }
  }
}

/** The features of a case, with one `part` of its scheme in view: a scheme inside a composite, or the whole. */
export function featuresOf(problem: CheckedCase, part: Scheme): Features {
  const { grid, equation, scheme, dissipation, boundaries, bodies, time } = problem;
  const { path, dimensions } = part.place ?? { path: ['scheme'], dimensions: grid.cells.length };
  const needs = (need: Need): Path | undefined => (part.scope?.needs?.includes(need) ? path : undefined);
  // A moving mesh has schemes and metrics of its own, whatever its first shape.
  const lacks = (kind: UnevenGrid): Path | false => !grid.moving && !scheme.scope?.grids?.includes(kind) && ['scheme'];
  const [isSystem, period] = [equation.conserved.length > 1, scheme.period ?? 1];
  const hasMomentum = equation.roles.momentum.length > 0 && !equation.isInMassCoordinates;
  const hasProduct = equation.nonConservativeProduct !== undefined;
  return {
    '1D or 3D': grid.cells.length !== 2,
    '2D or 3D': grid.cells.length > 1,
    '3D': grid.cells.length > 2 && ['grid', 'cells'],
    'stretched grid': grid.edges && ['grid', 'stretch'],
    'mapped grid': grid.nodes && ['grid', 'map'],
    axisymmetry: grid.geometry && ['grid', 'geometry'],
    duct: grid.area && ['grid', 'area'],
    'varying section': (grid.area ?? grid.geometry) && ['grid', grid.area ? 'area' : 'geometry'],
    sphere: grid.sphere && ['grid', 'geometry'],
    'polar filter': grid.sphere?.filtersPoles && ['grid', 'poles'],
    'moving mesh': grid.moving && ['grid', 'moving'],
    'grid that is no raster': grid.cells.length !== 2 || !isUniform(grid) || grid.moving,
    slabs: false,
    GeoTIFF: problem.output.formats.includes('geotiff') && ['output', 'formats'],

    system: isSystem,
    'system without waves': isSystem && !equation.waves,
    'nonlinear flux': needs('linear flux') && !fluxTraits(equation).isLinear,
    viscosity: equation.diffusion !== undefined,
    source: equation.userSource && ['equation', 'source'],
    'Cartesian equation': !hasMomentum || !equation.roles.canTurn || hasProduct,
    'equation without geometric terms': !hasMomentum && (isSystem || hasProduct),
    'equation other than Euler': (!equation.idealGas || equation.diffusion) && ['equation'],
    'equation other than shallow water': !equation.shallowWater && ['equation'],

    'non-periodic sides': boundaries.some(([{ kind }]) => kind !== 'periodic') && ['boundaries'],
    walls: boundaries.flat().some(({ kind }) => kind === 'mirror') && ['boundaries'],
    freestream: problem.freestream && ['freestream'],
    bodies: bodies && ['bodies'],
    'named solution': problem.exact?.isNamed && ['exact'],
    dissipation: dissipation.length && ['dissipation'],
    'Cartesian dissipation': dissipation.some(({ isCartesian }) => isCartesian) && ['dissipation'],

    'scheme not for stretching': lacks('stretched'),
    'scheme not for mapping': lacks('mapped'),
    'scheme not for a sphere': lacks('sphere'),
    'smoothing scheme': scheme.smoothsEachStep && ['scheme'],
    'undamped or split scheme': scheme.keepsShortWaves || (grid.cells.length > 1 && scheme.limit.norm === 'maximum'),
    'cycling scheme': period > 1,
    'long cycle': period > LONGEST_CYCLE,
    part: path,
    'part of another scheme': part !== scheme && path,
    'other dimensions': part.scope?.dimensions?.includes(dimensions) === false,
    'scalar scheme': needs('one variable'),
    'linear scheme': needs('linear flux'),
    'wave-by-wave scheme': needs('waves'),
    'constant-section scheme': needs('constant section'),
    'bidiagonal scheme': needs('no walls'),
    'many-stage scheme': needs('spare buffers'),
    'non-conservative scheme': part.nonConservative && path,
    'multistep scheme': part.isMultistep && path,
    'Fourier scheme': part.needsPeriodic && path,
    'implicit scheme': part.solvesLines && path,

    statistics: problem.measure.statistics.length > 0,
    balance: problem.measure.balance && ['measure', 'balance'],
    'scheme with its own integrator': Boolean(scheme.integrator ?? time.steady),

    'end time': time.end !== undefined && ['time', 'end'],
    'fixed step': time.dt !== undefined && ['time', 'dt'],
    'steady run': time.steady && ['time', 'steady'],
    'local steps': time.steady?.local && ['time', 'steady', 'local'],
    'local steps round bodies': bodies && time.steady?.local,
    multigrid: time.steady?.multigrid ? ['time', 'steady', 'multigrid'] : undefined,
  };
}

function wordsOf({ grid, equation, scheme, dissipation, boundaries }: CheckedCase, part: Scheme): Words {
  const holdingOn = (kind: UnevenGrid): string =>
    schemes
      .flatMap(({ name, scope }) => (scope?.grids?.includes(kind) ? [name] : []))
      .sort()
      .join(', ');
  return {
    ...Object.fromEntries(UNEVEN_GRIDS.map((kind) => [kind, holdingOn(kind)])),
    equation: equation.name,
    scheme: scheme.name,
    period: scheme.period,
    longestCycle: LONGEST_CYCLE,
    part: part.name,
    dimensions: part.place?.dimensions ?? grid.cells.length,
    defined: part.scope?.dimensions?.map((count) => `${count}D`).join(' and '),
    instead: part.scope?.instead,
    dissipation: dissipation.find(({ isCartesian }) => isCartesian)?.name,
    open: AXIS_NAMES[boundaries.findIndex(([{ kind }]) => kind !== 'periodic')],
  };
}

const partsOf = (scheme: Scheme): Scheme[] => [...(scheme.parts ?? []).flatMap(partsOf), scheme];

/** Refuses a case whose features do not combine. The host asks again, with `slabs`, before it cuts the grid. */
export function requireCombinable(problem: CheckedCase, { slabs = false } = {}): void {
  for (const part of partsOf(problem.scheme)) {
    refusePairs({ ...featuresOf(problem, part), slabs }, wordsOf(problem, part));
  }
}
