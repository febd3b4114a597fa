import { remember } from '../../base/lists.js';
import { cos, log, pow, select, sign, sin } from './functions.js';
import { ORIGIN, translate, type Node, type Offset, type Reference } from './node.js';
import type { OperationName } from './operations.js';
import { Scalar, apply, constantOf, scalar } from './scalar.js';

type Rule = (operands: readonly Scalar[], changes: readonly Scalar[], result: Scalar) => Scalar;

/** Operations with no rule are piecewise constant. */
const rules: Partial<Record<OperationName, Rule>> = {
  add: (_, [da, db]) => da.plus(db),
  subtract: (_, [da, db]) => da.minus(db),
  multiply: ([a, b], [da, db]) => da.times(b).plus(a.times(db)),
  divide: ([, b], [da, db], result) => da.minus(result.times(db)).over(b),
  negate: (_, [da]) => da.negated(),
  min: ([a, b], [da, db]) => select(a.below(b), da, db),
  max: ([a, b], [da, db]) => select(a.above(b), da, db),
  abs: ([a], [da]) => sign(a).times(da),
  sqrt: (_, [da], result) => da.over(result.times(2)),
  exp: (_, [da], result) => da.times(result),
  log: ([a], [da]) => da.over(a),
  pow: ([a, b], [da, db], result) =>
    da
      .times(b)
      .times(pow(a, b.minus(1)))
      .plus(db.times(result).times(log(a))),
  sin: ([a], [da]) => da.times(cos(a)),
  cos: ([a], [da]) => da.times(sin(a)).negated(),
  tanh: (_, [da], result) => da.times(scalar(1).minus(result.squared())),
  atan2: ([y, x], [dy, dx]) => x.times(dy).minus(y.times(dx)).over(x.squared().plus(y.squared())),
  select: ([condition], [, da, db]) => select(condition, da, db),
};

/** The Jacobian of a pointwise function at a state, times a vector, by forward differentiation. */
export function directionalDerivative(
  f: (state: readonly Scalar[]) => readonly Scalar[],
  state: readonly Scalar[],
  direction: readonly Scalar[],
): Scalar[] {
  return stencilDerivative(f, state, (component) => direction[component]);
}

/** The same for a function that also reads the state at other cells. `changeAt` gives the vector at each. */
export function stencilDerivative(
  f: (state: readonly Scalar[]) => readonly Scalar[],
  state: readonly Scalar[],
  changeAt: (component: number, offset: Offset) => Scalar,
): Scalar[] {
  // The function is traced on fresh variables, so that it cannot be confused with how the state was computed.
  const variables = state.map((_, component) => new Scalar({ node: variable(component), offset: ORIGIN }));
  const pairs = new Map<Node, Map<string, readonly [Scalar, Scalar]>>();

  function valueAndChange(reference: Reference): readonly [Scalar, Scalar] {
    const { node, offset } = reference;
    const component = variables.findIndex((candidate) => candidate.node === node);
    if (component >= 0) return [state[component].shifted(offset), changeAt(component, offset)];
    if (node.kind !== 'operation') return [new Scalar(reference), scalar(0)];
    const byOffset = remember(pairs, node, () => new Map());
    return remember(byOffset, offset.join(), () => {
      const parts = node.operands.map((operand) => valueAndChange(translate(operand, offset)));
      const [operands, changes] = [parts.map(([value]) => value), parts.map(([, change]) => change)];
      const result = apply(node.operation, ...operands);
      const rule = changes.some((change) => constantOf(change) !== 0) && rules[node.operation];
      return [result, rule ? rule(operands, changes, result) : scalar(0)];
    });
  }
  return f(variables).map((value) => valueAndChange(value)[1]);
}

function variable(component: number): Node {
  return { kind: 'parameter', name: 'variable', value: component, varies: 0b111, operands: [] };
}
