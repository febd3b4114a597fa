import { range } from '../../base/lists.js';
import { Complex } from '../../ir/expression/complex.js';
import { floor, select } from '../../ir/expression/functions.js';
import type { Storage } from '../../ir/expression/node.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { argument, createKernel, fieldIn, storesOf, type Kernel, type Store } from '../../ir/kernel/kernel.js';
import { itemAlong, lineKernels, loadAt, storesAt } from '../../ir/kernel/line.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import type { Space } from '../step/space.js';
import { cosineOfTurn, sineOfTurn, smallTransform } from './complex.js';
import { BUTTERFLIES, radicesOf } from './sizes.js';

/** One Fourier mode of a line. */
export interface Mode {
  /** Its number of waves on the line, from minus to plus half the cells. */
  readonly waves: Scalar;
  /** exp(-2 pi i waves / cells). */
  readonly turn: Complex;
}

/** The factor on each mode. That on its mirror image must be the conjugate, so that real values stay real. */
export type Multiplier = (mode: Mode) => Complex;

/** The terms that one pass adds to each sum of a large prime's transform. */
const TERMS = 4;

function split(index: Scalar, size: Scalar | number): [quotient: Scalar, remainder: Scalar] {
  const quotient = floor(index.plus(0.5).over(size));
  return [quotient, index.minus(quotient.times(size))];
}

/**
 * Stockham's transform of every line along an axis. An even number of real values is read as half as many complex ones,
 * so they need no more room; an odd number gets planes of imaginary parts. Variables are never paired, as the rounding
 * of a large one would swamp a small one.
 */
class Transform {
  readonly isPacked: boolean;
  readonly length: number;
  readonly passes: Kernel[] = [];
  private readonly cells: number;
  private readonly item: Scalar;

  constructor(
    private readonly space: Space,
    private readonly axis: number,
    private readonly variables: number,
  ) {
    this.cells = space.grid.cells[axis];
    this.isPacked = this.cells % 2 === 0;
    this.length = this.isPacked ? this.cells / 2 : this.cells;
    this.item = itemAlong(axis);
  }

  storage(): Storage {
    return { components: (this.isPacked ? 1 : 2) * this.variables };
  }

  forward(input: Storage): Storage {
    let [from, span] = [input, 1];
    for (const radix of radicesOf(this.length)) {
      const to = this.storage();
      const values = { span, turns: this.cells / (span * radix), stride: this.length / radix };
      if (BUTTERFLIES.includes(radix))
        this.add(`radix ${radix}`, this.butterflies(from, to, radix))(values.stride, values);
      else {
        const pass = this.add('sums', this.sums(from, to));
        for (let first = 0; first < radix; first += TERMS) pass(this.length, { ...values, radix, first });
      }
      [from, span] = [to, span * radix];
    }
    return from;
  }

  /** The multiplied modes in reverse order, so that the forward transform takes them back. */
  multiplied(from: Storage, multiplier: Multiplier): Storage {
    const { item: k, length, cells } = this;
    const opposite = select(k.above(0), scalar(length).minus(k), 0);
    const turn = this.twiddle(k);
    const own = this.load(from, k);
    let modes: Complex[];
    if (this.isPacked) {
      const low = multiplier({ waves: k, turn });
      const high = multiplier({ waves: k.minus(length), turn: turn.scaled(-1) });
      modes = this.load(from, opposite).map((mirrored, variable) => {
        const evens = own[variable].plus(mirrored.conjugate());
        const odds = mirrored.conjugate().minus(own[variable]).timesI().times(turn);
        const [a, b] = [evens.plus(odds).times(low), evens.minus(odds).times(high)];
        return a.plus(b).plus(a.minus(b).times(turn.conjugate()).timesI());
      });
    } else {
      const factor = multiplier({ waves: select(k.above(cells / 2), k.minus(cells), k), turn });
      modes = own.map((value) => value.times(factor));
    }
    const to = this.storage();
    const scaled = modes.map((value) => value.scaled((this.isPacked ? 0.25 : 1) / length));
    this.add('modes', this.store(to, opposite, scaled))(length);
    return to;
  }

  /** Each item joins `radix` transforms of length `span`, at one of their modes. */
  private butterflies(from: Storage, to: Storage, radix: number): Store<Scalar>[] {
    const span = argument('span');
    const [block, k] = split(this.item, span);
    const inputs = range(radix).map((part) => {
      const values = this.load(from, this.item.plus(argument('stride').times(part)));
      const twiddle = part > 0 ? this.twiddle(k.times(argument('turns')).times(part)) : new Complex(1, 0);
      return values.map((value) => value.times(twiddle));
    });
    const outputs = range(this.variables).map((variable) => smallTransform(inputs.map((values) => values[variable])));
    return range(radix).flatMap((part) =>
      this.store(
        to,
        block.times(radix).plus(part).times(span).plus(k),
        outputs.map((modes) => modes[part]),
      ),
    );
  }

  /** The same for a large prime. Each item is one mode of a joined transform, and adds some terms to its sum. */
  private sums(from: Storage, to: Storage): Store<Scalar>[] {
    const [span, radix, first] = ['span', 'radix', 'first'].map(argument);
    const [block, mode] = split(this.item, span.times(radix));
    const [high, k] = split(mode, span);
    const only = (condition: Scalar, { re, im }: Complex): Complex =>
      new Complex(select(condition, re, 0), select(condition, im, 0));
    let totals = this.load(to, this.item).map((total) => only(first.above(0), total));
    for (const term of range(TERMS)) {
      const isTerm = first.plus(term).below(radix);
      const part = select(isTerm, first.plus(term), 0);
      // part * mode, modulo span * radix, with no product too large for f32.
      const [, wraps] = split(part.times(high), radix);
      const [, angle] = split(wraps.times(span).plus(part.times(k)), span.times(radix));
      const twiddle = only(isTerm, this.twiddle(angle.times(argument('turns'))));
      const values = this.load(from, block.times(span).plus(k).plus(argument('stride').times(part)));
      totals = totals.map((total, variable) => total.plus(values[variable].times(twiddle)));
    }
    return this.store(to, this.item, totals);
  }

  /** exp(-2 pi i index / cells), from a table that the CPU works out in f64. */
  private twiddle(index: Scalar): Complex {
    const { space, axis, cells } = this;
    const [re, im] = [
      space.planes.table(`cosines ${axis}`, (cell) => cosineOfTurn(cell[axis], cells)),
      space.planes.table(`sines ${axis}`, (cell) => sineOfTurn(-cell[axis], cells)),
    ];
    const row = loadAt(space.coefficients, index);
    return new Complex(row[re], row[im]);
  }

  private load(storage: Storage, index: Scalar): Complex[] {
    const re = loadAt(storage, this.isPacked ? index.times(2) : index);
    const im = this.isPacked ? loadAt(storage, index.times(2).plus(1)) : re.slice(this.variables);
    return im.map((value, variable) => new Complex(re[variable], value));
  }

  private store(storage: Storage, index: Scalar, values: readonly Complex[]): Store<Scalar>[] {
    const [re, im] = [values.map((value) => value.re), values.map((value) => value.im)];
    if (!this.isPacked) return storesAt(storage, index, [...re, ...im]);
    return [...storesAt(storage, index.times(2), re), ...storesAt(storage, index.times(2).plus(1), im)];
  }

  private add(name: string, stores: Store<Scalar>[]): (items: number, values?: Record<string, number>) => void {
    const { axis, space } = this;
    const pass = lineKernels(`FFT along ${AXIS_NAMES[axis]}, ${name}`, axis, interiorOf(space.grid), stores);
    return (items, values) => void this.passes.push(pass(items, values));
  }
}

/** The passes that multiply the Fourier modes of a field along a periodic axis, and the result, with no ghost cells. */
export function multiplyModes(
  space: Space,
  axis: number,
  { values }: Field,
  multiplier: Multiplier,
): { passes: Kernel[]; output: Storage; result: Field } {
  const transform = new Transform(space, axis, values.length);
  const input = transform.storage();
  const store = createKernel({
    name: `FFT along ${AXIS_NAMES[axis]}, input`,
    role: 'stencil',
    region: interiorOf(space.grid),
    stores: storesOf(input, transform.isPacked ? values : [...values, ...values.map(() => scalar(0))]),
  });
  const output = transform.forward(transform.multiplied(transform.forward(input), multiplier));
  const result = new Field(fieldIn(output).values.slice(0, values.length), CENTRES);
  return { passes: [store, ...transform.passes], output, result };
}
