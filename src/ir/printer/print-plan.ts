import { brief } from '../../base/errors.js';
import { product } from '../../base/lists.js';
import { nodesUnder, type Reference, type Storage } from '../expression/node.js';
import type { Layout } from '../fields/layout.js';
import { outermostRoots, rootsOf, roundOf, storagesWritten, type Kernel } from '../kernel/kernel.js';
import { reachOf } from '../kernel/reach.js';
import { chooseShape, type Profile } from '../kernel/shape.js';
import { bufferBytesOf, costOf, valuesMovedBy } from '../plan/cost.js';
import { COEFFICIENT_BUFFER, type Phase, type Plan } from '../plan/plan.js';
import { isStartUp } from '../plan/time-control.js';
import { byteSize, printRegion, table } from './text.js';

const COLUMNS = ['Kernel', 'Region', 'Reads (reach)', 'Writes', 'Bytes', 'Operations', 'As run', 'Invocation'];

function countOperations(values: readonly Pick<Reference, 'node'>[]): number {
  return values.filter(({ node }) => node.kind === 'operation' && node.varies !== 0).length;
}

/** The operations per cell that a machine runs, with those that neighbouring invocations repeat, and in what shape. */
function asRun(kernel: Kernel, profile: Profile, dimensions: number): string[] {
  const { shape, code } = chooseShape(kernel, profile);
  const { block, marchAxis, marchLength } = shape;
  const operations = (countOperations(code.body) * (1 + code.warmup / marchLength)) / product(block);
  const cells = product(block) > 1 ? `${block.slice(0, dimensions).join(' x ')} cells` : '1 cell';
  return [
    operations.toFixed(0),
    marchLength > 1 ? `${cells}, marching ${marchLength} along ${'xyz'[marchAxis]}` : cells,
  ];
}

function rowOf(kernel: Kernel, { buffers }: Phase, layout: Layout, profile: Profile): string[] {
  const dimensions = dimensionsOf(layout);
  const bufferOf = (storage: Storage): string => `b${buffers.get(storage)}`;
  // The offsets of a ghost fill or a line kernel are places, not distances.
  const reads = [...reachOf(outermostRoots(kernel))]
    .filter(([storage]) => storage !== kernel.list)
    .map(
      ([storage, reach]) => bufferOf(storage) + (kernel.role === 'stencil' ? ` (${reach.slice(0, dimensions)})` : ''),
    );
  const writes = [...storagesWritten(kernel).map(bufferOf), ...(kernel.reductions.length ? ['reductions'] : [])];
  const round = roundOf(kernel);
  const condition = round === undefined ? 'if needed' : `round ${round + 1}`;
  const name = kernel.onlyIf ? `${kernel.name} [${condition}]` : kernel.name;
  const row = [name, printRegion(kernel, dimensions), reads.join(', '), writes.join(', ')];
  if (kernel.role === 'boundary') return row;
  const operations = countOperations(nodesUnder(rootsOf(kernel)).map((node) => ({ node })));
  return [...row, `${4 * valuesMovedBy(kernel)}`, `${operations}`, ...asRun(kernel, profile, dimensions)];
}

/** Every axis of a grid has a halo. */
function dimensionsOf({ halo }: Layout): number {
  return halo.findLastIndex((cells) => cells > 0) + 1;
}

/** Kernels that most steps skip. They are most of the list, so each run of them is one row. */
function groupOf(kernel?: Kernel): string | undefined {
  if (kernel && isStartUp(kernel)) return 'multistep start-up';
  return kernel?.isLocal ? 'stiff source' : kernel?.role === 'repair' ? 'guard' : undefined;
}

function printPhase(title: string, phase: Phase, layout: Layout, profile: Profile): string {
  const rows = phase.kernels.flatMap((kernel, place, kernels) => {
    const group = groupOf(kernel);
    if (!group) return [rowOf(kernel, phase, layout, profile)];
    if (groupOf(kernels[place - 1]) === group) return [];
    const length = [...kernels.slice(place), undefined].findIndex((other) => groupOf(other) !== group);
    return [[`${group}, ${length} kernels [if needed]`]];
  });
  return `${title}\n${table([COLUMNS, ...rows])}`;
}

function printBuffers(plan: Plan): string {
  const bytes = bufferBytesOf(plan);
  const useOf = (buffer: number): string => {
    if (plan.phases.some(({ current }) => current === buffer)) return 'the state';
    if (buffer === COEFFICIENT_BUFFER) return 'coefficients and geometry';
    return buffer === plan.distanceBuffer ? 'the distance to bodies' : 'temporaries';
  };
  const rows = plan.buffers.map((planes, buffer) => [
    `b${buffer}`,
    `${planes}`,
    byteSize(bytes[buffer]),
    useOf(buffer),
  ]);
  const total = byteSize(bytes.reduce((a, b) => a + b));
  return `Buffers: ${total} in f32\n${table([['Buffer', 'Planes', 'Size', 'Holds'], ...rows.filter(([, planes]) => planes !== '0')])}`;
}

/** An uncut plan, for people to read. Steps with the same kernels are printed once, with the buffers of the first. */
export function printPlan(plan: Plan, profile: Profile): string {
  const { layout, phases } = plan;
  const [cells, halo] = [layout.interior.size, layout.halo].map((sizes) => sizes.slice(0, dimensionsOf(layout)));
  const steps = phases.flatMap((phase, place) => {
    const twins = phases.flatMap(({ kernels }, other) => (kernels === phase.kernels ? [other + 1] : []));
    const which = twins.length > 6 ? `${twins.slice(0, 6).join(', ')}, ...` : twins.join(', ');
    const title = twins.length === phases.length ? 'Each step' : `Step ${which} of every ${phases.length}`;
    return twins[0] === place + 1 ? [printPhase(title, phase, layout, profile)] : [];
  });
  const cost = costOf(plan);
  return [
    `Grid: ${cells.join(' x ')} cells, with a halo of ${halo.join(' x ')}`,
    printBuffers(plan),
    printPhase('Before the first step', plan.preparation, layout, profile),
    ...steps,
    `Dispatches per step: ${brief(cost.dispatches + cost.boundaryDispatches)}, of which ${brief(cost.boundaryDispatches)} for ghost cells and 1 for time control\n` +
      `Bytes per cell and step: ${brief(cost.bytesPerCell)}, or ${brief(cost.stateTransfers)} times the state`,
  ].join('\n\n');
}
