import { choose } from '../case/catalogue.js';
import { isMapping } from '../case/schema.js';
import { CaseError, type Path } from '../errors.js';
import { burstein } from './burstein.js';
import { casierDeconinckHirsch } from './casier-deconinck-hirsch.js';
import { cf } from './cf.js';
import { componentwiseWeno } from './componentwise-weno.js';
import { composite } from './composite.js';
import { correctedViscosity } from './corrected-viscosity.js';
import { crankNicolson } from './crank-nicolson.js';
import { UserScheme } from './define.js';
import type { SchemeEntry } from './entry.js';
import { fourStep } from './four-step.js';
import { gary } from './gary.js';
import { gottliebTurkel } from './gottlieb-turkel.js';
import { hybrid } from './hybrid.js';
import { laxFriedrichs } from './lax-friedrichs.js';
import { laxWendroff } from './lax-wendroff.js';
import { fourier, leapfrog } from './leapfrog.js';
import { lerat } from './lerat.js';
import { leratPeyret, thommen } from './lerat-peyret.js';
import { limitedLaxWendroff } from './limited-lax-wendroff.js';
import { maccormack } from './maccormack.js';
import { compositeNamed, namedComposites } from './named-composites.js';
import { ni } from './ni.js';
import { modifiedRichtmyer, richtmyer } from './richtmyer.js';
import { rotatedRichtmyer } from './rotated-richtmyer.js';
import { rusanovBursteinMirin } from './rusanov-burstein-mirin.js';
import { rusanov } from './rusanov.js';
import type { Scheme, SchemeContext } from './scheme.js';
import { split } from './split.js';
import { crowley } from './upstream/crowley.js';
import { cushmanHuang } from './upstream/cushman-huang.js';
import { fromm, upwind } from './upstream/fromm.js';
import { qScheme } from './upstream/q-scheme.js';
import { watanabeFlood } from './watanabe-flood.js';
import { ww, wwjp } from './wendroff-white.js';
import { wesseling } from './wesseling.js';
import { wilson } from './wilson.js';

/** A case file can make a scheme a part of itself. */
const DEEPEST_NESTING = 4;

export const schemes: readonly SchemeEntry[] = [
  {
    ...limitedLaxWendroff,
    source: 'Roe 1981; van Leer 1977',
    advice: 'The default. Sharp shocks and contacts without oscillation, and no dissipation to tune.',
  },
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
  if (value instanceof UserScheme) return value.create(context, path);
  if (path.length > 1 + DEEPEST_NESTING) {
    throw new CaseError(path, `schemes are nested too deeply. Use at most ${DEEPEST_NESTING} levels.`);
  }
  const name = isMapping(value) ? value.name : value;
  const counted = typeof name === 'string' && compositeNamed(name);
  const scheme = choose(counted ? [counted] : schemes, value ?? limitedLaxWendroff.name, context, path);
  if (!scheme.leap || path.length === 1) return scheme;
  const cause = `${scheme.name} leaps from an older time level, so it cannot be a part of another scheme`;
  throw new CaseError(path, `${cause}. Run it alone, with "dissipation" if it needs damping.`);
}
