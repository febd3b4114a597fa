import { LAYOUTS, type Primitive, type Writer } from '../math/arithmetic.js';
import { writeFunction, type FunctionName } from '../math/library.js';
import { Locals, bits, when, type Code, type Local, type Routine } from './code.js';
import type { Vectors } from './vectors.js';

/** A function of the library as a routine on vectors. `pattern` gives a vector with the same bits in each lane. */
export function emitFunction(
  name: FunctionName,
  arity: number,
  vectors: Vectors,
  pattern: (lane: bigint) => Code,
): Routine {
  const { fraction, bias, headDigits } = LAYOUTS[vectors.precision];
  const locals = new Locals(arity, 'vector');
  let body: Code[] = [];
  const hold = (value: Code): Local => {
    const local = locals.add('vector');
    body.push(local.set(value));
    return local;
  };
  const constant = (value: number): Code => (Object.is(value, 0) ? bits.zero : pattern(vectors.bitsOf(value)));
  const lowest = (count: number): Code => pattern((1n << BigInt(count)) - 1n);
  // The lowest bits of 2^fraction + n are those of the whole number n.
  const whole = 2 ** fraction;

  function spell(primitive: Primitive, operands: readonly Code[]): Code {
    const [a, b] = operands;
    switch (primitive) {
      case 'exponent': {
        const biased = bits.or(vectors.shift('Right', a, fraction), constant(whole));
        return vectors.instruction('subtract', biased, constant(whole + bias));
      }
      case 'mantissa':
        return bits.or(bits.and(a, lowest(fraction)), constant(1));
      case 'twoTo':
        return vectors.shift('Left', vectors.instruction('add', a, constant(whole + bias)), fraction);
      case 'head':
        return bits.andNot(a, lowest(fraction + 1 - headDigits));
      case 'withSign':
        return bits.or(a, bits.and(b, constant(-0)));
      default:
        return vectors.apply(primitive, operands);
    }
  }
  const writer: Writer<Code> = {
    precision: vectors.precision,
    constant,
    apply: (primitive, operands) => hold(spell(primitive, operands)).get,
    rarely(condition, usual, rare) {
      const result = hold(usual);
      const outer = body;
      body = [];
      body.push(result.set(bits.select(rare(), usual, condition)));
      outer.push(when(bits.anyTrue(condition), body));
      body = outer;
      return result.get;
    },
  };
  const result = writeFunction(
    name,
    writer,
    locals.parameters.map(({ get }) => get),
  );
  return { locals, body, result };
}
