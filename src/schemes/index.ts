import type { Entry } from '../case/catalogue.js';
import { rotatedRichtmyer } from './rotated-richtmyer.js';
import type { Scheme, SchemeContext } from './scheme.js';

export const schemes: readonly Entry<SchemeContext, Scheme>[] = [rotatedRichtmyer];
