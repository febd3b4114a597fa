import { product } from '../../base/lists.js';
import { offsetOf } from '../expression/node.js';
import type { Region } from '../fields/layout.js';
import type { Kernel } from './kernel.js';
import { schedule, type Schedule, type Shape } from './schedule.js';

/** What a kind of machine likes in a kernel. */
export interface Profile {
  readonly longestMarch: number;
  /** Marches are shortened until there are about this many invocations. */
  readonly invocations: number;
  /** The preferred first. Marching along x parts neighbouring invocations in memory, which hardware GPUs punish. */
  readonly marchAxes: readonly number[];
  /** The block widths to try across the march. */
  readonly widths: readonly number[];
  /** The cost of a load, in arithmetic operations. */
  readonly loadCost: number;
  /** Wider blocks are refused beyond this many statements, for registers and for compile time. */
  readonly mostStatements: number;
  /** A block must cut the cost by this factor to be worth its width. */
  readonly blockGain: number;
  /** Invocations work as a tile, and exchange values through workgroup memory. */
  readonly exchanges?: boolean;
}

/** No block is wider, and every width divides it. */
export const WIDEST_BLOCK = 4;

/**
 * The shape with the least work per cell, and its schedule. A piece takes that of the uncut kernel, because a driver's
 * compiler rounds each shape in a way of its own.
 */
export function chooseShape(kernel: Kernel, profile: Profile): { shape: Shape; code: Schedule } {
  const { size } = kernel.uncut ?? kernel.region;
  // Whether the other kernels run at all is not known to be the same throughout a workgroup, as a barrier demands.
  const exchanges = profile.exchanges && kernel.role === 'stencil' && !kernel.onlyIf;
  const single: Shape = { block: [1, 1, 1], marchAxis: 0, marchLength: 1, exchanges };
  const wide = ['boundary', 'line'].includes(kernel.role)
    ? []
    : (exchanges ? [1, 2] : [0, 1, 2]).filter((axis) => size[axis] > 1);
  const cellsEach = Math.floor(product(size) / profile.invocations);
  const length = Math.min(profile.longestMarch, cellsEach);
  const marches = profile.marchAxes
    .filter((axis) => length > 1 && wide.includes(axis))
    .map((marchAxis): Shape => ({ ...single, marchAxis, marchLength: Math.min(length, size[marchAxis]) }));

  const rate = (shape: Shape): { shape: Shape; code: Schedule; cost: number } => {
    const code = schedule(kernel, shape);
    const work = code.body.reduce((sum, { node }) => sum + (node.kind === 'load' ? profile.loadCost : 1), 0);
    const perCell = ((work + code.carries.length) * (1 + code.warmup / shape.marchLength)) / product(shape.block);
    return { shape, code, cost: perCell };
  };
  let best = [...marches, single].map(rate).reduce((a, b) => (b.cost < a.cost ? b : a));
  const { shape: narrow } = best;
  for (const axis of wide.filter((axis) => narrow.marchLength === 1 || axis !== narrow.marchAxis)) {
    for (const width of profile.widths.filter((width) => width <= size[axis] && cellsEach > 1)) {
      const candidate = rate({ ...narrow, block: offsetOf((other) => (other === axis ? width : 1)) });
      if (candidate.code.body.length > profile.mostStatements) break;
      if (candidate.cost * profile.blockGain < best.cost) best = candidate;
    }
  }
  // A piece has fewer cells to keep the device busy with, so its march is shorter, but it stays a march.
  const shorter = Math.max(2, Math.floor(product(kernel.region.size) / profile.invocations));
  return { code: best.code, shape: { ...best.shape, marchLength: Math.min(best.shape.marchLength, shorter) } };
}

/** The region that a kernel's blocks cover. A piece's may start early, so that each cell has the same place in its block. */
export function coverOf({ region, uncut = region }: Kernel, { block }: Shape): Region {
  const early = offsetOf((axis) => (region.start[axis] - uncut.start[axis]) % block[axis]);
  return {
    start: offsetOf((axis) => region.start[axis] - early[axis]),
    size: offsetOf((axis) => region.size[axis] + early[axis]),
  };
}
