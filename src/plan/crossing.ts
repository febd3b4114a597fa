import { range } from '../lists.js';
import type { Split } from './cut.js';
import type { Link, Parcel, Peers } from './link.js';
import type { Phase } from './plan.js';
import { transfersOf } from './rows.js';
import type { Exchange, Reduce } from './stages.js';
import { SLOTS } from './time-control.js';

/** Consecutive values in a buffer of one of this process's slabs, and the rank at their other end. */
export interface Passage {
  readonly rank: number;
  readonly slab: number;
  readonly buffer: number;
  readonly start: number;
  readonly length: number;
}

/** A register that takes the maximum of these slots over all ranks. */
interface Merge {
  readonly slot: number;
  readonly from: readonly number[];
}

/** What passes between processes at one stage of a step. It is plain data. */
export interface Crossing {
  /** The slot of a register without which there is nothing to do. */
  readonly onlyIf?: number;
  readonly sends: readonly Passage[];
  readonly receives: readonly Passage[];
  readonly merges: readonly Merge[];
}

export type Registers = Float64Array | Uint32Array;

function passagesOf(split: Split, { buffer, components, depth }: Exchange): Pick<Crossing, 'sends' | 'receives'> {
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

export function crossingOf(split: Split, { registers }: Phase, stage: Exchange | Reduce): Crossing {
  const onlyIf = stage.onlyIf && registers.get(stage.onlyIf);
  if (stage.kind === 'exchange') return { onlyIf, ...passagesOf(split, stage), merges: [] };
  const merges = stage.registers.map((register) => {
    const slot = registers.get(register) as number;
    // Time control needs to know only that some slab has a fault.
    return { slot, from: slot === SLOTS.fault ? split.faultSlots : [slot] };
  });
  return { onlyIf, sends: [], receives: [], merges };
}

export function isDue({ onlyIf }: Crossing, registers: Registers): boolean {
  return onlyIf === undefined || registers[onlyIf] !== 0;
}

/** Carries it out. A GPU's registers can stay bits, since floats that are not negative order as their bits do. */
export function cross(
  link: Link,
  crossing: Crossing,
  registers: Registers,
  valuesOf: (passage: Passage) => ArrayBufferView,
): void {
  if (!isDue(crossing, registers)) return;
  const { sends, receives, merges } = crossing;
  const parcelOf = (passage: Passage): Parcel => ({ rank: passage.rank, data: valuesOf(passage) });
  link.exchange(sends.map(parcelOf), receives.map(parcelOf));
  if (merges.length === 0) return;
  // MPI's own maximum may treat a NaN differently on different ranks.
  const all = link.gatherNumbers(
    Float64Array.from(merges, ({ from }) => Math.max(...from.map((slot) => registers[slot]))),
  );
  merges.forEach(({ slot }, place) => {
    const values = all.filter((_, other) => other % merges.length === place);
    registers[slot] = values.reduce((a, b) => Math.max(a, b));
  });
}
