import type { Operand } from '../../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../../ir/fields/field.js';
import { fluxTraits } from '../../../physics/model/flux-traits.js';
import type { Step } from '../../step/scheme.js';
import { keep } from '../../step/temporary.js';

// The stages of schemes above second order, whose fluxes must be taken at each stage's own time and place.

/** The state, followed by the flux's coefficient fields. Averaged along with it, they keep the scheme's order. */
export function withCoefficients({ u, equation, pointAt }: Step): Field {
  const { variesInSpace } = fluxTraits(equation);
  return variesInSpace ? new Field([...u.values, ...pointAt(CENTRES).coefficients], CENTRES) : u;
}

/** A stage without its coefficients. */
export function stateOf({ u }: Step, { values, staggering }: Field): Field {
  return new Field(values.slice(0, u.values.length), staggering);
}

/** The flux along each axis of a stage that belongs to a fraction of the step. */
export function stageFluxes(step: Step, stage: Field, fraction: number): Field[] {
  const { axes, dt, equation, metric, pointAt } = step;
  const { values: state, staggering } = stateOf(step, stage);
  const [middle, carried] = [pointAt(staggering), stage.values.slice(state.length)];
  const point = {
    ...middle,
    time: middle.time.plus(dt.times(fraction - 0.5)),
    coefficients: carried.length > 0 ? carried : middle.coefficients,
  };
  const fluxAlong = (along: number): State => equation.flux(along, state, point);
  return axes.map((axis) => new Field(metric.flux(axis, fluxAlong), staggering));
}

/** `base` less the divergence of the fluxes over a fraction of the step. Its coefficients stay as they are. */
export function advanced(
  step: Step,
  name: string,
  base: Field,
  fluxes: readonly Field[],
  fraction: Operand = 1,
): Field {
  const { values } = stateOf(step, base).minus(step.divergence(fluxes, step.dt.times(fraction)));
  return base.map(
    (value, variable) => values[variable]?.labelled(`${name}_${step.equation.conserved[variable]}`) ?? value,
  );
}

/** Stores fields from this many dimensions on. Fused, each would be computed again for every cell that reads it. */
export function keptFrom(dimensions: number, step: Step, name: string, fields: readonly Field[]): readonly Field[] {
  return step.axes.length >= dimensions ? keep(step, name, fields) : fields;
}
