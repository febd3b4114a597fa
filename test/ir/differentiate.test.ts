import { expect, it } from 'vitest';
import { directionalDerivative } from '../../src/ir/expression/differentiate.js';
import { parseExpression } from '../../src/ir/expression/parse.js';
import { constantOf, scalar } from '../../src/ir/expression/scalar.js';
import { caseFunctions } from '../../src/ir/expression/vocabulary.js';

const calls = [...caseFunctions].map(
  ([name, { arity }]) => `${name}(${['a*b', 'b', '2*a'].slice(0, arity === 'many' ? 3 : arity).join(', ')})`,
);

it.each([...calls, '-a/b - b', 'a^3 + b^-2 + a^1.7', 'a < b ? a*a : b', 'abs(a - b)', '(a - b)^3'])(
  'the derivative of %s matches a central difference',
  (text) => {
    const f = ([a, b]) => [parseExpression(text, { a, b }, [])];
    const [state, direction, h] = [[0.6, 0.7], [0.8, -1.3], 1e-6];
    const at = (step: number) => constantOf(f(state.map((value, i) => scalar(value + step * direction[i])))[0]);
    const [derivative] = directionalDerivative(f, state.map(scalar), direction.map(scalar));
    expect(constantOf(derivative)).toBeCloseTo((at(h) - at(-h)) / (2 * h), 7);
  },
);
