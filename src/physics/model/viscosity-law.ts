import * as z from 'zod/mini';
import { CaseError, type Path } from '../../base/errors.js';
import { keys, read } from '../../base/schema.js';
import { max, pow, sqrt } from '../../ir/expression/functions.js';
import { nonNegative, number, positive } from '../../ir/expression/numbers.js';
import { UNDERFLOW, parameter, type Scalar } from '../../ir/expression/scalar.js';

/** The keys that each law takes besides `mu`. */
const LAWS = { constant: [], power: ['T', 'exponent'], sutherland: ['T', 'S'] } as const;
const LAW_KEYS = ['T', 'exponent', 'S'] as const;

const settings = keys(
  {
    mu: positive,
    law: z._default(z.enum(['constant', 'power', 'sutherland']), 'constant'),
    T: z.optional(positive),
    exponent: z.optional(number(z.number().check(z.gte(0), z.lte(4)))),
    S: z.optional(nonNegative),
  },
  'a number, or a mapping',
);

/** A number stands for a constant viscosity. */
export const viscositySchema = z.pipe(
  z.transform((value) => (typeof value === 'number' || typeof value === 'string' ? { mu: value } : value)),
  settings,
);

/** The constants of a viscous ideal gas, as a case gives them. */
export interface ViscousGas {
  readonly gamma: number;
  readonly prandtl: number;
  readonly R: number;
  readonly viscosity: z.output<typeof settings>;
}

/** The dynamic viscosity as a function of temperature. It is `mu` at the temperature `T`. */
export function viscosityLaw(given: ViscousGas['viscosity'], path: Path): (temperature: Scalar) => Scalar {
  const needed: readonly string[] = LAWS[given.law];
  const stray = LAW_KEYS.find((key) => given[key] !== undefined && !needed.includes(key));
  if (stray)
    throw new CaseError([...path, stray], `the ${given.law} law does not take it. Remove it, or change "law".`);
  const constant = (key: (typeof LAW_KEYS)[number]): Scalar =>
    parameter(`viscosity_${key}`, read(z.number(), given[key], [...path, key]));
  const mu = parameter('viscosity', given.mu);
  if (given.law === 'constant') return () => mu;

  const reference = constant('T');
  const shape = constant(given.law === 'power' ? 'exponent' : 'S');
  return (temperature) => {
    const ratio = max(temperature.over(reference), UNDERFLOW);
    if (given.law === 'power') return mu.times(pow(ratio, shape));
    const share = shape.over(reference);
    return mu.times(sqrt(ratio)).times(share.plus(1).times(ratio.over(ratio.plus(share))));
  };
}
