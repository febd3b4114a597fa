import { range } from '../../base/lists.js';
import { along, offsetOf, type Offset, type Storage } from '../../ir/expression/node.js';
import type { Scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import { facesOf, shift, shiftState } from '../../ir/fields/stencil.js';
import { createKernel, fieldIn, storesOf, type Kernel, type Reduction } from '../../ir/kernel/kernel.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import type { WallRule } from '../../physics/bodies/wall.js';
import { wrapAround } from '../../physics/boundaries/basic.js';
import { BOUNDARY_KINDS, type Boundary, type Ghost } from '../../physics/boundaries/boundary.js';
import { shiftPoint } from '../../physics/model/faces.js';
import { differenceOf } from '../../physics/riemann/face-flux.js';
import type { Space } from './space.js';

export interface Fill {
  readonly storage: Storage;
  /** The loads of the planes to fill, if they include carried ones. */
  readonly planes?: Field;
  readonly time: Scalar;
  readonly rule: (boundary: Boundary, ghost: Ghost) => State;
  /** What to reduce from the ghost cells next to the grid. */
  readonly observe?: (boundary: Boundary, ghost: Ghost, state: State) => Reduction<Scalar>[];
  readonly traits?: Partial<Pick<Kernel, 'role' | 'onlyIf'>>;
  /** The rule for the ghost cells in bodies, if it is not their usual one. */
  readonly wall?: WallRule;
}

/** For a field that is no state: it repeats if the grid does, and otherwise keeps its last value. */
export const copyRule: Fill['rule'] = ({ kind }, ghost) => (kind === 'periodic' ? wrapAround(ghost) : ghost.inside(0));

/** From a depth to an index along the ghost's axis, and back. */
export function indexAt({ outward, cells }: Ghost, depth: number): number {
  return outward < 0 ? depth : cells - 1 - depth;
}

/** The ghost cell as it stands beside another field. */
export function beside(ghost: Ghost, values: State): Ghost {
  return { ...ghost, inside: (depth) => shiftState(ghost.axis, indexAt(ghost, depth), values) };
}

/** For a change to the field `about`: ghost(about + change) - ghost(about). `tangentRule` is its limit for small ones. */
export function finiteChangeRule(about: Field): Fill['rule'] {
  return (boundary, ghost) => {
    if (boundary.kind === 'mirror' || boundary.kind === 'periodic') return boundary.state(ghost);
    const before = beside(ghost, about.values);
    const inside = (depth: number): State =>
      before.inside(depth).map((value, place) => value.plus(ghost.inside(depth)[place]));
    return differenceOf(boundary.state(before), boundary.state({ ...ghost, inside }));
  };
}

/** A kernel, or a fill that becomes kernels once the halo is known. */
export type Pass = Kernel | Fill;

export function isKernel(pass: Pass): pass is Kernel {
  return 'region' in pass;
}

/** The ghost cell with this index along an axis, for a kernel at index 0. `valueAt` gives the cells by their index. */
export function createGhost(
  { grid, metric, pointAt }: Space,
  axis: number,
  index: number,
  time: Scalar,
  valueAt: (index: number) => State,
): Ghost {
  const cells = grid.cells[axis];
  const frame = metric.frame(axis, facesOf(axis));
  return {
    axis,
    index,
    cells,
    outward: index < 0 ? -1 : 1,
    layer: index < 0 ? -1 - index : index - cells,
    point: shiftPoint(axis, index, pointAt(CENTRES, time)),
    frame: frame && shiftState(axis, index < 0 ? -1 : cells - 1, frame),
    inside: (inward) => valueAt(index < 0 ? inward : cells - 1 - inward),
  };
}

/**
 * Kernels that fill `depth` layers of ghost cells, in order. Each also covers the ghost cells of the sides filled
 * before it, which gives the edges and corners.
 */
export function ghostKernels(space: Space, fill: Fill, depth: Offset): Kernel[] {
  const { grid, axes, boundaries } = space;
  const filled = [0, 1, 2].map(() => [0, 0]);

  const ghostAt = (axis: number, index: number): Ghost =>
    createGhost(space, axis, index, fill.time, (other) => valueAt(axis, other));

  /** On a grid thinner than the halo, a ghost cell's source is a ghost cell of the other side. */
  function valueAt(axis: number, index: number): State {
    if (index >= 0 && index < grid.cells[axis]) return shift(axis, index, fill.planes ?? fieldIn(fill.storage)).values;
    return fill.rule(boundaries[axis][index < 0 ? 0 : 1], ghostAt(axis, index));
  }

  function kernelFor(axis: number, sides: readonly number[]): Kernel {
    const indexOf = (side: number, layer: number): number => (side ? grid.cells[axis] + layer : -1 - layer);
    const indices = sides.flatMap((side) => range(depth[axis]).map((layer) => indexOf(side, layer)));
    const { size } = interiorOf(grid);
    const region = {
      start: offsetOf((other) => (other === axis ? 0 : 0 - filled[other][0])),
      size: offsetOf((other) => (other === axis ? 1 : size[other] + filled[other][0] + filled[other][1])),
    };
    for (const side of sides) filled[axis][side] = depth[axis];
    return createKernel({
      name: `ghost cells along ${AXIS_NAMES[axis]}`,
      role: 'boundary',
      ...fill.traits,
      region,
      stores: indices.flatMap((index) => storesOf(fill.storage, valueAt(axis, index), along(axis, index))),
      reductions: sides.flatMap((side) => {
        const index = indexOf(side, 0);
        const reductions = fill.observe?.(boundaries[axis][side], ghostAt(axis, index), valueAt(axis, index)) ?? [];
        return reductions.map((reduction) => ({ ...reduction, offset: along(axis, index) }));
      }),
    });
  }

  return BOUNDARY_KINDS.flatMap((kind) =>
    axes.flatMap((axis) => {
      const sides = [0, 1].filter((side) => boundaries[axis][side].kind === kind);
      return depth[axis] > 0 && sides.length > 0 ? [kernelFor(axis, sides)] : [];
    }),
  );
}
