import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CaseError } from '../../src/base/errors.js';
import { parseExpression } from '../../src/ir/expression/parse.js';
import { constantOf, leaf, scalar } from '../../src/ir/expression/scalar.js';

const valueOf = (text: string) => constantOf(parseExpression(text, { x: scalar(3) }, ['here']));
const parse = (text: string) => parseExpression(text, { x: leaf({ kind: 'index', axis: 0 }) }, ['here']);

describe('the expression parser', () => {
  it.each([
    ['1 + 2*x', 7],
    ['10 - x - 2', 5],
    ['12/x/2', 2],
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^x^2', 512],
    ['2**-1*4', 2],
    ['2*-x + +1', -5],
    ['1.5e1 + .5 + 2. + 25E-2', 17.75],
    ['1 + 1 < x', 1],
    ['x < 2 == x > 4', 1],
    ['x >= 3 && x <= 3 && x != 2', 1],
    ['1 || 0 && 0', 1],
    ['!0 + !x', 1],
    ['x > 5 ? 1 : x > 2 ? 2 : 3', 2],
    ['x ? 0 ? 4 : 5 : 6', 5],
    ['4*(x > 1)', 4],
    ['\tcos(\npi )', -1],
    ['min(4, x, 5) + max(1, 2)', 5],
  ])('reads %j as %d', (text, value) => expect(valueOf(text)).toBe(value));

  it.each([
    ['', /missing value/],
    ['2x', /unexpected "x" at character 2 .* as in 2\*x/],
    ['(1 + x', /Close the bracket/],
    ['1 + x)', /open a bracket/],
    ['x ? 1', /expected ":"/],
    ['x = 1 ? 2 : 3', /Compare with "=="/],
    ['0 < x < 1', /chained comparison/],
    ['sqr(x)', /Did you mean "sqrt"/],
    ['ln(x)', /Did you mean "log"/],
    ['y', /unknown name "y" at character 1 of "y"\. Choose from: x, pi/],
    ['constructor', /unknown name/],
    ['toString(x)', /unknown function/],
    ['atan2(x)', /Give it 2/],
    ['sin x', /Write sin\(x\)/],
    ['x(1 - x)', /write x\*\(/],
    ['0,5', /decimals with a point/],
    ['x % 2', /mod\(a, b\)/],
    ['x > 0 and x < 1', /Write "&&"/],
    ['np.sin(x)', /functions bare/],
    ['e^x', /exp\(x\)/],
    ['2 − x', /ASCII/],
    ['x + 1/0', /not a finite number/],
    ['1e999', /not a finite number/],
    [`${'('.repeat(300)}x${')'.repeat(300)}`, /levels of nesting/],
    [`${'x + '.repeat(1000)}x`, /more than 2000 symbols/],
  ])('refuses case %# with a remedy', (text, message) => {
    expect(() => parse(text)).toThrow(message);
    expect(() => parse(text)).toThrow(/^here: /);
  });

  it('agrees with JavaScript on the operators that both have', () => {
    const { term } = fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('x', '0', '1', '2', '7'),
        fc.tuple(tie('term'), fc.constantFrom('+', '-', '*', '==', '!='), tie('term')).map((parts) => parts.join(' ')),
        fc.tuple(tie('term'), fc.constantFrom('<', '>='), tie('term')).map(([a, b, c]) => `((${a}) ${b} (${c}))`),
        fc.tuple(tie('term'), tie('term'), tie('term')).map(([a, b, c]) => `${a} ? ${b} : ${c}`),
        fc.tuple(fc.constantFrom('-', '!'), tie('term')).map((parts) => parts.join(' ')),
      ),
    }));
    const agrees = (text) => void expect(valueOf(text) + 0).toBe(Number(new Function('x', `return ${text}`)(3)) + 0);
    fc.assert(fc.property(term, agrees), { seed: 1, numRuns: 500 });
  });

  it('answers any soup of symbols with a value or a CaseError', () => {
    const symbols = fc.constantFrom(
      ...'x 1 .5 pi sin( max( ( ) , + - * / ^ < == && ! ? : . e " é __proto__'.split(' '),
    );
    const outcomes = fc.sample(fc.array(symbols, { maxLength: 8 }), { seed: 1, numRuns: 3000 }).map((soup) => {
      try {
        return parse(soup.join('')).constructor.name;
      } catch (error) {
        return error instanceof CaseError ? 'CaseError' : `${soup.join('')}: ${error}`;
      }
    });
    expect(new Set(outcomes)).toEqual(new Set(['Scalar', 'CaseError']));
  });
});
