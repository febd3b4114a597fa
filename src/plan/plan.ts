import type { Register, Storage } from '../expression/node.js';
import type { Layout } from '../grid/layout.js';
import type { Split } from './cut.js';
import type { Kernel } from './kernel.js';
import type { TimeControl } from './time-control.js';

/** The kernels of one step, and where their storages and registers lie. */
export interface Phase {
  readonly kernels: readonly Kernel[];
  readonly buffers: ReadonlyMap<Storage, number>;
  readonly registers: ReadonlyMap<Register, number>;
  /** The buffer that holds the state before the step. The step never writes it. */
  readonly current: number;
}

/** What a problem lowers to. Back ends run it, and know no scheme or equation. */
export interface Plan {
  readonly layout: Layout;
  /** The number of components in each buffer. */
  readonly buffers: readonly number[];
  /** In a case with bodies, the buffer of the signed distance to them. */
  readonly distanceBuffer?: number;
  readonly registerCount: number;
  /** Fills the ghost cells of the initial state, and finds its Courant rate. */
  readonly preparation: Phase;
  /** Step n runs phase n modulo their number. */
  readonly phases: readonly Phase[];
  readonly control: TimeControl;
  /** Set if the grid is cut into slabs. Engines then run its stages, and the layout is that of the host's arrays. */
  readonly split?: Split;
}

/** The buffer of the initial state, and that of the coefficient fields, which may have no components. */
export const INITIAL_BUFFER = 0;
export const COEFFICIENT_BUFFER = 2;
