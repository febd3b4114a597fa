import { choose, type Entry } from '../case/catalogue.js';
import { limitedLaxWendroff } from './limited-lax-wendroff.js';
import { rotatedRichtmyer } from './rotated-richtmyer.js';
import type { Scheme, SchemeContext } from './scheme.js';

export const schemes: readonly Entry<SchemeContext, Scheme>[] = [limitedLaxWendroff, rotatedRichtmyer];

export function readScheme(value: unknown, context: SchemeContext): Scheme {
  return choose(schemes, value ?? limitedLaxWendroff.name, context, ['scheme']);
}
