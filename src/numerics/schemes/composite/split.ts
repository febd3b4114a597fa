import * as z from 'zod/mini';
import { limitAt, phaseKey, type Limit, type Step, type Sweep, type Update } from '../../step/scheme.js';
import { commonPeriod } from '../toolkit/combine.js';
import { schemeEntry, type SchemeEntry, type SchemeReader } from '../toolkit/entry.js';
import { alternatingSweeps, sweepThrough } from '../toolkit/sweeps.js';

// Strang (1963, 1968), with 1D steps X and Y: XY and YX in turn (alternating), X(dt/2) Y(dt) X(dt/2) (strang), or
// (XY + YX) / 2 (averaged).

type Sequence = (step: Step, scheme: (step: Step) => Update) => Update;

function sweepsAlong(axes: readonly number[], dt: Step['dt']): Sweep[] {
  return axes.map((axis) => ({ axis, dt }));
}

const sequences = {
  alternating: (step, scheme) => sweepThrough(step, alternatingSweeps(step), scheme),
  strang(step, scheme) {
    const halves = sweepsAlong(step.axes.slice(0, -1), step.dt.times(0.5));
    const whole = sweepsAlong(step.axes.slice(-1), step.dt);
    return sweepThrough(step, [...halves, ...whole, ...[...halves].reverse()], scheme);
  },
  averaged(step, scheme) {
    const [forward, backward] = [step.axes, [...step.axes].reverse()].map((axes) =>
      step.commit('sweep', sweepThrough(step, sweepsAlong(axes, step.dt), scheme), 1),
    );
    return step.direct(forward.plus(backward).times(0.5));
  },
} satisfies Record<string, Sequence>;

export const split = (readScheme: SchemeReader): SchemeEntry =>
  schemeEntry({
    name: 'split',
    summary: 'A 1D scheme along one axis after another. Options: scheme, sequence (alternating, strang, averaged).',
    source: 'Strang 1963, 1968, in Eilon, Gottlieb and Zwas 1972',
    advice: 'The full step along every axis, for any 1D scheme. `alternating` is the cheapest.',
    options: {
      scheme: z._default(z.unknown(), 'richtmyer'),
      sequence: z._default(z.enum(['alternating', 'strang', 'averaged']), 'alternating'),
    },
    variants: [{}, { sequence: 'strang' }, { sequence: 'averaged' }, { scheme: 'maccormack' }],
    create({ scheme, sequence }, context, path) {
      const inner = readScheme(scheme, { ...context, dimensions: 1 }, [...path, 'scheme']);
      if (context.dimensions === 1) return { ...inner, parts: [inner] };
      const [innerPeriod, ownPeriod] = [inner.period ?? 1, sequence === 'alternating' ? 2 : 1];
      const perAxis = ({ courant }: Limit): Limit => ({ norm: 'maximum', courant });
      return {
        ...inner,
        parts: [inner],
        order: Math.min(inner.order, 2),
        nonlinearOrder: inner.nonlinearOrder && Math.min(inner.nonlinearOrder, 2),
        // Viscous terms couple the axes, so no sweep can take them.
        treatsDiffusion: false,
        limit: perAxis(inner.limit),
        period: commonPeriod([innerPeriod, ownPeriod], path),
        limitAt: inner.limitAt && ((phase) => perAxis(limitAt(inner, phase % innerPeriod))),
        phaseKey: (phase) => `${phase % ownPeriod} ${phaseKey(inner, phase % innerPeriod)}`,
        step: (step) =>
          sequences[sequence](step, (sweep) => inner.step(sweep.with({ phase: step.phase % innerPeriod }))),
      };
    },
  });
