import { choose } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { isMapping } from '../../base/schema.js';
import type { Scheme, SchemeContext } from '../step/scheme.js';
import { burstein } from './centred/burstein.js';
import { cf } from './centred/cf.js';
import { correctedViscosity } from './centred/corrected-viscosity.js';
import { gary } from './centred/gary.js';
import { gottliebTurkel } from './centred/gottlieb-turkel.js';
import { laxFriedrichs } from './centred/lax-friedrichs.js';
import { laxWendroff } from './centred/lax-wendroff.js';
import { leratPeyret, thommen } from './centred/lerat-peyret.js';
import { maccormack } from './centred/maccormack.js';
import { ni } from './centred/ni.js';
import { modifiedRichtmyer, richtmyer } from './centred/richtmyer.js';
import { rotatedRichtmyer } from './centred/rotated-richtmyer.js';
import { rusanov } from './centred/rusanov.js';
import { ww, wwjp } from './centred/wendroff-white.js';
import { composite } from './composite/composite.js';
import { hybrid } from './composite/hybrid.js';
import { compositeNamed, namedComposites } from './composite/named-composites.js';
import { split } from './composite/split.js';
import { UserScheme } from './define.js';
import { componentwiseWeno } from './high-order/componentwise-weno.js';
import { fourStep } from './high-order/four-step.js';
import { rusanovBursteinMirin } from './high-order/rusanov-burstein-mirin.js';
import { wesseling } from './high-order/wesseling.js';
import { wilson } from './high-order/wilson.js';
import { casierDeconinckHirsch } from './implicit/casier-deconinck-hirsch.js';
import { crankNicolson } from './implicit/crank-nicolson.js';
import { lerat } from './implicit/lerat.js';
import { watanabeFlood } from './implicit/watanabe-flood.js';
import { limitedLaxWendroff } from './limited/limited-lax-wendroff.js';
import { fourier, leapfrog } from './multistep/leapfrog.js';
import type { SchemeEntry } from './toolkit/entry.js';
import { crowley } from './upstream/crowley.js';
import { cushmanHuang } from './upstream/cushman-huang.js';
import { fromm, upwind } from './upstream/fromm.js';
import { qScheme } from './upstream/q-scheme.js';

/** A case file can make a scheme a part of itself. */
const DEEPEST_NESTING = 4;

export const schemes: readonly SchemeEntry[] = [
  limitedLaxWendroff,
  laxFriedrichs,
  rusanov,
  correctedViscosity,
  laxWendroff,
  ni,
  gary,
  richtmyer,
  modifiedRichtmyer,
  rotatedRichtmyer,
  thommen,
  burstein,
  maccormack,
  leratPeyret,
  ww,
  wwjp,
  gottliebTurkel,
  cf,
  componentwiseWeno,
  fourStep,
  rusanovBursteinMirin,
  wilson,
  wesseling,
  upwind,
  qScheme,
  fromm,
  crowley,
  cushmanHuang,
  leapfrog,
  fourier,
  lerat,
  casierDeconinckHirsch,
  crankNicolson,
  watanabeFlood,
  ...namedComposites,
  split(readScheme),
  composite(readScheme),
  hybrid(readScheme),
];

export function readScheme(value: unknown, context: SchemeContext, path: Path = ['scheme']): Scheme {
  const place = { path, dimensions: context.dimensions };
  if (value instanceof UserScheme) return { ...value.create(context, path), place };
  if (path.length > 1 + DEEPEST_NESTING) {
    throw new CaseError(path, `schemes are nested too deeply. Use at most ${DEEPEST_NESTING} levels.`);
  }
  const name = isMapping(value) ? value.name : value;
  const counted = typeof name === 'string' && compositeNamed(name);
  return { ...choose(counted ? [counted] : schemes, value ?? limitedLaxWendroff.name, context, path), place };
}
