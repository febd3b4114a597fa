import { enlist } from '../../base/lists.js';
import { formats, type Precision } from '../../base/precision.js';
import { ORIGIN, yieldsCondition } from '../../ir/expression/node.js';
import type { Leaf, Offset, ReductionVariable, Storage } from '../../ir/expression/node.js';
import { operations } from '../../ir/expression/operations.js';
import { displacement, type Layout } from '../../ir/fields/layout.js';
import { argument, type Kernel } from '../../ir/kernel/kernel.js';
import { ITEMS } from '../../ir/kernel/line.js';
import type { Statement } from '../../ir/kernel/schedule.js';
import { chooseShape, type Profile } from '../../ir/kernel/shape.js';
import { placeOfPart } from '../../ir/plan/series-steps.js';
import { functionFor, isMathName, type FunctionName } from '../math/library.js';
import { rounded } from './functions.js';

type Parameter = Extract<Leaf, { kind: 'parameter' }>;

/**
 * The body of a function of (arrays, reducers, slots, parameters, dt, time, table, series), and what its lists stand
 * for. It finds the library's functions by name in `functions`.
 */
export interface JsKernel {
  readonly source: string;
  readonly functions: readonly FunctionName[];
  readonly storages: readonly Storage[];
  readonly reducers: readonly ReductionVariable[];
  readonly parameters: readonly Parameter[];
}

const PROFILE: Profile = {
  longestMarch: Infinity,
  invocations: 1,
  marchAxes: [0, 1, 2],
  widths: [],
  loadCost: 1,
  mostStatements: 0,
  blockGain: 1,
};

/** A march across the rows is cut into pieces that stay in the cache for the next column. */
const LONGEST_STRIDED_MARCH = 48;

/** Straight-line JavaScript for a kernel. In f32, every operation is rounded. */
export function emitJs(kernel: Kernel, layout: Layout, precision: Precision): JsKernel {
  const { shape, code } = chooseShape(kernel, PROFILE);
  const { start, size } = kernel.region;
  const march = shape.marchAxis;
  const [storages, reducers, parameters]: [Storage[], ReductionVariable[], Parameter[]] = [[], [], []];
  const round = (text: string): string => rounded(text, precision);
  const functions: FunctionName[] = [];
  const arrayOf = (storage: Storage): string => `a${enlist(storages, storage)}`;
  const reducerOf = (reducer: ReductionVariable): string => `reducers[slots[${enlist(reducers, reducer)}]]`;
  const { lineAxis } = kernel;
  const placeOf = (component: number, offset: Offset, index?: string): string => {
    if (kernel.list) return `places[row * ${kernel.list.cells} + ${offset[0]}] + ${component * layout.plane}`;
    if (lineAxis === undefined) return `cell + ${displacement(layout, component, offset)}`;
    return `line + (${index} | 0) * ${layout.strides[lineAxis]} + ${component * layout.plane}`;
  };

  function spell({ node, offset, operands }: Statement): string {
    switch (node.kind) {
      case 'operation': {
        if (isMathName(node.operation)) {
          const name = functionFor(node.operation, node.operands);
          enlist(functions, name);
          return `functions.${name}(${operands.join(', ')})`;
        }
        const { js, exact } = operations[node.operation];
        return exact ? js(...operands) : round(js(...operands));
      }
      case 'load': {
        if (node.storage === kernel.list) return round(`numbers[row * ${node.storage.components} + ${node.component}]`);
        // A read outside a typed array would make the engine drop its optimised code.
        const isEarly = offset[march] - code.warmup < -layout.halo[march] && code.warmup > 0;
        const place = placeOf(node.component, offset, operands[0]);
        return `${arrayOf(node.storage)}[${isEarly ? `Math.max(0, ${place})` : place}]`;
      }
      case 'index':
        return `i${node.axis} + ${layout.corner[node.axis] + offset[node.axis]}`;
      case 'parameter':
        return round(`parameters[${parameters.push(node) - 1}]`);
      case 'reducer':
        return reducerOf(node.reducer);
      case 'clock':
        return node.name;
      case 'series':
        return round(`series[${placeOfPart(node)}]`);
      case 'machine':
        return String(formats[precision][node.name]);
      case 'constant':
        return String(formats[precision].round(node.value));
      case 'truth':
        return String(node.value);
    }
  }
  const lines = (statements: readonly Statement[]): string =>
    statements.map((statement) => `const ${statement.name} = ${spell(statement)};`).join('\n');

  const [{ results }] = code.cells;
  const stores = kernel.stores.map(
    ({ storage, component, offset }, place) =>
      `${arrayOf(storage)}[${placeOf(component, offset, results[kernel.stores.length + place])}] = ${results[place]};`,
  );
  const reductions = kernel.reductions.map(({ reducer, offset = ORIGIN }, place) => {
    const [value, total] = [results[stores.length + place], reducerOf(reducer)];
    if (reducer.kind === 'maximum') return `if (${value} > r${place}) r${place} = ${value};`;
    if (reducer.kind === 'count') return `if (${value} !== 0) ${total}++;`;
    const located = `0xffffffff - (${value} - 1) * ${layout.plane} - cell - ${displacement(layout, 0, offset)}`;
    return `if (${value} !== 0) ${total} = Math.max(${total}, ${located});`;
  });
  const maxima = kernel.reductions.flatMap(({ reducer }, place) =>
    reducer.kind === 'maximum' ? [{ partial: `r${place}`, total: reducerOf(reducer) }] : [],
  );

  const statements = [...code.setup, ...code.body];
  const uniform = lines(statements.filter(({ node }) => node.varies === 0));
  const [setup, body] = [code.setup, code.body].map((part) => lines(part.filter(({ node }) => node.varies !== 0)));
  if (kernel.list) {
    const source = `
      const [${storages.map(arrayOf).join(', ')}] = arrays;
      const { rows, places, numbers } = table;
      ${uniform}
      for (let row = 0; row < rows; row++) {
        ${[body, ...stores].join('\n')}
      }`;
    return { source, functions, storages, reducers, parameters };
  }
  const loop = (axis: number): string =>
    `for (let i${axis} = ${start[axis]}; i${axis} < ${axis === lineAxis ? 'items' : start[axis] + size[axis]}; i${axis}++)`;
  if (lineAxis !== undefined) {
    const across = [0, 1, 2].filter((axis) => axis !== lineAxis).map((axis) => `i${axis} * ${layout.strides[axis]}`);
    const source = `
      const [${storages.map(arrayOf).join(', ')}] = arrays;
      const items = parameters[${parameters.push(argument(ITEMS).node as Parameter) - 1}];
      ${uniform}
      ${[2, 1, 0].map(loop).join(' ')} {
        const line = ${layout.origin} + ${across.join(' + ')};
        ${[body, ...stores].join('\n')}
      }`;
    return { source, functions, storages, reducers, parameters };
  }
  const [inner, outer] = [0, 1, 2].filter((axis) => axis !== march);
  const length = march === 0 ? size[0] : Math.min(size[march], LONGEST_STRIDED_MARCH);
  const end = start[march] + size[march];
  const source = `
    const [${storages.map(arrayOf).join(', ')}] = arrays;
    ${uniform}
    ${maxima.map(({ partial }) => `let ${partial} = 0;`).join('\n')}
    ${loop(outer)} for (let first = ${start[march]}; first < ${end}; first += ${length}) ${loop(inner)} {
      ${setup}
      ${code.carries.map(({ name, node }) => `let ${name} = ${yieldsCondition(node) ? 'false' : '0.5'};`).join('\n')}
      const last = Math.min(first + ${length}, ${end});
      for (let i${march} = first - ${code.warmup}; i${march} < last; i${march}++) {
        const cell = ${layout.origin} + i0 + i1 * ${layout.strides[1]} + i2 * ${layout.strides[2]};
        ${body}
        if (i${march} >= first) {
          ${[...stores, ...reductions].join('\n')}
        }
        ${code.carries.map(({ name, from }) => `${name} = ${from};`).join('\n')}
      }
    }
    ${maxima.map(({ partial, total }) => `${total} = Math.max(${total}, ${partial});`).join('\n')}`;
  return { source, functions, storages, reducers, parameters };
}
