import { product } from '../../base/lists.js';
import type { Layout } from '../../ir/fields/layout.js';
import type { Kernel } from '../../ir/kernel/kernel.js';
import { emitLines } from './emit-line.js';
import { emitList } from './emit-list.js';
import { StageWriter } from './emit-stage.js';
import { Locals, call, i32, repeat, when, type Code, type Routine } from './code.js';
import { prefetchesOf } from './prefetch.js';
import { pipelineOf, type RowStage } from './stages.js';
import { Symbols, type VectorKernel } from './symbols.js';
import { chooseTiling, type Tiling } from './tiling.js';
import { NARROW_BYTES, Vectors } from './vectors.js';

/**
 * A longer loop has more live values than a processor has registers, and its chain of operations is too long for the
 * processor to overlap one iteration with the next. With 512-bit vectors come twice the registers.
 */
function longestLoopFor({ width }: Vectors): number {
  return width < 64 ? 56 : 110;
}

/** Goes through a tile's rows, from its margins on, and runs on each row the stages that are needed there. */
function tileRoutine(
  { kernel, vectors }: Symbols,
  tiling: Tiling,
  stages: readonly RowStage[],
  routines: readonly Routine[],
): Routine {
  const { start, size } = kernel.region;
  const { tile, counts, margin } = tiling;
  const locals = new Locals(2);
  const [scratch, number] = locals.parameters.map(({ get }) => get);
  const [first, count, at] = [0, 1, 2].map(() => [0, 1, 2].map(() => locals.add('i32')));
  const row = locals.add('i32');

  const bounds = [0, 1, 2].map((axis) => {
    const skipped = i32.times(i32.modulo(i32.over(number, product(counts.slice(0, axis))), counts[axis]), tile[axis]);
    const left = i32.subtract(i32.constant(start[axis] + size[axis]), first[axis].get);
    return [first[axis].set(i32.plus(skipped, start[axis])), count[axis].set(i32.min(left, i32.constant(tile[axis])))];
  });
  const across = [1, 2].map((axis) => i32.add(first[axis].get, at[axis].get));
  const run = (routine: number, cells: Code): Code =>
    call(routines[routine], scratch, row.get, cells, first[0].get, ...across);
  const whole = i32.and(count[0].get, i32.constant(-vectors.lanes));
  const last = [
    when(whole, run(stages.length - 1, whole)),
    size[0] % vectors.lanes ? when(i32.less(whole, count[0].get), run(stages.length, whole)) : [],
  ];
  const calls = stages.map((stage, place) => {
    const [y, z] = [1, 2].map((axis) => i32.atLeast(at[axis].get, i32.constant(-stage.margin[axis])));
    const isNeeded = stage.runsOnce ? i32.less(row.get, i32.constant(1)) : i32.and(y, z);
    return when(isNeeded, place < stages.length - 1 ? run(place, count[0].get) : last);
  });
  const loop = (axis: number, body: Code): Code => [
    at[axis].set(i32.constant(-margin[axis])),
    repeat([body, at[axis].set(i32.plus(at[axis].get, 1))], i32.less(at[axis].get, count[axis].get)),
  ];
  const rowNumber = i32.add(i32.times(i32.plus(at[2].get, margin[2]), tiling.rowsPerPlane), at[1].get);
  return {
    locals,
    body: [bounds, loop(2, loop(1, [row.set(i32.plus(rowNumber, margin[1])), calls]))],
    exportAs: 'tile',
  };
}

/** Vectors run along x. Every operation rounds as the reference's does, so neither tiles nor threads change a bit. */
function emitStencil(kernel: Kernel, layout: Layout, vectors: Vectors, threads: number): VectorKernel {
  const symbols = new Symbols(kernel, layout, vectors);
  const pipeline = pipelineOf(kernel, longestLoopFor(vectors));
  const { stages, results } = pipeline;
  const tiling = chooseTiling(kernel, pipeline, vectors, threads);

  const prefetches = prefetchesOf(kernel, pipeline, vectors);

  const last = stages[stages.length - 1];
  const rest = kernel.region.size[0] % vectors.lanes;
  const routines = [
    ...stages.map((stage) =>
      new StageWriter(symbols, tiling, stage).write(stage === last ? results : [], prefetches.get(stage)),
    ),
    ...(rest ? [new StageWriter(symbols, tiling, last, rest).write(results)] : []),
  ];
  return symbols.finish([...routines, tileRoutine(symbols, tiling, stages, routines)], product(tiling.counts));
}

/** Lanes that load and store on their own gain little from wide vectors, and neither do the sides across x. */
export function emitVectors(kernel: Kernel, layout: Layout, widest: Vectors, threads: number): VectorKernel {
  const narrow = new Vectors(widest.precision, NARROW_BYTES);
  if (kernel.list) return emitList(kernel, kernel.list, layout, narrow);
  if (kernel.role === 'line') return emitLines(kernel, layout, narrow);
  return emitStencil(kernel, layout, kernel.region.size[0] <= narrow.lanes ? narrow : widest, threads);
}
