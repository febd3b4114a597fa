import { range } from '../../base/lists.js';
import { formats } from '../../base/precision.js';
import { nodesUnder, type Offset, type Storage } from '../../ir/expression/node.js';
import type { Layout } from '../../ir/fields/layout.js';
import { rootsOf, type Kernel } from '../../ir/kernel/kernel.js';
import type { List, Table } from '../../ir/kernel/list.js';
import { schedule, type Statement } from '../../ir/kernel/schedule.js';
import type { WasmKernel } from './emit.js';
import { Locals, TYPE, encodeModule, i32, unsigned, type Code } from './encode.js';
import { SCRATCH_BYTES } from './memory-map.js';
import { Symbols } from './symbols.js';
import { MATH_ARITIES, VECTOR_BYTES, isMathName, v128, type Vectors } from './vectors.js';

/**
 * A table in packs of one row for each lane. A pack has a vector for each cell, of byte offsets in a plane, and then
 * one for each number. The last pack repeats the last row.
 */
export function packTable({ rows, places, numbers }: Table, list: List, vectors: Vectors): Uint8Array[] {
  const { lanes, bytes, precision } = vectors;
  const columns = list.cells + list.components;
  const packs = Math.ceil(rows / lanes);
  const all = new Uint8Array(packs * columns * VECTOR_BYTES);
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
  return (cells + components) * VECTOR_BYTES;
}

/** A module whose `tile(start, n)` runs the kernel on pack n of those that lie from `start` on. */
export function emitWasmList(
  kernel: Kernel,
  list: List,
  layout: Layout,
  vectors: Vectors,
  threads: number,
): WasmKernel {
  const operations = nodesUnder(rootsOf(kernel)).flatMap((node) => (node.kind === 'operation' ? [node.operation] : []));
  const symbols = new Symbols(kernel, layout, vectors, [...new Set(operations)].filter(isMathName));
  const locals = new Locals(2);
  const [pack, number] = locals.parameters;
  const body: Code[] = [pack.set(i32.add(pack.get, i32.times(number.get, packBytes(list))))];
  const lanes = range(vectors.lanes);
  const addressIn = (storage: Storage, [cell]: Offset, lane: number): Code =>
    i32.add(symbols.addressOf(storage), [pack.get, 0x28, 2, unsigned(cell * VECTOR_BYTES + 4 * lane)]);
  const laneIn = (component: number, lane: number): Code => [
    0,
    unsigned(component * layout.plane * vectors.bytes),
    lane,
  ];

  const values = new Map<string, Code>();
  const valueOf = (name: string): Code => values.get(name) as Code;
  const compute = ({ node, offset, operands }: Statement): Code => {
    if (node.varies === 0) return symbols.uniform(node);
    if (node.kind === 'operation') return symbols.operate(node, operands.map(valueOf), vectors.lanes);
    if (node.kind !== 'load') throw new Error('The rows of a list have no position.');
    if (node.storage === list) return v128.load(pack.get, (list.cells + node.component) * VECTOR_BYTES);
    return lanes.reduce<Code>(
      (vector, lane) => [
        vectors.instruction('loadLane', addressIn(node.storage, offset, lane), vector),
        laneIn(node.component, lane),
      ],
      v128.zero,
    );
  };
  const code = schedule(kernel, { block: [1, 1, 1], marchAxis: 0, marchLength: 1 });
  for (const statement of code.body) {
    const local = locals.add(TYPE.v128);
    body.push(local.set(compute(statement)));
    values.set(statement.name, local.get);
  }
  kernel.stores.forEach(({ storage, component, offset }, place) => {
    const value = valueOf(code.cells[0].results[place]);
    for (const lane of lanes) {
      body.push(vectors.instruction('storeLane', addressIn(storage, offset, lane), value), laneIn(component, lane));
    }
  });

  const imports = symbols.imports.map((name) => ({ name, arity: MATH_ARITIES[name] }));
  const bytes = encodeModule(imports, [{ locals, body, exportAs: 'tile' }, symbols.prepare()], threads > 1);
  return { bytes, tiles: 1, storages: symbols.storages, inputs: symbols.inputs };
}
