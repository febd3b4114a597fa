import type { Entry } from '../case/catalogue.js';
import type { SchemeContext } from '../schemes/scheme.js';
import type { Dissipation } from './dissipation.js';
import { shuman } from './shuman.js';
import { switchedShuman } from './switched-shuman.js';

export const dissipations: readonly Entry<SchemeContext, Dissipation>[] = [shuman, switchedShuman];
