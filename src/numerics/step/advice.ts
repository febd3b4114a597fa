import { faultsOf } from '../../physics/model/admissibility.js';
import type { Equation } from '../../physics/model/equation.js';

/** The words for a run that cannot go on. Schemes and terms replace those that do not fit them. */
export interface Advice {
  /** Why the step has shrunk to nothing, and the remedy. */
  readonly stalled: string;
  /** How to damp a scheme that has left the admissible states. */
  readonly damping: string;
  /** The fault that has the code `schemeFaultCode`. */
  readonly schemeFault: { readonly cause: string; readonly remedy: string; readonly variable?: string };
}

export const USUAL_ADVICE: Advice = {
  stalled: ' as wave speeds grew. Lower time.cfl, or look for a source or a boundary that grows without bound.',
  damping: 'add dissipation',
  schemeFault: {
    cause: 'the iteration of the scheme did not converge',
    remedy: 'Shorten the step, raise scheme.iterations, or use another scheme if a shock is forming there.',
  },
};

/** The code after those of the equation's faults. */
export function schemeFaultCode(equation: Equation): number {
  return faultsOf(equation).length + 1;
}

/** A stiff source has not been followed to the end of its step. */
export function sourceFaultCode(equation: Equation): number {
  return schemeFaultCode(equation) + 1;
}

export const SOURCE_FAULT: Advice['schemeFault'] = {
  cause: 'the source could not be followed',
  remedy: 'Lower time.dt, smooth any jump in the source, or look for a growth without bound.',
};
