import type { Layout } from '../fields/layout.js';
import type { Link } from '../plan/link.js';
import type { Plan } from '../plan/plan.js';
import { overlapsOf, placeOfRow, rowsOf, widened, type Cut, type Rows, type Run } from '../plan/rows.js';

/** The rows of one process among several: where places of the uncut grid's plane lie in that of its own arrays. */
export class Subdomain {
  readonly rows: Rows;
  /** All that it holds of the grid, halos included. Round a periodic axis, a place may be in several runs. */
  readonly runs: readonly Run[];
  private readonly own: Run;

  constructor(
    readonly cut: Cut,
    readonly layout: Layout,
    readonly link: Link,
  ) {
    const runOf = ({ first, count }: Rows, shift: number): Run => ({
      source: placeOfRow(cut, cut.whole, first - shift),
      target: placeOfRow(cut, layout, first),
      length: count * layout.strides[cut.axis],
    });
    this.rows = rowsOf(cut, layout);
    this.own = runOf(this.rows, 0);
    this.runs = overlapsOf(cut, widened(this.rows, cut.depth), rowsOf(cut, cut.whole)).map((held) =>
      runOf(held, held.shift),
    );
  }

  owns(place: number): boolean {
    return covers(this.own, place);
  }

  /** Of the copies that it holds of a place, the one nearest to its own rows. */
  placeOf(place: number): number {
    if (this.owns(place)) return place - this.own.source + this.own.target;
    const middle = this.layout.plane / 2;
    let best = -1;
    for (const run of this.runs) {
      const copy = place - run.source + run.target;
      if (covers(run, place) && (best < 0 || Math.abs(copy - middle) < Math.abs(best - middle))) best = copy;
    }
    if (best < 0) throw new Error('A cell is needed from beyond the halo of a rank. Use fewer ranks.');
    return best;
  }
}

export function covers({ source, length }: Run, place: number): boolean {
  return place >= source && place < source + length;
}

/** Undefined if one process has the whole grid. */
export function subdomainOf({ split, layout }: Plan): Subdomain | undefined {
  return split?.peers && new Subdomain(split.cut, layout, split.peers.link);
}
