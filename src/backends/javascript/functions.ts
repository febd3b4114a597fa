import { remember } from '../../base/lists.js';
import type { Precision } from '../../base/precision.js';
import { operations } from '../../ir/expression/operations.js';
import { LAYOUTS, type Primitive, type Writer } from '../math/arithmetic.js';
import { writeFunction, type FunctionName } from '../math/library.js';

export type ScalarFunction = (a: number, b: number) => number;

export function rounded(text: string, precision: Precision): string {
  return precision === 'f32' ? `Math.fround(${text})` : text;
}

/** The body of a function of (a, b). `view` has the first operand of an operation on bits, as a big-endian f64. */
function sourceOf(name: FunctionName, precision: Precision): string {
  const { fraction, headDigits } = LAYOUTS[precision];
  const lines: string[] = [];
  const hold = (text: string): string => `v${lines.push(`let v${lines.length + 1} = ${text};`)}`;
  const upperWord = (a: string): string => `(view.setFloat64(0, ${a}), view.getInt32(0))`;

  function spell(primitive: Primitive, operands: readonly string[]): string {
    const [a, b] = operands;
    switch (primitive) {
      case 'exponent':
        return `(${upperWord(a)} >>> 20) - 1023`;
      case 'mantissa':
        return `(view.setInt32(0, (${upperWord(a)} & 0xfffff) | 0x3ff00000), view.getFloat64(0))`;
      case 'twoTo':
        return `(view.setInt32(0, (${a} + 1023) << 20), view.setInt32(4, 0), view.getFloat64(0))`;
      case 'head': {
        const [type, lowWord] = precision === 'f32' ? ['Float32', 0] : ['Float64', 4];
        const clear = `view.setInt32(${lowWord}, view.getInt32(${lowWord}) & ${-(2 ** (fraction + 1 - headDigits))})`;
        return `(view.set${type}(0, ${a}), ${clear}, view.get${type}(0))`;
      }
      case 'withSign':
        return `${upperWord(b)} < 0 ? -${a} : ${a}`;
      default: {
        const { js, exact } = operations[primitive];
        return exact ? js(...operands) : rounded(js(...operands), precision);
      }
    }
  }
  const writer: Writer<string> = {
    precision,
    constant: (value) => `(${value})`,
    apply: (primitive, operands) => hold(spell(primitive, operands)),
    rarely(condition, usual, rare) {
      const result = hold(usual);
      lines.push(`if (${condition}) {`);
      lines.push(`${result} = ${rare()}; }`);
      return result;
    },
  };
  const result = writeFunction(name, writer, ['a', 'b']);
  return `${lines.join('\n')}\nreturn ${result};`;
}

const compiled = new Map<string, ScalarFunction>();

/** A function of the library, one number at a time. */
export function scalarFunction(name: FunctionName, precision: Precision): ScalarFunction {
  return remember(compiled, `${name} ${precision}`, () => {
    const source = `const view = new DataView(new ArrayBuffer(8));\nreturn (a, b) => {\n${sourceOf(name, precision)}\n};`;
    return (new Function(source) as () => ScalarFunction)();
  });
}
