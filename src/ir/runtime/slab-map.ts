import { range } from '../../base/lists.js';
import type { FloatArray } from '../../base/precision.js';
import type { Layout } from '../fields/layout.js';
import type { Table } from '../kernel/list.js';
import type { Plan, Split } from '../plan/plan.js';
import {
  endOf,
  overlapsOf,
  placeOfRow,
  rowsOf,
  transfersOf,
  widened,
  type Cut,
  type Run,
  type Transfer,
} from '../plan/rows.js';
import { SLOTS } from '../plan/time-control.js';

/** Where one slab lies in the host's arrays. */
export interface IndexMap {
  readonly plane: number;
  /** From the host's plane to the slab's, with its halos. */
  readonly inward: readonly Run[];
  /** From the slab's plane to the host's. These runs of all slabs cover it once. */
  readonly outward: Run;
  /** What takes a place in the slab's plane to that in the uncut grid's. */
  readonly toWhole: number;
  readonly faultSlot: number;
}

/** How the arrays that an engine takes and gives are spread over its slabs. It is plain data. */
export interface SlabMap {
  readonly plane: number;
  readonly wholePlane: number;
  /** The places in one period of a periodic axis, or 0. */
  readonly period: number;
  readonly indexMaps: readonly IndexMap[];
  /** The components in each of a slab's buffers. */
  readonly buffers: readonly number[];
}

function indexMapOf(cut: Cut, host: Layout, slab: Layout, faultSlot: number): IndexMap {
  const [all, own] = [host, slab].map((layout) => rowsOf(cut, layout));
  const [held, wanted] = [widened(all, host.halo[cut.axis]), widened(own, cut.depth)];
  const stride = host.strides[cut.axis];
  // The host's own halo rows come last, to stand where both could: a periodic grid's geometry does not repeat.
  const inward = [
    ...overlapsOf(cut, wanted, all).filter(({ shift }) => shift !== 0),
    ...overlapsOf({ ...cut, isPeriodic: false }, wanted, held),
  ].map(({ first, count, shift }) => ({
    source: placeOfRow(cut, host, first - shift),
    target: placeOfRow(cut, slab, first),
    length: count * stride,
  }));
  const first = own.first === all.first ? held.first : own.first;
  const end = endOf(endOf(own) === endOf(all) ? held : own);
  const source = placeOfRow(cut, slab, first);
  return {
    plane: slab.plane,
    inward,
    outward: { source, target: placeOfRow(cut, host, first), length: (end - first) * stride },
    toWhole: placeOfRow(cut, cut.whole, first) - source,
    faultSlot,
  };
}

/** An uncut plan is one slab. */
export function slabMapOf({ layout, buffers, split }: Plan): SlabMap {
  const { plane } = layout;
  if (!split) {
    const all = { source: 0, target: 0, length: plane };
    const indexMap = { plane, inward: [all], outward: all, toWhole: 0, faultSlot: SLOTS.fault };
    return { plane, wholePlane: plane, period: 0, indexMaps: [indexMap], buffers };
  }
  const { cut, plans, faultSlots } = split;
  return {
    plane,
    wholePlane: cut.whole.plane,
    period: cut.isPeriodic ? rowsOf(cut, cut.whole).count * layout.strides[cut.axis] : 0,
    indexMaps: plans.map((own, slab) => indexMapOf(cut, layout, own.layout, faultSlots[slab])),
    buffers,
  };
}

/** The number of a slab's buffer among those of all slabs. */
export function bufferIn({ buffers }: SlabMap, slab: number, buffer: number): number {
  return slab * buffers.length + buffer;
}

/** The same run in each of some components' planes. */
export function runsIn({ source, target, length }: Run, components: number, from: number, to: number): Run[] {
  return range(components).map((place) => ({ source: source + place * from, target: target + place * to, length }));
}

/** What a slab takes of an array of the host that has this length. */
export function inwardRuns(map: SlabMap, { inward, plane }: IndexMap, length: number): Run[] {
  return inward.flatMap((run) => runsIn(run, length / map.plane, map.plane, plane));
}

export function outwardRuns(map: SlabMap, { outward, plane }: IndexMap, length: number): Run[] {
  return runsIn(outward, length / map.plane, plane, map.plane);
}

export function copyRuns(from: FloatArray, to: FloatArray, runs: readonly Run[]): void {
  for (const { source, target, length } of runs) to.set(from.subarray(source, source + length), target);
}

function slabAt({ indexMaps }: SlabMap, place: number): number {
  return indexMaps.findLastIndex(({ outward }) => outward.target <= place);
}

/** For each slab: which of these indices into the host's array it holds, and where. */
export function splitIndices(map: SlabMap, indices: Uint32Array): { items: number[]; indices: number[] }[] {
  const shares = map.indexMaps.map(() => ({ items: [] as number[], indices: [] as number[] }));
  indices.forEach((index, item) => {
    const place = index % map.plane;
    const slab = slabAt(map, place);
    const { plane, outward } = map.indexMaps[slab];
    shares[slab].items.push(item);
    shares[slab].indices.push(Math.floor(index / map.plane) * plane + place - outward.target + outward.source);
  });
  return shares;
}

/** Where a slab holds a place of the host's plane, in its own rows if it can. Undefined if that is beyond its halos. */
function placeIn({ period }: SlabMap, { plane, outward }: IndexMap, place: number): number | undefined {
  const direct = place - outward.target + outward.source;
  const nearest = period ? direct - period * Math.floor((direct - plane / 2) / period + 0.5) : direct;
  return nearest >= 0 && nearest < plane ? nearest : undefined;
}

/** Each row goes to the slab of its first cell, which is the one that it writes. */
export function splitTable(map: SlabMap, table: Table): Table[] {
  if (map.wholePlane === map.indexMaps[0].plane && map.indexMaps.length === 1) return [table];
  const [cells, columns] = [table.places, table.numbers].map(({ length }) => length / (table.rows || 1));
  const shares = map.indexMaps.map((): number[] => []);
  for (let row = 0; row < table.rows; row++) shares[slabAt(map, table.places[row * cells])].push(row);
  return shares.map((rows, slab) => {
    const [places, numbers] = [new Uint32Array(rows.length * cells), new Float64Array(rows.length * columns)];
    rows.forEach((row, own) => {
      numbers.set(table.numbers.subarray(row * columns, (row + 1) * columns), own * columns);
      for (let cell = 0; cell < cells; cell++) {
        const place = placeIn(map, map.indexMaps[slab], table.places[row * cells + cell]);
        if (place === undefined) throw new Error('A ghost cell in a body reads beyond its slab. Use fewer slabs.');
        places[own * cells + cell] = place;
      }
    });
    return { rows: rows.length, places, numbers };
  });
}

/** The first fault of a step as `Progress` gives it, in the uncut grid. Infinity if there is none. */
export function firstFault({ indexMaps, wholePlane }: SlabMap, reducers: ArrayLike<number>): number {
  return indexMaps.reduce((first, { plane, toWhole, faultSlot }) => {
    if (reducers[faultSlot] === 0) return first;
    const fault = 0xffffffff - reducers[faultSlot];
    return Math.min(first, Math.floor(fault / plane) * wholePlane + (fault % plane) + toWhole);
  }, Infinity);
}

/** The transfers of an exchange that stay in this process, with the slabs counted among its own. */
export function ownTransfersOf({ cut, slabs, own }: Split, depth: number): Transfer[] {
  return transfersOf(cut, slabs, depth)
    .map((transfer) => ({ ...transfer, from: own.indexOf(transfer.from), to: own.indexOf(transfer.to) }))
    .filter(({ from, to }) => from >= 0 && to >= 0);
}
