import { CaseError, quote, suggest, type Path } from '../../base/errors.js';
import { select } from './functions.js';
import { nodesUnder } from './node.js';
import { asNumber, scalar, type Scalar } from './scalar.js';
import { COMPARISON, PREFIX, binaryOperators, caseFunctions } from './vocabulary.js';

export type Scope = Readonly<Record<string, Scalar>>;

const MOST_TOKENS = 2000;
const DEEPEST_NESTING = 200;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_]\w*|\*\*|&&|\|\||[<>=!]=|\S/gu;

/** Remedies for what other languages allow. */
const HABITS: ReadonlyMap<string, string> = new Map([
  ['=', 'Compare with "==".'],
  [',', 'Write decimals with a point, as in 0.5.'],
  ['%', 'Write mod(a, b).'],
  ['&', 'Write "&&".'],
  ['and', 'Write "&&".'],
  ['|', 'Write "||", or abs(x) for an absolute value.'],
  ['or', 'Write "||".'],
  ['not', 'Write "!".'],
  ['if', 'Write: condition ? value : other value.'],
  ['where', 'Write: condition ? value : other value.'],
  ['e', 'Write exp(x) for a power of e.'],
  ['[', 'Use round brackets.'],
  ...['Math', 'math', 'np'].map((name) => [name, 'Write functions bare, as in sin(x).'] as const),
]);

function habitRemedy(token: string): string | undefined {
  return /[^ -~]/.test(token) ? 'Use plain ASCII quotes and operators.' : HABITS.get(token);
}

/**
 * Precedence climbing, straight to scalars. JavaScript expression parsers bind a sign tighter than a power, so that
 * exp(-x^2) would silently mean exp(x^2).
 */
class Parser {
  private readonly tokens: RegExpExecArray[] = [];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly scope: Scope,
    private readonly path: Path,
  ) {
    for (const token of text.matchAll(TOKEN)) {
      if (this.tokens.push(token) > MOST_TOKENS) this.fail(`more than ${MOST_TOKENS} symbols`, 'Shorten it.');
    }
  }

  whole(): Scalar {
    const value = this.conditional();
    if (this.peek() === ')') this.fail('unexpected ")"', 'Remove it, or open a bracket.');
    if (this.peek()) this.fail(`unexpected ${quote(this.peek())}`, 'Put an operator between values, as in 2*x.');
    return value;
  }

  private fail(cause: string, remedy: string, token = this.next): never {
    const column = (this.tokens[token]?.index ?? this.text.length) + 1;
    const habit = habitRemedy(this.tokens[token]?.[0] ?? '');
    throw new CaseError(this.path, `${cause} at character ${column} of ${quote(this.text)}. ${habit ?? remedy}`);
  }

  private peek(): string {
    return this.tokens[this.next]?.[0] ?? '';
  }

  private accept(symbol: string): boolean {
    if (this.peek() !== symbol) return false;
    this.next++;
    return true;
  }

  private expect(symbol: string, remedy: string): void {
    if (!this.accept(symbol)) this.fail(`expected "${symbol}"`, remedy);
  }

  private conditional(): Scalar {
    const condition = this.binary(0);
    if (!this.accept('?')) return condition;
    const ifTrue = this.conditional();
    this.expect(':', 'Write: condition ? value : other value.');
    return select(condition, ifTrue, this.conditional());
  }

  private binary(weakest: number): Scalar {
    if (++this.depth > DEEPEST_NESTING) this.fail(`more than ${DEEPEST_NESTING} levels of nesting`, 'Simplify it.');
    let value = this.operand();
    for (let previous = 0; ;) {
      const [power, combine] = binaryOperators.get(this.peek()) ?? [];
      if (power === undefined || combine === undefined || power <= weakest) break;
      if (power === COMPARISON && previous === COMPARISON) this.fail('chained comparison', 'Write a < x && x < b.');
      this.next++;
      // Powers group from the right.
      value = combine(value, this.binary(power > PREFIX ? PREFIX : power));
      previous = power;
    }
    this.depth--;
    return value;
  }

  private operand(): Scalar {
    if (this.accept('-')) return this.binary(PREFIX).negated();
    if (this.accept('+')) return this.binary(PREFIX);
    if (this.accept('!')) return this.binary(PREFIX).not();
    if (this.accept('(')) {
      const value = this.conditional();
      this.expect(')', 'Close the bracket.');
      return value;
    }
    const token = this.peek();
    if (!/^(\w|\.\d)/.test(token)) {
      this.fail(token ? `unexpected ${quote(token)}` : 'missing value', 'Put a number, a name or a bracket there.');
    }
    const place = this.next++;
    if (/^[\d.]/.test(token)) return scalar(Number(token));
    if (this.accept('(')) return this.call(token, place);
    if (Object.hasOwn(this.scope, token)) return this.scope[token];
    if (token === 'pi') return scalar(Math.PI);
    if (caseFunctions.has(token)) this.fail(`${token} has no argument`, `Write ${token}(x).`, place);
    return this.fail(`unknown name ${quote(token)}`, suggest(token, [...Object.keys(this.scope), 'pi']), place);
  }

  private call(name: string, place: number): Scalar {
    const known = caseFunctions.get(name);
    if (!known && (name === 'pi' || Object.hasOwn(this.scope, name))) {
      this.fail(`${name} is not a function`, `To multiply, write ${name}*(...).`, place);
    }
    if (!known) this.fail(`unknown function ${quote(name)}`, suggest(name, [...caseFunctions.keys()]), place);
    const values = [this.conditional()];
    while (this.accept(',')) values.push(this.conditional());
    this.expect(')', 'Close the bracket.');
    if (known.arity === 'many' ? values.length < 2 : values.length !== known.arity) {
      const wanted = known.arity === 'many' ? 'two or more' : known.arity;
      this.fail(`${name} has ${values.length} argument(s)`, `Give it ${wanted}.`, place);
    }
    return known.call(...values);
  }
}

/** Turns a case's number or expression into a scalar. No part of the text reaches generated code. */
export function parseExpression(source: string | number, scope: Scope, path: Path): Scalar {
  const value = typeof source === 'number' ? scalar(source) : asNumber(new Parser(source, scope, path).whole());
  if (nodesUnder([value]).some((node) => node.kind === 'constant' && !Number.isFinite(node.value))) {
    const remedy = 'Look for a division by zero, or the root or logarithm of a negative number.';
    throw new CaseError(path, `a constant part of ${quote(source)} is not a finite number. ${remedy}`);
  }
  return value;
}
