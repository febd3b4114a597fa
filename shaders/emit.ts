import { enlist } from '../src/base/lists.js';
import { formats } from '../src/base/precision.js';
import { ORIGIN, SERIES_PARTS, offsetOf, yieldsCondition } from '../src/ir/expression/node.js';
import type { Offset, ReductionVariable, Storage } from '../src/ir/expression/node.js';
import { operations } from '../src/ir/expression/operations.js';
import { displacement, type Layout } from '../src/ir/fields/layout.js';
import { ROUND, argument, roundOf, storagesWritten, twinOf, type Kernel } from '../src/ir/kernel/kernel.js';
import { ITEMS } from '../src/ir/kernel/line.js';
import type { Statement } from '../src/ir/kernel/schedule.js';
import { chooseShape, coverOf } from '../src/ir/kernel/shape.js';
import { frameKernel } from './kernel-frame.js';
import { frameLines } from './line-frame.js';
import { frameList } from './list-frame.js';
import { identifier, needsBrackets, withNames } from './naming.js';
import type { GpuProfile } from './profiles.js';
import { arrangeExchange } from './workgroup-exchange.js';

/**
 * A shader and what its bindings stand for: 0 is the clock, 1 the arguments (the parameters, then the slots of the
 * reducers), 2 the reducers, and the storages follow. Its text holds no parameter's value, buffer or slot.
 */
export interface WgslKernel {
  readonly code: string;
  readonly workgroups: readonly [number, number];
  /** The cells that one workgroup computes, as a box. */
  readonly footprint: Offset;
  readonly storages: readonly Storage[];
  readonly reducers: readonly ReductionVariable[];
  readonly parameters: readonly number[];
  readonly parameterNames: readonly string[];
}

const LARGEST_F32 = 3.4028234e38;

function literal(value: number): string {
  const rounded = Math.fround(Math.max(-LARGEST_F32, Math.min(LARGEST_F32, value)));
  return `${Number(rounded.toPrecision(Math.abs(value) < 1e38 ? 9 : 7))}f`;
}

export function emitWgsl(kernel: Kernel, layout: Layout, profile: GpuProfile): WgslKernel {
  const { shape, code: unnamed } = chooseShape(kernel, profile);
  const code = withNames(unnamed);
  const region = coverOf(kernel, shape);
  const { start, size } = region;
  const [storages, reducers]: [Storage[], ReductionVariable[]] = [[], []];
  const parameters: { field: string; name: string; value: number }[] = [];
  const reducerOf = (reducer: ReductionVariable): string => `&reducers[args.slot_${enlist(reducers, reducer)}]`;
  const { lineAxis } = kernel;
  const placeOf = (component: number, offset: Offset, index?: string): string => {
    if (lineAxis !== undefined)
      return `line + i32(${index}) * ${layout.strides[lineAxis]} + ${component * layout.plane}`;
    if (kernel.list) return `places[first_place + ${offset[0]}u] + ${component * layout.plane}u`;
    const distance = displacement(layout, component, offset);
    return distance ? `cell ${distance < 0 ? '-' : '+'} ${Math.abs(distance)}` : 'cell';
  };
  const element = (storage: Storage, component: number, offset: Offset, index?: string): string =>
    storage === kernel.list
      ? `numbers[first_number + ${component}u]`
      : `data_${enlist(storages, storage)}[${placeOf(component, offset, index)}]`;

  function spell({ node, offset, operands }: Statement): string {
    switch (node.kind) {
      case 'operation':
        return operations[node.operation].wgsl(...operands);
      case 'load':
        return element(node.storage, node.component, offset, operands[0]);
      case 'index':
        return `f32(at.${'xyz'[node.axis]} + ${layout.corner[node.axis] + offset[node.axis]})`;
      case 'parameter': {
        const field = `${identifier(node.name)}_${parameters.length}`;
        parameters.push({ field, name: node.name, value: node.value });
        return `args.${field}`;
      }
      case 'reducer':
        return `bitcast<f32>(atomicLoad(${reducerOf(node.reducer)}))`;
      case 'clock':
        return `clock.${node.name}`;
      case 'series':
        return `clock.series[${node.series.slot}][${SERIES_PARTS.indexOf(node.part)}]`;
      case 'machine':
        return literal(formats.f32[node.name]);
      case 'constant':
        return literal(node.value);
      case 'truth':
        return String(node.value);
    }
  }
  const spellArgument = (name: string): string => spell({ ...argument(name), name, operands: [] });
  const texts = new Map<string, string>();
  function declare({ node, offset, name, operands: names }: Statement): string[] {
    const operands = names.map((operand, place) => {
      const text = texts.get(operand);
      return text && needsBrackets(node.operands[place].node, node, place) ? `(${text})` : (text ?? operand);
    });
    const text = spell({ node, offset, name, operands });
    if (code.inlined.has(name)) texts.set(name, text);
    return code.inlined.has(name) ? [] : [`let ${name} = ${text};`];
  }
  const setup = code.setup.flatMap(declare);
  const isEarly = ({ node }: Statement): number =>
    Number(profile.emulatesLoads === true && node.kind === 'load' && lineAxis === undefined);
  const body = [...code.body].sort((a, b) => isEarly(b) - isEarly(a));
  const tile = arrangeExchange({ ...code, body }, shape, profile.workgroupSize, declare);
  if (!tile) return emitWgsl(kernel, layout, { ...profile, exchanges: false });
  const hasSubgroups = Boolean(profile.subgroups) && kernel.role === 'stencil' && !kernel.onlyIf;

  const results = code.cells.flatMap(({ offset: cell, results: names }) => {
    const from = (offset: Offset): Offset => offsetOf((axis) => cell[axis] + offset[axis]);
    const lines = [
      ...kernel.stores.map(
        (store, place) =>
          `${element(store.storage, store.component, from(store.offset), names[kernel.stores.length + place])} = ${names[place]};`,
      ),
      ...kernel.reductions.flatMap(({ reducer, offset = ORIGIN }, place) => {
        if (twinOf(kernel, place) !== place) return [];
        const [value, partial] = [names[kernel.stores.length + place], `partial_${place}`];
        if (reducer.kind === 'maximum') return `${partial} = max(${partial}, ${value});`;
        if (reducer.kind === 'count') return `${partial} += u32(${value} != 0.0);`;
        const located = `~(u32(${value} - 1.0) * ${layout.plane}u + u32(${placeOf(0, from(offset))}))`;
        return `if (${value} != 0.0) { ${partial} = max(${partial}, ${located}); }`;
      }),
    ];
    const bounds = [...'xyz'].flatMap((name, axis) => {
      const [lowest, end] = [kernel.region.start[axis], start[axis] + size[axis]].map((edge) => edge - cell[axis]);
      return [
        ...(lowest > start[axis] ? [`at.${name} >= ${lowest}`] : []),
        ...(cell[axis] > 0 && size[axis] % shape.block[axis] !== 0 ? [`at.${name} < ${end}`] : []),
      ];
    });
    return bounds.length === 0 ? lines : [`if (${bounds.join(' && ')}) {`, ...lines.map((line) => `  ${line}`), '}'];
  });

  const finish = kernel.reductions.flatMap(({ reducer }, place) => {
    const [partial, total] = [`partial_${twinOf(kernel, place)}`, reducerOf(reducer)];
    const combine = reducer.kind === 'count' ? 'Add' : 'Max';
    // Non-negative floats order as their bits do. Reading first spares most invocations the contended write.
    const bits = reducer.kind === 'maximum' ? `bitcast<u32>(abs(${partial}))` : partial;
    const write = (value: string, onlyIf = ''): string => {
      const matters = reducer.kind === 'count' ? `${value} != 0u` : `${value} > atomicLoad(${total})`;
      return `if (${onlyIf}${matters}) { atomic${combine}(${total}, ${value}); }`;
    };
    if (!hasSubgroups) return [write(bits)];
    return [`let shared_${place} = subgroup${combine}(${bits});`, write(`shared_${place}`, 'subgroupElect() && ')];
  });
  const isUnwanted = roundOf(kernel) === undefined ? '== 0u' : `<= bitcast<u32>(${spellArgument(ROUND)})`;
  const skipIf = kernel.onlyIf && `atomicLoad(${reducerOf(kernel.onlyIf)}) ${isUnwanted}`;
  const items = lineAxis === undefined ? '' : spellArgument(ITEMS);

  const fields = [...parameters.map(({ field }) => `${field}: f32`), ...reducers.map((_, slot) => `slot_${slot}: u32`)];
  const written = storagesWritten(kernel);
  const declarations = [
    ...(fields.length
      ? [`struct Arguments { ${fields.join(', ')} }`, '@group(0) @binding(1) var<uniform> args: Arguments;']
      : []),
    ...(reducers.length ? ['@group(0) @binding(2) var<storage, read_write> reducers: array<atomic<u32>>;'] : []),
    ...storages.map((storage, place) => {
      const access = written.includes(storage) ? 'read_write' : 'read';
      const length = profile.emulatesLoads ? `, ${storage.components * layout.plane}` : '';
      return `@group(0) @binding(${3 + place}) var<storage, ${access}> data_${place}: array<f32${length}>;`;
    }),
    ...tile.declarations,
  ];
  const parts = {
    name: kernel.name,
    layout,
    region,
    shape,
    warmup: code.warmup,
    haloThreads: code.haloThreads,
    workgroupSize: profile.workgroupSize,
    workgroupRows: kernel.role === 'stencil' && !kernel.onlyIf ? (profile.workgroupRows ?? 1) : 1,
    hasSubgroups: hasSubgroups && finish.length > 0,
    declarations,
    skipIf,
    setup: [
      ...setup,
      ...code.carries.map(({ name, node }) => `var ${name} = ${yieldsCondition(node) ? 'false' : '1f'};`),
      ...kernel.reductions.flatMap(({ reducer }, place) =>
        twinOf(kernel, place) === place ? `var partial_${place} = ${reducer.kind === 'maximum' ? '0f' : '0u'};` : [],
      ),
    ],
    body: tile.body,
    results,
    carries: code.carries.map(({ name, from }) => `${name} = ${from};`),
    finish,
  };
  return {
    ...frameKernel(parts),
    ...(kernel.list && { code: frameList(parts, kernel.list, 3 + storages.length) }),
    ...(lineAxis !== undefined && { code: frameLines(parts, lineAxis, items) }),
    storages,
    reducers,
    parameters: parameters.map(({ value }) => value),
    parameterNames: parameters.map(({ name }) => name),
  };
}
