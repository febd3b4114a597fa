import { ORIGIN, along, offsetOf, translate, type Offset, type Reference } from '../../ir/expression/node.js';
import type { Kernel } from '../../ir/kernel/kernel.js';
import { endOf, type Cut, type Rows } from '../../ir/plan/rows.js';

/** Whether the kernel fills the ghost rows beyond the ends of the axis. Its offsets along it are rows of the grid. */
export function fillsEnds({ list, stores }: Kernel, axis: number): boolean {
  return !list && stores.some(({ offset }) => offset[axis] !== 0);
}

/** Whether the rows reach the lower and the upper end. A periodic axis has none: its ghost rows are halos. */
export function endsOf({ axis, whole, isPeriodic }: Cut, rows: Rows): boolean[] {
  return [rows.first === 0, endOf(rows) === whole.interior.size[axis]].map((reaches) => reaches && !isPeriodic);
}

/** What a kernel does in these rows, and beyond the ends that they are given, with their first row as row 0. */
export function pieceOf(kernel: Kernel, cut: Cut, rows: Rows, ends = endsOf(cut, rows)): Kernel | undefined {
  const { axis } = cut;
  if (kernel.list) return kernel;
  if (fillsEnds(kernel, axis)) {
    const back = along(axis, 0 - rows.first);
    const moved = <Item extends { offset?: Offset; value: Reference }>(items: readonly Item[]): Item[] =>
      items.flatMap((item) => {
        const { offset = ORIGIN, value } = item;
        if (!ends[offset[axis] < 0 ? 0 : 1]) return [];
        return [{ ...item, offset: offsetOf((each) => offset[each] + back[each]), value: translate(value, back) }];
      });
    const stores = moved(kernel.stores);
    return stores.length > 0 ? { ...kernel, stores, reductions: moved(kernel.reductions) } : undefined;
  }
  const { start, size } = kernel.region;
  // Each slab computes the margins of a temporary kernel for itself, which spares an exchange.
  const [below, above] = (kernel.margins ?? [ORIGIN, ORIGIN]).map((margin) => margin[axis]);
  const first = Math.max(start[axis], ends[0] ? -Infinity : rows.first + below);
  const end = Math.min(start[axis] + size[axis], ends[1] ? Infinity : endOf(rows) + above);
  const region = {
    start: offsetOf((other) => (other === axis ? first - rows.first : start[other])),
    size: offsetOf((other) => (other === axis ? end - first : size[other])),
  };
  const uncut = { start: offsetOf((other) => start[other] - (other === axis ? rows.first : 0)), size };
  return end > first ? { ...kernel, region, uncut } : undefined;
}
