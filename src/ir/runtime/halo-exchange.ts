import { range } from '../../base/lists.js';
import type { Link, Parcel, Peers } from '../plan/link.js';
import type { Exchange, Phase, Reduce, Split } from '../plan/plan.js';
import { transfersOf } from '../plan/rows.js';
import { SLOTS } from '../plan/time-control.js';

/** Consecutive values in a buffer of one of this process's slabs, and the rank at their other end. */
export interface Passage {
  readonly rank: number;
  readonly slab: number;
  readonly buffer: number;
  readonly start: number;
  readonly length: number;
}

/** A reducer that takes the maximum of these slots over all ranks. */
interface Merge {
  readonly slot: number;
  readonly from: readonly number[];
}

/** What passes between processes at one stage of a step. It is plain data. */
export interface HaloExchange {
  /** The slot of a reducer without which there is nothing to do. */
  readonly onlyIf?: number;
  readonly sends: readonly Passage[];
  readonly receives: readonly Passage[];
  readonly merges: readonly Merge[];
}

export type Reducers = Float64Array | Uint32Array;

function passagesOf(split: Split, { buffer, components, depth }: Exchange): Pick<HaloExchange, 'sends' | 'receives'> {
  const { cut, slabs, own, plans } = split;
  const { owners } = split.peers as Peers;
  const at = (near: number, far: number, place: number, length: number): Passage[] => {
    const slab = own.indexOf(near);
    if (slab < 0 || own.includes(far)) return [];
    const { plane } = plans[slab].layout;
    return range(components).map((each) => ({ rank: owners[far], slab, buffer, start: each * plane + place, length }));
  };
  const transfers = transfersOf(cut, slabs, depth);
  return {
    sends: transfers.flatMap(({ from, to, source, length }) => at(from, to, source, length)),
    receives: transfers.flatMap(({ from, to, target, length }) => at(to, from, target, length)),
  };
}

export function haloExchangeOf(split: Split, { reducers }: Phase, stage: Exchange | Reduce): HaloExchange {
  const onlyIf = stage.onlyIf && reducers.get(stage.onlyIf);
  if (stage.kind === 'exchange') return { onlyIf, ...passagesOf(split, stage), merges: [] };
  const merges = stage.reducers.map((reducer) => {
    const slot = reducers.get(reducer) as number;
    // Time control needs to know only that some slab has a fault.
    return { slot, from: slot === SLOTS.fault ? split.faultSlots : [slot] };
  });
  return { onlyIf, sends: [], receives: [], merges };
}

export function isDue({ onlyIf }: HaloExchange, reducers: Reducers): boolean {
  return onlyIf === undefined || reducers[onlyIf] !== 0;
}

/** Carries it out. A GPU's reducers can stay bits, since floats that are not negative order as their bits do. */
export function cross(
  link: Link,
  exchange: HaloExchange,
  reducers: Reducers,
  valuesOf: (passage: Passage) => ArrayBufferView,
): void {
  if (!isDue(exchange, reducers)) return;
  const { sends, receives, merges } = exchange;
  const parcelOf = (passage: Passage): Parcel => ({ rank: passage.rank, data: valuesOf(passage) });
  link.exchange(sends.map(parcelOf), receives.map(parcelOf));
  if (merges.length === 0) return;
  // MPI's own maximum may treat a NaN differently on different ranks.
  const all = link.gatherNumbers(
    Float64Array.from(merges, ({ from }) => Math.max(...from.map((slot) => reducers[slot]))),
  );
  merges.forEach(({ slot }, place) => {
    const values = all.filter((_, other) => other % merges.length === place);
    reducers[slot] = values.reduce((a, b) => Math.max(a, b));
  });
}
