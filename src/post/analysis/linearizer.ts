import { remember } from '../../base/lists.js';
import { ORIGIN, offsetOf, type Node, type Offset, type Reference } from '../../ir/expression/node.js';
import { operations, type OperationName } from '../../ir/expression/operations.js';
import { partials } from './partials.js';

/** A variable of the state, at an offset from the current cell. */
export interface Tap {
  readonly variable: number;
  readonly offset: Offset;
  /** The axis along which it is differentiated exactly, if there is one. */
  readonly derivative?: number;
}

/** The exact derivative, per cell, of an expression that has none in it. */
interface Derivative {
  readonly axis: number;
  readonly of: Reference;
}

/** What a leaf stands for: a variable of the state, a number that may change between runs, or an expression. */
export type Meaning = { readonly variable: number } | (() => number) | Reference | Derivative;

interface Operand {
  readonly term: Term;
  readonly offset: Offset;
  /** For each of the operand's taps, its place among those of the term that uses it. */
  readonly places: Int32Array;
}

export interface Term {
  /** What the value depends on, and its derivative with respect to each. */
  readonly taps: readonly Tap[];
  readonly weights: Float64Array;
  /** The term is `value + excess + slope . offset`, of which the last two are infinitesimal. */
  value: number;
  excess: number;
  readonly slope: number[];
  readonly source: Exclude<Meaning, Reference | Derivative> | OperationName;
  readonly operands: readonly Operand[];
}

/**
 * A limiter has no derivative on a uniform state. So the state is given a slope, far below rounding, and differences
 * of it then take their own, tiny values. Limiters and weights see smooth, monotone data, and switches stay off.
 */
const TINY = 1e-40;
/** Stands for a variable that is zero, beside which the slope would not be small. */
const SMALL = 1e-20;

function createTerm(source: Term['source'], taps: readonly Tap[], operands: readonly Operand[] = []): Term {
  return { source, taps, operands, weights: new Float64Array(taps.length), value: 0, excess: 0, slope: [0, 0, 0] };
}

function combine(operation: OperationName, inputs: readonly Pick<Operand, 'term' | 'offset'>[]): Term {
  const taps: Tap[] = [];
  const known = new Map<number, number>();
  const placeOf = ({ variable, offset, derivative }: Tap, by: Offset): number => {
    const moved = offsetOf((axis) => offset[axis] + by[axis]);
    const key = moved.reduce((total, cells) => total * 1024 + cells, 4 * variable + (derivative ?? 3));
    return remember(known, key, () => taps.push({ variable, offset: moved, derivative }) - 1);
  };
  const operands = inputs.map(({ term, offset }) => ({
    term,
    offset,
    places: Int32Array.from(partials[operation] ? term.taps : [], (tap) => placeOf(tap, offset)),
  }));
  return createTerm(operation, taps, operands);
}

function differentiate(term: Term, operation: OperationName): void {
  const { operands, weights, slope } = term;
  const [a, b] = [operands[0].term.value, operands[1]?.term.value];
  const value = operations[operation].evaluate(a, b, operands[2]?.term.value);
  let excess = 0;
  weights.fill(0);
  slope.fill(0);
  for (let place = 0; place < operands.length && weights.length > 0; place++) {
    const { term: input, offset, places } = operands[place];
    const factor = partials[operation]?.(place, a, b, value) ?? 0;
    // An infinite derivative, as of a root at zero, belongs to a branch that is not taken.
    if (factor === 0 || !Number.isFinite(factor)) continue;
    excess += factor * input.excess;
    for (let axis = 0; axis < 3; axis++) {
      excess += factor * input.slope[axis] * offset[axis];
      slope[axis] += factor * input.slope[axis];
    }
    const from = input.weights;
    for (let tap = 0; tap < places.length; tap++) weights[places[tap]] += factor * from[tap];
  }
  term.value = value === 0 ? excess : value;
  term.excess = value === 0 ? 0 : excess;
}

/** Expressions of a state, and their derivatives with respect to it at every cell, by forward differentiation. */
export class Linearizer {
  readonly roots: readonly Term[];
  /** How often the roots have changed. */
  runs = 0;
  private readonly terms: Term[] = [];

  constructor(roots: readonly Reference[], meaningOf: (leaf: Node) => Meaning) {
    const known = new Map<Node, Pick<Operand, 'term' | 'offset'>>();
    const add = (term: Term): Pick<Operand, 'term' | 'offset'> => {
      this.terms.push(term);
      return { term, offset: ORIGIN };
    };
    const visit = ({ node, offset }: Reference): Pick<Operand, 'term' | 'offset'> => {
      const found = remember(known, node, () => {
        if (node.kind === 'operation') return add(combine(node.operation, node.operands.map(visit)));
        const meaning = meaningOf(node);
        if ('of' in meaning) {
          const { term, offset } = visit(meaning.of);
          const taps = term.taps.map((tap) => ({ ...tap, derivative: meaning.axis }));
          return { ...add({ ...createTerm(() => 0, taps), weights: term.weights }), offset };
        }
        if ('node' in meaning && node.varies) return visit(meaning);
        if ('node' in meaning) {
          // A maximum over the grid is taken as given.
          const { term } = visit(meaning);
          return add(createTerm(() => term.value, []));
        }
        return add(createTerm(meaning, 'variable' in meaning ? [{ ...meaning, offset: ORIGIN }] : []));
      });
      return { term: found.term, offset: offsetOf((axis) => found.offset[axis] + offset[axis]) };
    };
    // A root may be another term at an offset.
    this.roots = roots.map((root) => add(combine('add', [visit(root), add(createTerm(() => 0, []))])).term);
  }

  /** Whether only sums and constant multiples of the state are taken. */
  get isLinear(): boolean {
    const varying = new Set<Term>();
    return this.terms.every((term) => {
      const varies = term.operands.map((operand) => varying.has(operand.term));
      if (term.taps.length === 0 && !varies.includes(true)) return true;
      varying.add(term);
      if (term.source === 'multiply') return varies.includes(false);
      if (term.source === 'divide') return !varies[1];
      if (term.source === 'select') return !varies[0];
      return typeof term.source !== 'string' || ['add', 'subtract', 'negate'].includes(term.source);
    });
  }

  /** Brings the values and weights of the roots up to date, for a uniform state. */
  run(state: readonly number[]): readonly Term[] {
    this.runs++;
    for (const term of this.terms) {
      const { source } = term;
      if (typeof source === 'string') differentiate(term, source);
      else if (typeof source === 'function') term.value = source();
      else {
        term.value = state[source.variable] || SMALL;
        term.weights[0] = 1;
        // Unrelated slopes, so that no wave's strength is zero.
        for (let axis = 0; axis < 3; axis++) term.slope[axis] = TINY * Math.log(2 + 7 * source.variable + 2 * axis);
      }
    }
    return this.roots;
  }
}
