import { remember } from '../../base/lists.js';
import type { FloatArray } from '../../base/precision.js';
import { offsetOf, type Offset } from '../../ir/expression/node.js';
import { leaf } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type Staggering } from '../../ir/fields/field.js';
import type { Layout } from '../../ir/fields/layout.js';
import type { Topology } from '../grid/grid.js';

/** The cell of the grid that a ghost cell is a copy of, and whether it is a mirror image. */
export function originalOf(index: number, cells: number, sides: Topology[number]): [index: number, isImage: boolean] {
  const period = sides[0].kind === 'periodic' ? cells : 2 * cells;
  const wrapped = ((index % period) + period) % period;
  return wrapped < cells ? [wrapped, false] : [period - 1 - wrapped, true];
}

/** Fields that never change: the equation's coefficients, then metric terms and schemes' tables, computed in f64. */
export class Planes {
  readonly storage: { components: number };
  private readonly sources = new Map<number, (cell: Offset) => number>();
  private readonly tables = new Map<string, number>();

  constructor(taken: number) {
    this.storage = { components: taken };
  }

  /** Whether there are no metric terms. */
  get isEmpty(): boolean {
    return this.sources.size === this.tables.size;
  }

  /** A stored field. `valueAt` is asked for ghost cells too. */
  add(staggering: Staggering, valueAt: (cell: Offset) => number): Field {
    const component = this.storage.components++;
    this.sources.set(component, valueAt);
    return new Field([leaf({ kind: 'load', storage: this.storage, component })], staggering);
  }

  /** The component that holds a scheme's table of this name. */
  table(name: string, valueAt: (cell: Offset) => number): number {
    return remember(this.tables, name, () => {
      this.add(CENTRES, valueAt);
      return this.storage.components - 1;
    });
  }

  fill({ interior, halo, plane, corner }: Layout, array: FloatArray): void {
    const starts = offsetOf((axis) => corner[axis] - halo[axis]);
    const ends = offsetOf((axis) => corner[axis] + interior.size[axis] + halo[axis]);
    for (const [component, valueAt] of this.sources) {
      let place = component * plane;
      for (let z = starts[2]; z < ends[2]; z++) {
        for (let y = starts[1]; y < ends[1]; y++) {
          for (let x = starts[0]; x < ends[0]; x++) array[place++] = valueAt([x, y, z]);
        }
      }
    }
  }
}
