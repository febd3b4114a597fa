import type { FloatArray } from '../../base/precision.js';
import type { Lattice } from '../../mesh/immersed/lattice.js';
import type { Space } from '../step/space.js';

/** A run at one moment, as far as measurements need it. */
export interface Snapshot {
  readonly space: Space;
  readonly lattice: Lattice;
  readonly coefficients: FloatArray;
  readonly time: number;
  readValues(indices: Uint32Array): Promise<FloatArray>;
}
