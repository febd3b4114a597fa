/** Bytes on their way to or from a rank. Between two ranks, parcels arrive in the order in which they are listed. */
export interface Parcel {
  readonly rank: number;
  readonly data: ArrayBufferView;
}

/** How the processes that share a grid talk. Calls block, and all ranks must make the same ones in the same order. */
export interface Link {
  readonly rank: number;
  readonly size: number;
  /** Replaces each value by its sum or its maximum over the ranks. */
  reduce(values: Float64Array, operation: 'sum' | 'max'): void;
  /** Every rank's plain data or typed arrays, in order of rank. */
  gather<Value>(value: Value): Value[];
  /** Every rank's array, end to end. They have one length, so this is quicker than `gather`. */
  gatherNumbers(values: Float64Array): Float64Array;
  /** Sends and receives at once. Only the ranks that are named take part. */
  exchange(sends: readonly Parcel[], receives: readonly Parcel[]): void;
}

/** The other processes that have slabs of a plan. */
export interface Peers {
  readonly link: Link;
  /** The rank that has each slab. */
  readonly owners: readonly number[];
}
