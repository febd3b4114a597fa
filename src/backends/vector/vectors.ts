import { formats, type Precision } from '../../base/precision.js';
import type { OperationName } from '../../ir/expression/operations.js';
import type { MathName } from '../math/library.js';
import { bits, instruction, type Arithmetic, type Code } from './code.js';

/** WebAssembly's width, which every processor has. */
export const NARROW_BYTES = 16;

const sample = new DataView(new ArrayBuffer(8));

/** Vectors of floats of one precision and width. A condition is a lane of all ones or all zeros. */
export class Vectors {
  /** Of one lane. */
  readonly bytes: number;
  readonly lanes: number;

  constructor(
    readonly precision: Precision,
    readonly width = NARROW_BYTES,
  ) {
    this.bytes = formats[precision].Array.BYTES_PER_ELEMENT;
    this.lanes = width / this.bytes;
  }

  instruction(name: Arithmetic, ...operands: Code[]): Code {
    return instruction(`lanes.${name}`, operands);
  }

  bitsOf(value: number): bigint {
    if (this.precision === 'f32') sample.setFloat32(0, value);
    else sample.setFloat64(0, value);
    return sample.getBigUint64(0) >> BigInt(64 - 8 * this.bytes);
  }

  /** These bits in every lane. */
  pattern(lane: bigint): Code {
    return instruction('lanes.constant', [], 0, lane);
  }

  /** True in the first lanes. */
  mask(lanes: number): Code {
    return instruction('lanes.first', [], lanes);
  }

  shift(direction: 'Left' | 'Right', value: Code, places: number): Code {
    return instruction(`lanes.shift${direction}`, [value], places);
  }

  loadSplat(address: Code, offset: number): Code {
    return instruction('lanes.loadSplat', [address], offset);
  }

  /** Stores the first lanes, and does not touch the memory after them. */
  store(address: Code, offset: number, value: Code, lanes: number): Code {
    if (lanes === this.lanes) return bits.store(address, offset, value);
    return instruction('lanes.storeFirst', [address, value], offset, lanes);
  }

  /** Each lane has an address of its own. */
  gather(addresses: Code[], offset: number): Code {
    return instruction('lanes.gather', addresses, offset);
  }

  scatter(addresses: Code[], offset: number, value: Code): Code {
    return instruction('lanes.scatter', [value, ...addresses], offset);
  }

  /** The code of an operand may appear more than once. */
  apply(name: Exclude<OperationName, MathName>, operands: readonly Code[]): Code {
    const [a, b, c] = operands;
    switch (name) {
      case 'sign': {
        const unit = bits.or(bits.and(a, this.pattern(this.bitsOf(-0))), this.pattern(this.bitsOf(1)));
        return this.apply('select', [this.instruction('less', bits.zero, this.instruction('abs', a)), unit, a]);
      }
      case 'and':
      case 'or':
        return bits[name](a, b);
      case 'not':
        return bits.not(a);
      case 'finite':
        return this.instruction('equal', this.instruction('subtract', a, a), bits.zero);
      case 'select':
        return c === bits.zero ? bits.and(b, a) : b === bits.zero ? bits.andNot(c, a) : bits.select(b, c, a);
      default:
        return this.instruction(name, ...operands);
    }
  }
}
