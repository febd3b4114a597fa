import { CaseError } from '../../src/base/errors.js';
import { product } from '../../src/base/lists.js';
import { formats, type FloatArray } from '../../src/base/precision.js';
import { fieldValue } from '../../src/compile/output-fields.js';
import type { Storage } from '../../src/ir/expression/node.js';
import { evaluateInto } from '../../src/ir/interpreter/evaluate.js';
import { fieldIn } from '../../src/ir/kernel/kernel.js';
import type { Flows } from '../../src/numerics/step/carried.js';
import type { ErrorNorms } from '../../src/post/exact/error-norms.js';
import { summed } from '../../src/post/measure/across-ranks.js';
import { totalsOf } from '../../src/post/measure/totals.js';
import type { Solver } from './solver.js';

// What is read from the last good state. Each needs the engine to itself.

export async function fieldOf(solver: Solver, field: string): Promise<FloatArray> {
  const [{ space }, { layout }, { precision }] = [solver, solver.plan, solver.backend];
  const state: Storage = { components: space.equation.conserved.length };
  const arrays = new Map([[state, await solver.shared.state()]]).set(space.coefficients, solver.coefficients);
  if (space.immersion) arrays.set(space.immersion.distance, solver.scene.placement?.distance as FloatArray);
  const data = new formats[precision].Array(product(layout.interior.size));
  const environment = { layout, arrays, time: solver.progress.time, precision };
  return evaluateInto(data, fieldValue(space, field, fieldIn(state)), environment);
}

export async function totalsIn(solver: Solver): Promise<Record<string, number>> {
  const { scene, plan, space } = solver;
  const solid = scene.bodies && (await fieldOf(solver, 'solid'));
  const own = totalsOf(await solver.grid(), plan.layout, await solver.shared.state(), solid);
  const totals = summed(scene.subdomain, own);
  return Object.fromEntries(space.equation.conserved.map((name, place) => [name, totals[place]]));
}

export async function flowsIn({ space, plan, shared, scene }: Solver): Promise<Flows[]> {
  const planes = space.carried.find((each) => each.flows);
  return (planes?.flows?.(plan.layout, await shared.state()) ?? []).map((flows) => {
    const [sources, ...sides] = summed(scene.subdomain, [flows.sources, ...Object.values(flows.sides)]);
    return {
      ...flows,
      sources,
      sides: Object.fromEntries(Object.keys(flows.sides).map((side, place) => [side, sides[place]])),
    };
  });
}

export async function errorsIn(solver: Solver): Promise<Record<string, ErrorNorms>> {
  const [{ exact }, { bodies, subdomain }, { time }] = [solver.problem, solver.scene, solver.progress];
  if (!exact) throw new CaseError(['exact'], 'missing. Errors need the solution, by name or by expressions.');
  const valuesOf = (field: string): Promise<FloatArray> => fieldOf(solver, field);
  const solid = bodies && (await valuesOf('solid'));
  const { errorsFrom } = await import('../../src/post/exact/field-errors.js');
  return errorsFrom(exact, { grid: await solver.grid(), time, solid, subdomain, valuesOf });
}
