import { range } from '../../base/lists.js';
import { formats } from '../../base/precision.js';
import type { Offset, Storage } from '../../ir/expression/node.js';
import type { Layout } from '../../ir/fields/layout.js';
import type { Kernel } from '../../ir/kernel/kernel.js';
import type { List, Table } from '../../ir/kernel/list.js';
import { schedule, type Statement } from '../../ir/kernel/schedule.js';
import { Locals, bits, i32, type Code } from './code.js';
import { SCRATCH_BYTES } from './memory-map.js';
import { Symbols, type VectorKernel } from './symbols.js';
import { NARROW_BYTES, type Vectors } from './vectors.js';

/**
 * A table in packs of one row for each lane. A pack has a vector for each cell, of byte offsets in a plane, and then
 * one for each number. The last pack repeats the last row.
 */
export function packTable({ rows, places, numbers }: Table, list: List, vectors: Vectors): Uint8Array[] {
  const { lanes, bytes, precision } = vectors;
  const columns = list.cells + list.components;
  const packs = Math.ceil(rows / lanes);
  const all = new Uint8Array(packs * columns * NARROW_BYTES);
  const [words, floats] = [new Uint32Array(all.buffer), new formats[precision].Array(all.buffer)];
  for (let slot = 0; slot < packs * lanes; slot++) {
    const [row, first, lane] = [Math.min(slot, rows - 1), Math.floor(slot / lanes) * columns, slot % lanes];
    for (let cell = 0; cell < list.cells; cell++)
      words[4 * (first + cell) + lane] = bytes * places[row * list.cells + cell];
    for (let column = 0; column < list.components; column++) {
      floats[lanes * (first + list.cells + column) + lane] = numbers[row * list.components + column];
    }
  }
  // The memory cannot grow with the table, so that passes through a thread's scratch a piece at a time.
  const piece = packBytes(list) * Math.floor(SCRATCH_BYTES / packBytes(list));
  return range(Math.ceil(all.length / piece)).map((index) => all.subarray(index * piece, (index + 1) * piece));
}

export function packBytes({ cells, components }: List): number {
  return (cells + components) * NARROW_BYTES;
}

/** Its `tile(start, n)` runs the kernel on pack n of those that lie from `start` on. The vectors must be narrow. */
export function emitList(kernel: Kernel, list: List, layout: Layout, vectors: Vectors): VectorKernel {
  const symbols = new Symbols(kernel, layout, vectors);
  const locals = new Locals(2);
  const [pack, number] = locals.parameters;
  const body: Code[] = [pack.set(i32.add(pack.get, i32.times(number.get, packBytes(list))))];
  const addressesIn = (storage: Storage, [cell]: Offset): Code[] =>
    range(vectors.lanes).map((lane) =>
      i32.add(symbols.addressOf(storage), i32.load(pack.get, cell * NARROW_BYTES + 4 * lane)),
    );
  const planeBytes = layout.plane * vectors.bytes;

  const values = new Map<string, Code>();
  const valueOf = (name: string): Code => values.get(name) as Code;
  const compute = ({ node, offset, operands }: Statement): Code => {
    if (node.varies === 0) return symbols.uniform(node);
    if (node.kind === 'operation') return symbols.operate(node, operands.map(valueOf));
    if (node.kind !== 'load') throw new Error('The rows of a list have no position.');
    if (node.storage === list) return bits.load(pack.get, (list.cells + node.component) * NARROW_BYTES);
    return vectors.gather(addressesIn(node.storage, offset), node.component * planeBytes);
  };
  const code = schedule(kernel, { block: [1, 1, 1], marchAxis: 0, marchLength: 1 });
  for (const statement of code.body) {
    const local = locals.add('vector');
    body.push(local.set(compute(statement)));
    values.set(statement.name, local.get);
  }
  kernel.stores.forEach(({ storage, component, offset }, place) => {
    const value = valueOf(code.cells[0].results[place]);
    body.push(vectors.scatter(addressesIn(storage, offset), component * planeBytes, value));
  });
  return symbols.finish([{ locals, body, exportAs: 'tile' }], 1);
}
