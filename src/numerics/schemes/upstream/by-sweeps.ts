import type { SchemeContext } from '../../step/scheme.js';
import type { Method } from '../toolkit/entry.js';
import { alternatingSweeps, sweepThrough } from '../toolkit/sweeps.js';

/** A 1D method, in any dimension. The splitting is of second order. */
export function bySweeps({ dimensions }: SchemeContext, method: Method): Method {
  if (dimensions === 1) return method;
  const { order, nonlinearOrder = order } = method;
  return {
    ...method,
    order: Math.min(order, 2),
    nonlinearOrder: nonlinearOrder < Math.min(order, 2) ? nonlinearOrder : undefined,
    period: 2,
    step: (step) => sweepThrough(step, alternatingSweeps(step), method.step),
  };
}
