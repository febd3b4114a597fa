import { range } from '../../base/lists.js';
import { ORIGIN, offsetOf, type Node, type Storage } from '../expression/node.js';
import { Scalar, leaf, scalar, type Operand } from '../expression/scalar.js';
import type { State } from '../fields/field.js';
import type { Region } from '../fields/layout.js';
import { createKernel, withArguments, type Kernel, type Store } from './kernel.js';

// A line kernel has some items on each line of the grid along its axis, and runs once for each, in any order. An item
// computes the indices along its line at which it loads and stores. No item may load what another stores.

/** The argument that holds the number of items on a line, so that one shader serves any number. */
export const ITEMS = 'items';
/** Indices are computed in floating point, which in f32 is exact up to here. */
export const LONGEST_LINE = 2 ** 23;

/** The number of the item on its line, from 0. */
export function itemAlong(axis: number): Scalar {
  return leaf({ kind: 'index', axis });
}

/** All components of the line's cell with this index, which must be whole, and within the grid or its halo. */
export function loadAt(storage: Storage, index: Operand): State {
  const operands = [scalar(index)];
  return range(storage.components).map((component) => {
    const node: Node = { kind: 'load', storage, component, varies: 0b111, operands };
    return new Scalar({ node, offset: ORIGIN });
  });
}

export function storesAt(storage: Storage, index: Operand, values: State, firstComponent = 0): Store<Scalar>[] {
  const at = scalar(index);
  return values.map((value, place) => ({ storage, component: firstComponent + place, offset: ORIGIN, at, value }));
}

/** Makes passes over the lines of a region that differ in their items and arguments alone, and so share their code. */
export function lineKernels(
  name: string,
  axis: number,
  lines: Region,
  stores: readonly Store<Scalar>[],
): (items: number, values?: Readonly<Record<string, number>>) => Kernel {
  const kernel = createKernel({ name, role: 'line', lineAxis: axis, region: lines, stores });
  return (items, values) => ({
    ...withArguments(kernel, { ...values, [ITEMS]: items }),
    region: {
      start: offsetOf((other) => (other === axis ? 0 : lines.start[other])),
      size: offsetOf((other) => (other === axis ? items : lines.size[other])),
    },
  });
}
