import * as z from 'zod/mini';
import { CaseError, type Path } from '../../../base/errors.js';
import { range } from '../../../base/lists.js';
import { directionalDerivative, stencilDerivative } from '../../../ir/expression/differentiate.js';
import { number } from '../../../ir/expression/numbers.js';
import { CENTRES, Field, pointwise, type State } from '../../../ir/fields/field.js';
import { delta, mu, shiftState } from '../../../ir/fields/stencil.js';
import { VELOCITY_NAMES, type Equation } from '../../../physics/model/equation.js';
import { changeRule, timeAfter, type GhostRule } from '../../line-solves/ghost-rules.js';
import { solveLines, zerosLike } from '../../line-solves/line-solve.js';
import { diffusionOf, storedStage } from '../../line-solves/stage.js';
import { indexAt } from '../../step/ghost-fill.js';
import type { Step, Update } from '../../step/scheme.js';
import { viscousRate } from '../../viscous/fluxes.js';
import { primitiveChange } from '../centred/gary.js';
import { schemeEntry, type Method } from '../toolkit/entry.js';

// Gary (1964), sections 2 and 7: w' = w - dt A (w + w')_x / 2, in the primitive variables w, with w_t + A(w) w_x = 0.

/** The change of w in a step, as a function of that change. It is linear, but for a constant. */
type Balance = (change: Field) => Field;
type Solver = (step: Step, name: string, balance: Balance, estimate: Field) => Field;

const primitivesOf = ({ equation }: Step, state: Field): Field => pointwise([state], equation.toPrimitive);

function stateAfter(step: Step, change: Field): Field {
  return pointwise([primitivesOf(step, step.start).plus(change)], step.equation.toConserved);
}

function changeTo(step: Step, state: Field): Field {
  return primitivesOf(step, state).minus(primitivesOf(step, step.start));
}

/** -dt A(frozen) w_x. */
function convected(step: Step, frozen: Field, w: Field): Field {
  const [axis] = step.axes;
  return pointwise([frozen, mu(axis, delta(axis, w))], (state, slope) => primitiveChange(step, state, slope));
}

/** What the viscous terms do to w in the step, to first order about `frozen`. */
function diffused(step: Step, frozen: Field, w: Field): Field {
  if (!diffusionOf(step)) return zerosLike(w);
  const { equation, recorder, dt } = step;
  const rate = (primitives: State): State => {
    const state = new Field(equation.toConserved(primitives), CENTRES);
    const gain = viscousRate(recorder.space, state, timeAfter(0.5));
    return directionalDerivative(equation.toPrimitive, state.values, gain.values);
  };
  const { values } = w.minus(frozen);
  const change = stencilDerivative(rate, frozen.values, (variable, offset) => values[variable].shifted(offset));
  return new Field(rate(frozen.values), CENTRES).plus(new Field(change, CENTRES)).times(dt);
}

function ghostsOf(step: Step): GhostRule {
  const { toConserved, toPrimitive } = step.equation;
  return changeRule(step, { toConserved, fromConserved: toPrimitive });
}

/** One block tridiagonal system. */
const together: Solver = (step, name, balance, estimate) =>
  solveLines(step.recorder, {
    name,
    axis: step.axes[0],
    operator: (change) => change.minus(balance(change)),
    given: zerosLike(estimate),
    ghosts: ghostsOf(step),
  });

/** Velocities come last, as the paper's analysis needs. */
function orderOf({ primitives }: Equation): number[] {
  const isVelocity = (variable: number): boolean => VELOCITY_NAMES.some((name) => name === primitives[variable].name);
  return range(primitives.length).sort((a, b) => Number(isVelocity(a)) - Number(isVelocity(b)));
}

/** A scalar system for each variable, with the results for those before it and the estimates for those after. */
const inTurn: Solver = (step, name, balance, estimate) =>
  orderOf(step.equation).reduce((known, variable) => {
    const among = ([value]: State, others = known.values): State => others.with(variable, value);
    const { values } = solveLines(step.recorder, {
      name,
      axis: step.axes[0],
      operator: (change) =>
        change.minus(change.map(() => balance(new Field(among(change.values), CENTRES)).values[variable])),
      given: new Field([0], CENTRES),
      ghosts(boundary, ghost) {
        const inside = (depth: number): State =>
          among(ghost.inside(depth), shiftState(ghost.axis, indexAt(ghost, depth), known.values));
        return [ghostsOf(step)(boundary, { ...ghost, inside })[variable]];
      },
    });
    return new Field(among(values), CENTRES);
  }, estimate);

/** An explicit step. Viscous terms are implicit even here, or the diffusive limit would return through A. */
function predictedChange(step: Step, solve: Solver): Field {
  const w = primitivesOf(step, step.start);
  const explicit = convected(step, w, w);
  const balance: Balance = (change) => explicit.plus(diffused(step, w, w.plus(change)));
  const change = diffusionOf(step) ? solve(step, 'predictor', balance, zerosLike(w)) : explicit;
  return changeTo(step, storedStage(step, 'predictor', stateAfter(step, change)));
}

function implicit(step: Step, solve: Solver, isCentred: boolean): Update {
  const w = primitivesOf(step, step.start);
  const estimate = isCentred ? predictedChange(step, solve) : zerosLike(w);
  const frozen = w.plus(estimate.times(0.5));
  const weight = solve === inTurn && !isCentred ? 1 : 0.5;
  const balance: Balance = (change) => {
    const between = w.plus(change.times(weight));
    return convected(step, frozen, between).plus(diffused(step, frozen, between));
  };
  return step.direct(stateAfter(step, solve(step, 'crank-nicolson', balance, estimate)));
}

function iterated(step: Step, iterations: number): Update {
  const w = primitivesOf(step, step.start);
  const next = (midway: Field): Field => stateAfter(step, convected(step, midway, midway));
  const midway = range(iterations - 1).reduce(
    (previous) => w.plus(primitivesOf(step, storedStage(step, 'iterate', next(previous)))).times(0.5),
    w,
  );
  return step.direct(next(midway));
}

type Traits = Omit<Method, 'step'>;

const limitOf = (courant: number): Method['limit'] => ({ norm: 'maximum', courant });

function implicitTraits(isQuasi: boolean, isCentred: boolean, equation: Equation): Traits {
  const accuracy = isCentred ? { order: 2 } : isQuasi ? { order: 1 } : { order: 2, nonlinearOrder: 1 };
  const traits = { ...accuracy, treatsDiffusion: true, solvesLines: true };
  if (!isQuasi || equation.conserved.length === 1) return { ...traits, limit: limitOf(1), hasNoLimit: true };
  const margin = 'scalar laws and supersonic flow have no limit';
  // With a small viscosity, sound in a moving gas grows slowly from about 1.6 on.
  if (isCentred) return { ...traits, margin, limit: limitOf(equation.diffusion ? 1.5 : 2) };
  return { ...traits, margin, limit: limitOf(0.39), weakInstability: 'sound in subsonic flow' };
}

function requireStableCount(iterations: number, path: Path): void {
  if ((iterations + 1) % 4 < 2) return;
  const stable = 4 * Math.ceil(iterations / 4);
  const cause = `with ${iterations} the scheme is unstable at every step size, as with 1, 2, 5, 6, 9, 10 and so on`;
  throw new CaseError([...path, 'iterations'], `${cause}. Use ${stable - 1} or ${stable}.`);
}

export const crankNicolson = schemeEntry({
  name: 'crank-nicolson',
  summary: "Gary's forms in primitive variables, in 1D. Options: form (block, quasi, iterated), centred, iterations.",
  source: 'Gary 1964',
  advice: '[Implicit](implicit.md), viscous terms included. For smooth flow: it damps nothing, and shocks are wrong.',
  scope: {
    dimensions: [1],
    needs: ['constant section'],
    instead: 'Use "lerat", or "split" with this as its "scheme".',
  },
  options: {
    form: z._default(z.enum(['block', 'quasi', 'iterated']), 'block'),
    centred: z._default(z.boolean(), true),
    iterations: z.optional(number(z.int().check(z.gte(1), z.lte(32)))),
  },
  variants: [{}, { form: 'quasi' }, { form: 'iterated' }],
  tunings: [{ centred: false }, { form: 'quasi', centred: false }],
  create({ form, centred, iterations }, context, path) {
    const method = (traits: Traits, step: Method['step']): Method => ({ ...traits, nonConservative: true, step });
    if (form === 'iterated') {
      if (!centred) throw new CaseError([...path, 'centred'], 'the form "iterated" is always centred. Remove this.');
      requireStableCount(iterations ?? 3, path);
      return method({ order: 2, limit: limitOf(2), keepsShortWaves: true }, (step) => iterated(step, iterations ?? 3));
    }
    if (iterations !== undefined) {
      throw new CaseError([...path, 'iterations'], `the form "${form}" takes none. Remove this, or use "iterated".`);
    }
    const traits = implicitTraits(form === 'quasi', centred, context.equation);
    return method(traits, (step) => implicit(step, form === 'quasi' ? inTurn : together, centred));
  },
});
