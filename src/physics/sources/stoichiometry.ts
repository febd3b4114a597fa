import { enlist, remember } from '../../base/lists.js';
import type { Node, Reference } from '../../ir/expression/node.js';
import { createSharer } from '../../ir/expression/share.js';
import type { State } from '../../ir/fields/field.js';

// Which of a source's rates are multiples or sums of others, as the heat of a reaction is of its loss of fuel. Solving
// for the independent ones alone conserves what the source does, however stiff it is, and makes the system smaller.

/** Coefficients by monomial. A monomial lists its factors in order: the values that are no sum or product. */
type Polynomial = ReadonlyMap<string, number>;

/** A product with more terms than this stays one factor. A dependence may then be missed, but none is ever made up. */
const MOST_TERMS = 256;
/** Coefficients that cancel to this share are equal but for the rounding of their decimals. */
const CANCELLED = 1e-13;

/** a + times * b. */
function combined(a: Polynomial, b: Polynomial, times = 1): Polynomial {
  const result = new Map(a);
  for (const [monomial, coefficient] of b) {
    const value = (a.get(monomial) ?? 0) + times * coefficient;
    if (Math.abs(value) <= CANCELLED * Math.abs(times * coefficient)) result.delete(monomial);
    else result.set(monomial, value);
  }
  return result;
}

function multiplied(a: Polynomial, b: Polynomial): Polynomial {
  const joined = (...monomials: string[]): string => monomials.join(' ').split(' ').filter(Boolean).sort().join(' ');
  return [...a].reduce<Polynomial>(
    (sum, [left, times]) => combined(sum, new Map([...b].map(([right, value]) => [joined(left, right), value])), times),
    new Map(),
  );
}

function polynomialsOf(values: State): Polynomial[] {
  const [share, nodes, known] = [createSharer(), [] as Node[], new Map<Node, Polynomial>()];
  const factor = ({ node, offset }: Reference, use = ''): Polynomial =>
    new Map([[`${use}${enlist(nodes, node)}@${offset.join()}`, 1]]);

  function expanded(value: Reference): Polynomial {
    const { node } = value;
    if (node.kind === 'constant') return new Map(node.value === 0 ? [] : [['', node.value]]);
    if (node.kind !== 'operation') return factor(value);
    const [a, b, c] = node.operands;
    switch (node.operation) {
      case 'add':
      case 'subtract':
        return combined(of(a), of(b), node.operation === 'add' ? 1 : -1);
      case 'negate':
        return combined(new Map(), of(a), -1);
      case 'multiply':
        return of(a).size * of(b).size > MOST_TERMS ? factor(value) : multiplied(of(a), of(b));
      case 'divide':
        return b.node.kind === 'constant'
          ? combined(new Map(), of(a), 1 / b.node.value)
          : multiplied(of(a), factor(b, '/'));
      case 'select':
        return combined(multiplied(of(b), factor(a, 'if')), multiplied(of(c), factor(a, 'unless')));
      default:
        return factor(value);
    }
  }
  const of = (value: Reference): Polynomial =>
    value.offset.some(Boolean) ? factor(value) : remember(known, value.node, () => expanded(value));
  return values.map((value) => of(share(value)));
}

/** A way in which a source changes the state. It goes at the rate of its `lead` variable. */
export interface Reaction {
  readonly lead: number;
  /** The change of each variable for a unit change of the lead. */
  readonly yields: readonly number[];
}

/** The fewest reactions that make up these rates, by Gauss's elimination on their formulas. */
export function reactionsOf(rates: State): Reaction[] {
  const reactions: { lead: number; yields: number[] }[] = [];
  /** Each row is a sum of the leads' rates with these weights, and lacks the first monomials of the rows before it. */
  const rows: { terms: Polynomial; weights: number[] }[] = [];
  polynomialsOf(rates).forEach((rate, variable) => {
    let [terms, weights] = [rate, reactions.map(() => 0)];
    for (const row of rows) {
      const [[monomial, pivot]] = row.terms;
      const times = (terms.get(monomial) ?? 0) / pivot;
      terms = combined(terms, row.terms, -times);
      weights = weights.map((weight, place) => weight - times * (row.weights[place] ?? 0));
    }
    if (terms.size === 0) return reactions.forEach(({ yields }, place) => (yields[variable] = 0 - weights[place]));
    rows.push({ terms, weights: [...weights, 1] });
    reactions.push({ lead: variable, yields: rates.map((_, other) => Number(other === variable)) });
  });
  return reactions;
}
