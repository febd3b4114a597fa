import { product, range, remember } from '../../base/lists.js';
import type { Storage } from '../../ir/expression/node.js';
import type { Layout } from '../../ir/fields/layout.js';
import { argument, type Kernel } from '../../ir/kernel/kernel.js';
import { ITEMS } from '../../ir/kernel/line.js';
import { schedule, type Statement } from '../../ir/kernel/schedule.js';
import { Locals, i32, repeat, words, type Code, type Local, type Type } from './code.js';
import { Symbols, type VectorKernel } from './symbols.js';
import type { Vectors } from './vectors.js';

const ITEMS_PER_TILE = 1024;

export function lineTiles({ region }: Kernel): number {
  return Math.ceil(product(region.size) / ITEMS_PER_TILE);
}

/** Each lane takes an item, and loads and stores on its own. Lanes past the end repeat the last item. */
export function emitLines(kernel: Kernel, layout: Layout, vectors: Vectors): VectorKernel {
  const axis = kernel.lineAxis as number;
  const { start, size } = kernel.region;
  const symbols = new Symbols(kernel, layout, vectors);
  const locals = new Locals(2);
  const [before, body]: Code[][] = [[], []];
  const hold = (value: Code, type: Type = 'i32', into = body): Local => {
    const local = locals.add(type);
    into.push(local.set(value));
    return local;
  };
  const lanes = range(vectors.lanes);
  const wholeIn = (vector: Code, lane: number): Code => words.lane(vectors.instruction('toWords', vector), lane);

  const items = hold(wholeIn(symbols.uniform(argument(ITEMS).node), 0), 'i32', before).get;
  const counts = size.map((count, other) => (other === axis ? items : i32.constant(count)));
  const next = hold(i32.times(locals.parameters[1].get, ITEMS_PER_TILE), 'i32', before);
  const end = hold(i32.min(i32.plus(next.get, ITEMS_PER_TILE), counts.reduce(i32.multiply)), 'i32', before).get;
  const cells = lanes.map((lane) => {
    const number = hold(i32.min(i32.plus(next.get, lane), i32.plus(end, -1))).get;
    const row = hold(i32.divide(number, counts[0])).get;
    const indices = [i32.remainder(number, counts[0]), i32.remainder(row, counts[1]), i32.divide(row, counts[1])];
    return indices.map((index, other) => i32.plus(index, other === axis ? 0 : start[other]));
  });
  const lines = cells.map((cell) => {
    const parts = cell.map((index, other) => i32.times(index, other === axis ? 0 : layout.strides[other]));
    return hold(parts.reduce(i32.add, i32.constant(layout.origin))).get;
  });

  const values = new Map<string, Code>();
  const valueOf = (name: string): Code => values.get(name) as Code;
  const addresses = new Map<Storage, Map<string, Code[]>>();
  const addressesIn = (storage: Storage, index: string): Code[] =>
    remember(
      remember(addresses, storage, () => new Map<string, Code[]>()),
      index,
      () =>
        lanes.map((lane) => {
          const place = i32.add(lines[lane], i32.times(wholeIn(valueOf(index), lane), layout.strides[axis]));
          return hold(i32.add(symbols.addressOf(storage), i32.times(place, vectors.bytes))).get;
        }),
    );
  const planeBytes = layout.plane * vectors.bytes;
  const compute = ({ node, offset, operands }: Statement): Code => {
    if (node.varies === 0) return symbols.uniform(node);
    if (node.kind === 'operation') return symbols.operate(node, operands.map(valueOf));
    if (node.kind === 'index') {
      return vectors.instruction(
        'fromWords',
        words.of(cells.map((cell) => i32.plus(cell[node.axis], offset[node.axis]))),
      );
    }
    if (node.kind !== 'load') throw new Error('Only loads and indices vary.');
    return vectors.gather(addressesIn(node.storage, operands[0]), node.component * planeBytes);
  };
  const code = schedule(kernel, { block: [1, 1, 1], marchAxis: 0, marchLength: 1 });
  for (const statement of code.body) values.set(statement.name, hold(compute(statement), 'vector').get);
  const [{ results }] = code.cells;
  kernel.stores.forEach(({ storage, component }, place) => {
    const targets = addressesIn(storage, results[kernel.stores.length + place]);
    body.push(vectors.scatter(targets, component * planeBytes, valueOf(results[place])));
  });

  const loop = repeat([body, next.set(i32.plus(next.get, vectors.lanes))], i32.less(next.get, end));
  return symbols.finish([{ locals, body: [before, loop], exportAs: 'tile' }], lineTiles(kernel));
}
