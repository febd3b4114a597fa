import { range } from '../../base/lists.js';
import { any, max, select } from '../../ir/expression/functions.js';
import { along, type ReductionVariable, type Storage } from '../../ir/expression/node.js';
import { ROUNDOFF, STEP_TIME, parameter, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, pointwise, type Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { combineOver, facesOf } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf, type Reduction } from '../../ir/kernel/kernel.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { faultCode, hasConstraints, isInadmissible, meetsConstraints } from '../../physics/model/admissibility.js';
import type { FaceFluxes } from '../../physics/model/equation.js';
import { sidesOf } from '../../physics/model/faces.js';
import { outOfFrame, sideInFrame } from '../../physics/model/frame.js';
import { faceFluxesOf, productAcross } from '../../physics/riemann/face-flux.js';
import { rusanovFlux } from '../../physics/riemann/solvers.js';
import type { Posting } from './carried.js';
import { copyRule, type Pass } from './ghost-fill.js';
import type { Problem } from './problem.js';
import type { ConservativeUpdate, Update } from './scheme.js';
import type { Space } from './space.js';
import { updatedState } from './update.js';

// The guard is first-order flux correction: where an update leaves a cell inadmissible, that cell's faces take a
// first-order flux, and the update is made again.

/** Repairing a cell changes its neighbours, which may then need repair in turn. */
const ROUNDS = 4;
/** Well inside the fatal slack, so that rounding in a repaired cell cannot end the run. */
const GUARD_SLACK = ROUNDOFF.times(16);

export function isGuarded({ guard, equation }: Problem): boolean {
  return guard && hasConstraints(equation);
}

function firstOrderFluxes({ step, rightFluxes, source }: ConservativeUpdate, axis: number): FaceFluxes {
  const { equation } = step;
  const frame = step.metric.frame(axis, facesOf(axis));
  const sides = sidesOf(axis, step.start, step.pointAt(CENTRES));
  const facing = sides.map((side) => sideInFrame(equation, frame, side));
  const [left, right] = source?.safeSides(facing) ?? facing;
  const flux = outOfFrame(equation, frame, rusanovFlux(equation, axis, left, right));
  if (!rightFluxes) return faceFluxesOf(flux);
  return (
    equation.firstOrderFluxes?.(axis, left, right) ?? faceFluxesOf(flux, productAcross(equation, axis, left, right))
  );
}

/** The update with first-order fluxes on the faces of marked cells. Both cells of a face agree, so it conserves. */
function repaired(update: Update, marks: Field): Update {
  if (update.kind === 'direct') return { ...update, state: update.safer?.(marks) ?? update.state };
  const replace = (fields: readonly Field[], part: keyof FaceFluxes): Field[] =>
    update.step.axes.map((axis, place) => {
      const safe = firstOrderFluxes(update, axis)[part];
      return pointwise([fields[place], combineOver([axis], marks, max)], (values, [isMarked]) =>
        values.map((value, variable) => select(isMarked.above(0), safe[variable], value)),
      );
    });
  const rightFluxes = update.rightFluxes && replace(update.rightFluxes, 'right');
  return { ...update, fluxes: replace(update.fluxes, 'left'), rightFluxes };
}

/**
 * The passes of a guarded update. The first is the plain update, which also raises a flag if a cell or a predictor
 * is inadmissible. The rest run only on a flag: they mark those cells, and take the update again with safe faces.
 */
export function guardedPasses(
  space: Space,
  name: string,
  update: Update,
  storage: Storage,
  observe: (state: State) => Reduction<Scalar>[],
  posting: Posting,
): Pass[] {
  const { equation, axes } = space;
  const region = interiorOf(space.grid);
  const isBad = (state: State): Scalar =>
    any([
      isInadmissible(equation, state, GUARD_SLACK),
      ...space.terms.flatMap(({ spoils }) => spoils?.(space, update, state) ?? []),
    ]);
  const hasBadPredictor = any(
    (update.kind === 'direct' ? [] : update.predictors).map((predictor) => {
      // A predictor that is not finite shows in the cells that use it.
      const isGood = meetsConstraints(equation, predictor.values);
      const faceAxes = axes.filter((axis) => predictor.staggering[axis]);
      return faceAxes.reduce((all, axis) => all.and(all.shifted(along(axis, -1))), isGood).not();
    }),
  );
  /** Faults are left to the last round that sees the cell, and a state that will be replaced sets no time step. */
  const rateOf = (state: State, isReplaced: Scalar): Reduction<Scalar>[] =>
    observe(state)
      .filter(({ reducer }) => reducer !== controlReducers.fault)
      .map(({ reducer, value }) => ({ reducer, value: select(isReplaced, 0, value).labelled('kept_rate') }));

  const flags = range(ROUNDS + 1).map((): ReductionVariable => ({ kind: 'maximum' }));
  const plain = updatedState(space, update);
  const isTroubled = isBad(plain).or(hasBadPredictor.labelled('has_bad_predictor')).labelled('is_troubled');
  const raised = [flags[0], controlReducers.trouble].map((reducer) => ({ reducer, value: isTroubled }));
  const stores = posting.amend(update, storesOf(storage, plain));
  const first = createKernel({
    name,
    role: 'stencil',
    region,
    stores,
    reductions: [...raised, ...rateOf(plain, isTroubled)],
  });

  const mask: Storage = { components: 1, holds: 'flags', names: ['mark'] };
  const isMarked = fieldIn(mask).values[0].above(0);
  const repair = repaired(update, fieldIn(mask));
  const safer = updatedState(space, repair, isMarked);
  const saferStores = posting.amend(repair, storesOf(storage, safer));
  const rounds = range(ROUNDS).flatMap((round): Pass[] => {
    const traits = { role: 'repair', onlyIf: flags[round] } as const;
    const storedIsBad = isBad(fieldIn(storage).values);
    const isNew = round === 0 ? storedIsBad.or(hasBadPredictor) : storedIsBad.and(isMarked.not());
    // A parameter, so that all rounds share one shader.
    const isSettled = isMarked.or(parameter('is_last_round', Number(round === ROUNDS - 1)));
    const needsRound = isBad(safer).and(isSettled.not());
    return [
      createKernel({
        ...traits,
        name: `guard, marks for ${name}`,
        region,
        stores: storesOf(mask, [round === 0 ? isNew : isNew.or(isMarked)]),
        reductions: [{ reducer: controlReducers.corrected, value: isNew }],
      }),
      {
        storage: mask,
        time: STEP_TIME,
        traits,
        rule: copyRule,
      },
      createKernel({
        ...traits,
        name: `guard, repair of ${name}`,
        region,
        stores: saferStores,
        reductions: [
          { reducer: flags[round + 1], value: needsRound },
          { reducer: controlReducers.fault, value: select(isSettled, faultCode(equation, safer), 0) },
          ...rateOf(safer, needsRound),
        ],
      }),
    ];
  });
  return [first, ...rounds];
}
