import type { Entry } from '../case/catalogue.js';
import { advection } from './advection.js';
import { burgers } from './burgers.js';
import type { Equation, EquationContext } from './equation.js';
import { euler } from './euler.js';

export const equations: readonly Entry<EquationContext, Equation>[] = [euler, advection, burgers];
