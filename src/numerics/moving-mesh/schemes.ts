import * as z from 'zod/mini';
import { choose, entry, splitName, type Entry } from '../../base/catalogue.js';
import { CaseError, quote, type Path } from '../../base/errors.js';
import { min } from '../../ir/expression/functions.js';
import { nonNegative, number } from '../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import { LONGEST_PERIOD } from '../schemes/toolkit/combine.js';
import type { Advice } from '../step/advice.js';
import type { Scheme } from '../step/scheme.js';
import { MovingMesh } from './mesh.js';
import type { Averaging } from './predictor.js';
import { meshPlanes } from './stored-mesh.js';
import { curvature, jump, kink, type NodeSwitch, type Sensed } from './switches.js';

/** The share of Lax-Friedrichs in a step: the same everywhere, or from a sensed field. */
export type Blend = Scalar | { readonly sensor: 'rho' | 'p'; at(sensed: Sensed): NodeSwitch };

/** Every scheme for a moving mesh is Lax-Wendroff with a share of Lax-Friedrichs. */
export interface MovingScheme extends Scheme {
  readonly averaging: Averaging;
  /** The share of its volume that a cell may gain or lose in a step at a Courant number of 1. */
  readonly change: number;
  blendAt(phase: number): Blend;
}

type Traits = Pick<MovingScheme, 'order' | 'period' | 'phaseKey' | 'blendAt'>;

const DEFAULT = 'hybrid';

const ADVICE: Advice = {
  stalled: ' as wave speeds grew. Look for cells that the flow or a piston crushes flat, and end the run before that.',
  damping: 'use a more diffusive scheme',
  schemeFault: {
    cause: 'the mesh tangles',
    remedy: 'Use a more diffusive scheme or "averaging: inverse", end sooner, or remove grid.moving.',
    variable: 'mesh',
  },
};

const commonOptions = {
  averaging: z._default(z.enum(['mass', 'inverse']), 'mass'),
  change: z._default(number(z.number().check(z.positive(), z.lte(0.5))), 0.5),
};

/** Each with its default strength, and whether it falls to zero on smooth flow as the mesh is refined. */
const switches = {
  'harten-zwas': { at: jump, chi: 0.8, fades: false },
  harten: { at: kink, chi: 0.3, fades: true },
  'maccormack-baldwin': { at: curvature, chi: 4, fades: true },
  constant: { at: undefined, chi: 0.2, fades: false },
};

function movingEntry<Shape extends z.core.$ZodShape>(
  name: string,
  summary: string,
  options: Shape,
  traits: (given: z.output<z.ZodMiniObject<Shape>>, path: Path) => Traits,
): Entry<undefined, MovingScheme> {
  return entry({
    name,
    summary: `${summary} Options: ${[...Object.keys(options), ...Object.keys(commonOptions)].join(', ')}.`,
    options: { ...options, ...commonOptions },
    create(given, _: undefined, path): MovingScheme {
      const { averaging, change } = given as z.output<z.ZodMiniObject<typeof commonOptions>>;
      return {
        ...{ name, averaging, change, ...traits(given as z.output<z.ZodMiniObject<Shape>>, path) },
        limit: { norm: 'maximum', courant: 1 },
        carries: (grid, first) => meshPlanes(new MovingMesh(grid, first)),
        advice: ADVICE,
        integrator: async (problem, space) => (await import('./integrator.js')).movingIntegrator(problem, space),
        step() {
          throw new Error('A scheme for a moving mesh takes no step on a fixed grid.');
        },
      };
    },
  });
}

function composed(every: number): Traits {
  const isDiffusive = (phase: number): boolean => phase === every - 1;
  return {
    order: 1,
    period: every,
    phaseKey: (phase) => String(isDiffusive(phase)),
    blendAt: (phase) => scalar(Number(isDiffusive(phase))),
  };
}

function counted(count: string): Entry<undefined, MovingScheme> {
  const every = Number(count);
  const summary = `${every - 1} steps of Lax-Wendroff, then one of Lax-Friedrichs. Any count can end the name.`;
  return movingEntry(`lwlf${count}`, summary, {}, (_, path) => {
    if (every >= 2 && every <= LONGEST_PERIOD) return composed(every);
    throw new CaseError(path, `the count in "lwlf" is out of range. Make it from 2 to ${LONGEST_PERIOD}.`);
  });
}

/** Bureš and Liska (2005). */
export const movingSchemes: readonly Entry<undefined, MovingScheme>[] = [
  movingEntry(
    DEFAULT,
    'The default. Lax-Wendroff, with Lax-Friedrichs where a switch finds a jump.',
    {
      switch: z._default(z.enum(['harten-zwas', 'harten', 'maccormack-baldwin', 'constant']), 'maccormack-baldwin'),
      chi: z.optional(nonNegative),
      sensor: z._default(z.enum(['rho', 'p']), 'rho'),
    },
    (options) => {
      const { at, chi, fades } = switches[options.switch];
      const scaled = (value: Scalar): Scalar => min(value.times(parameter('chi', options.chi ?? chi)), 1);
      const blend: Blend = at
        ? {
            sensor: options.sensor,
            at(sensed) {
              const raw = at(sensed);
              return (corners) => scaled(raw(corners));
            },
          }
        : scaled(scalar(1));
      return { order: fades ? 2 : 1, blendAt: () => blend };
    },
  ),
  movingEntry('lax-wendroff', 'Second order. It oscillates behind shocks.', {}, () => ({
    order: 2,
    blendAt: () => scalar(0),
  })),
  movingEntry('lax-friedrichs', 'First order, and very diffusive.', {}, () => ({ order: 1, blendAt: () => scalar(1) })),
  counted('5'),
  movingEntry(
    'composite',
    'Steps of Lax-Wendroff, and now and then one of Lax-Friedrichs.',
    { every: z._default(number(z.int().check(z.gte(2), z.lte(LONGEST_PERIOD))), 4) },
    ({ every }) => composed(every),
  ),
];

export function readMovingScheme(value: unknown = DEFAULT): MovingScheme {
  const [path, known] = [['scheme'], movingSchemes.map(({ name }) => name)];
  const [name] = splitName(value ?? DEFAULT, path, 'name', known);
  const count = /^lwlf(\d+)$/.exec(name)?.[1];
  if (count || known.includes(name))
    return choose(count ? [counted(count)] : movingSchemes, value ?? DEFAULT, undefined, path);
  throw new CaseError(path, `${quote(name)} is not a scheme for a moving mesh. Use one of: ${known.join(', ')}.`);
}
