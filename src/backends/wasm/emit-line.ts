import { product, range, remember } from '../../base/lists.js';
import { nodesUnder, type Storage } from '../../ir/expression/node.js';
import type { Layout } from '../../ir/fields/layout.js';
import { argument, rootsOf, type Kernel } from '../../ir/kernel/kernel.js';
import { ITEMS } from '../../ir/kernel/line.js';
import { schedule, type Statement } from '../../ir/kernel/schedule.js';
import type { WasmKernel } from './emit.js';
import { Locals, TYPE, encodeModule, i32, repeat, unsigned, type Code, type Local } from './encode.js';
import { Symbols } from './symbols.js';
import { MATH_ARITIES, isMathName, v128, words, type Vectors } from './vectors.js';

const ITEMS_PER_TILE = 1024;

export function lineTiles({ region }: Kernel): number {
  return Math.ceil(product(region.size) / ITEMS_PER_TILE);
}

/** Each lane takes an item, and loads and stores on its own. Lanes past the end repeat the last item. */
export function emitWasmLines(kernel: Kernel, layout: Layout, vectors: Vectors, threads: number): WasmKernel {
  const axis = kernel.lineAxis as number;
  const { start, size } = kernel.region;
  const operations = nodesUnder(rootsOf(kernel)).flatMap((node) => (node.kind === 'operation' ? [node.operation] : []));
  const symbols = new Symbols(kernel, layout, vectors, [...new Set(operations)].filter(isMathName));
  const locals = new Locals(2);
  const [before, body]: Code[][] = [[], []];
  const hold = (value: Code, type: number = TYPE.i32, into = body): Local => {
    const local = locals.add(type);
    into.push(local.set(value));
    return local;
  };
  const lanes = range(vectors.lanes);
  const wholeIn = (vector: Code, lane: number): Code => words.lane(vectors.instruction('toWords', vector), lane);

  const items = hold(wholeIn(symbols.uniform(argument(ITEMS).node), 0), TYPE.i32, before).get;
  const counts = size.map((count, other) => (other === axis ? items : i32.constant(count)));
  const next = hold(i32.times(locals.parameters[1].get, ITEMS_PER_TILE), TYPE.i32, before);
  const end = hold(i32.min(i32.plus(next.get, ITEMS_PER_TILE), counts.reduce(i32.multiply)), TYPE.i32, before).get;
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
  const laneIn = (component: number, lane: number): Code => [
    0,
    unsigned(component * layout.plane * vectors.bytes),
    lane,
  ];
  const compute = ({ node, offset, operands }: Statement): Code => {
    if (node.varies === 0) return symbols.uniform(node);
    if (node.kind === 'operation') return symbols.operate(node, operands.map(valueOf), vectors.lanes);
    if (node.kind === 'index') {
      return vectors.instruction(
        'fromWords',
        words.of(cells.map((cell) => i32.plus(cell[node.axis], offset[node.axis]))),
      );
    }
    if (node.kind !== 'load') throw new Error('Only loads and indices vary.');
    return addressesIn(node.storage, operands[0]).reduce<Code>(
      (vector, address, lane) => [vectors.instruction('loadLane', address, vector), laneIn(node.component, lane)],
      v128.zero,
    );
  };
  const code = schedule(kernel, { block: [1, 1, 1], marchAxis: 0, marchLength: 1 });
  for (const statement of code.body) values.set(statement.name, hold(compute(statement), TYPE.v128).get);
  const [{ results }] = code.cells;
  kernel.stores.forEach(({ storage, component }, place) =>
    addressesIn(storage, results[kernel.stores.length + place]).forEach((address, lane) =>
      body.push(vectors.instruction('storeLane', address, valueOf(results[place])), laneIn(component, lane)),
    ),
  );

  const loop = repeat([body, next.set(i32.plus(next.get, vectors.lanes))], i32.less(next.get, end));
  const imports = symbols.imports.map((name) => ({ name, arity: MATH_ARITIES[name] }));
  const routines = [{ locals, body: [before, loop], exportAs: 'tile' }, symbols.prepare()];
  const { storages, inputs } = symbols;
  return { bytes: encodeModule(imports, routines, threads > 1), tiles: lineTiles(kernel), storages, inputs };
}
