import { remember } from '../../base/lists.js';
import { ORIGIN, variesAlong, type Offset, type Storage } from '../../ir/expression/node.js';
import { displacement } from '../../ir/fields/layout.js';
import { twinOf, type Reduction } from '../../ir/kernel/kernel.js';
import { Locals, bits, i32, repeat, when, words, type Code, type Local, type Routine, type Type } from './code.js';
import type { Stream } from './prefetch.js';
import { lagOf, type RowStage, type Use, type Value } from './stages.js';
import type { Symbols } from './symbols.js';
import type { RowBuffer, Tiling } from './tiling.js';

type Place = readonly [pointer: Code, offset: number];

/**
 * Writes a stage as a routine of (scratch, row, cells, x, y, z). It covers `cells` cells from (x, y, z) on, and its
 * margin before them, a vector at a time. `row` is the row's number in its tile.
 *
 * A stage that writes results covers whole vectors only. The rest of a row is the job of a second routine, for one
 * vector of fewer `lanes`, which starts `cells` cells into the row.
 */
export class StageWriter {
  private readonly locals = new Locals(6);
  private readonly before: Code[] = [];
  private readonly body: Code[] = [];
  private readonly after: Code[] = [];
  private readonly pointers = new Map<unknown, Code>();
  private readonly advances: Code[] = [];
  private readonly fetched = new Map<Value, Map<string, Code>>();
  private readonly uniforms = new Map<Code, Code>();
  private readonly own: ReadonlySet<Value>;
  private readonly scratch = this.locals.parameters[0].get;
  private readonly row = this.locals.parameters[1].get;
  private readonly cells = this.locals.parameters[2].get;
  private readonly at = this.locals.parameters.slice(3);
  private usesX = false;

  constructor(
    private readonly symbols: Symbols,
    private readonly tiling: Tiling,
    private readonly stage: RowStage,
    private readonly lanes = symbols.vectors.lanes,
  ) {
    this.own = new Set(stage.values);
  }

  write(results: readonly Use[], prefetches: readonly Stream[] = []): Routine {
    const { kernel, vectors } = this.symbols;
    for (const { storage, component, offset } of prefetches) {
      this.body.push(bits.prefetch(...this.inStorage(storage, component, offset)));
    }
    for (const value of this.stage.values.filter((value) => this.tiling.rowBuffers.has(value))) {
      const use = { value, offset: value.front };
      const computed = this.fetch(use);
      this.body.push(bits.store(...this.inRowBuffer(use), computed));
    }
    // All loads come first, for a kernel may write what it reads.
    const values = results.map((use) => this.fetch(use));
    values.forEach((value, place) => {
      const reduction = place - kernel.stores.length;
      if (reduction >= 0 && twinOf(kernel, reduction) !== reduction) return;
      if (reduction >= 0) return this.reduce(kernel.reductions[reduction], reduction * vectors.width, value);
      const { storage, component, offset } = kernel.stores[place];
      this.body.push(vectors.store(...this.inStorage(storage, component, offset), value, this.lanes));
    });

    const [x] = this.at;
    if (this.isRest) {
      return { locals: this.locals, body: [x.set(i32.add(x.get, this.cells)), this.before, this.body, this.after] };
    }
    const [margin] = this.stage.margin;
    const left = this.locals.parameters[2];
    const advance = [this.advances, this.usesX ? x.set(i32.plus(x.get, vectors.lanes)) : []];
    const loop = repeat(
      [this.body, advance, left.set(i32.plus(left.get, -vectors.lanes))],
      i32.less(i32.constant(-margin), left.get),
    );
    return { locals: this.locals, body: [x.set(i32.plus(x.get, -margin)), this.before, loop, this.after] };
  }

  private get isRest(): boolean {
    return this.lanes < this.symbols.vectors.lanes;
  }

  private hold(value: Code, into = this.body, type: Type = 'vector'): Local {
    const local = this.locals.add(type);
    into.push(local.set(value));
    return local;
  }

  private pointer(key: unknown, start: () => Code): Code {
    return remember(this.pointers, key, () => {
      const pointer = this.hold(start(), this.before, 'i32');
      this.advances.push(pointer.set(i32.plus(pointer.get, this.symbols.vectors.width)));
      return pointer.get;
    });
  }

  /** The place in a plane of the loop's cell. */
  private cell(): Code {
    const { strides, origin } = this.symbols.layout;
    return this.at.reduce((sum, { get }, axis) => i32.add(sum, i32.times(get, strides[axis])), i32.constant(origin));
  }

  private inStorage(storage: Storage, component: number, offset: Offset): Place {
    const { layout, vectors } = this.symbols;
    const bytes = vectors.bytes * displacement(layout, component, offset);
    // An instruction's own offset cannot be negative, so the pointer stays this far behind.
    const behind = vectors.bytes * layout.origin;
    const start = (): Code => i32.add(this.symbols.addressOf(storage), i32.times(this.cell(), vectors.bytes));
    if (bytes + behind < 0) return [this.pointer([storage], () => i32.plus(start(), bytes)), 0];
    return [this.pointer(storage, () => i32.plus(start(), -behind)), bytes + behind];
  }

  private inRowBuffer(use: Use): Place {
    const { bytes } = this.symbols.vectors;
    const { ring, offset } = this.tiling.rowBuffers.get(use.value) as RowBuffer;
    const [x, y, z] = lagOf(use);
    const rows = y + z * this.tiling.rowsPerPlane;
    const pointer = this.pointer(`${ring.depth} ${rows}`, () => {
      const row = i32.times(i32.modulo(i32.plus(this.row, -rows), ring.depth), ring.stride);
      return i32.add(i32.add(this.scratch, row), this.isRest ? i32.times(this.cells, bytes) : i32.constant(0));
    });
    return [pointer, ring.start + offset + bytes * (use.value.margin[0] - this.stage.margin[0] - x)];
  }

  private fetch(use: Use): Code {
    const { value, offset } = use;
    if (value.node.varies === 0) {
      const uniform = this.symbols.uniform(value.node);
      const held = (): Code => this.hold(uniform, this.before).get;
      return uniform === bits.zero ? uniform : remember(this.uniforms, uniform, held);
    }
    const ofValue = remember(this.fetched, value, () => new Map<string, Code>());
    const into = variesAlong(value.node, 0) ? this.body : this.before;
    return remember(ofValue, offset.join(), () => this.hold(this.compute(use), into).get);
  }

  private compute(use: Use): Code {
    const { node, operands } = use.value;
    if (node.kind === 'load') return bits.load(...this.inStorage(node.storage, node.component, use.offset));
    if (node.kind === 'index') {
      const index = i32.plus(this.at[node.axis].get, this.symbols.layout.corner[node.axis] + use.offset[node.axis]);
      this.usesX ||= node.axis === 0;
      return this.symbols.vectors.instruction('fromWords', node.axis === 0 ? words.from(index) : words.splat(index));
    }
    if (node.kind !== 'operation' || !this.own.has(use.value)) return bits.load(...this.inRowBuffer(use));
    const values = operands.map((operand) => this.fetch(operand));
    return this.symbols.operate(node, values);
  }

  /** Each lane has a partial result of its own, at `place` in the scratch. */
  private reduce({ reducer, offset = ORIGIN }: Reduction, place: number, given: Code): void {
    const { vectors, layout } = this.symbols;
    const value = this.isRest ? this.hold(bits.and(given, vectors.mask(this.lanes))).get : given;
    const stored = bits.load(this.scratch, place);
    if (reducer.kind === 'locate') {
      this.usesX = true;
      const found: Code[] = [];
      const code = this.hold(vectors.instruction('toWords', value), found).get;
      const cells = words.from(i32.plus(this.cell(), displacement(layout, 0, offset) - layout.plane));
      const located = bits.not(words.add(words.multiply(code, words.splat(i32.constant(layout.plane))), cells));
      const first = words.maxUnsigned(stored, bits.and(located, words.differ(code, bits.zero)));
      this.body.push(when(bits.anyTrue(value), [found, bits.store(this.scratch, place, first)]));
      return;
    }
    const partial = this.hold(stored, this.before);
    const next =
      reducer.kind === 'maximum'
        ? vectors.apply('max', [value, partial.get])
        : words.subtract(partial.get, vectors.instruction('differ', value, bits.zero));
    this.body.push(partial.set(next));
    this.after.push(bits.store(this.scratch, place, partial.get));
  }
}
