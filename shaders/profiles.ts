import type { Profile } from '../src/ir/kernel/shape.js';

export interface GpuProfile extends Profile {
  readonly workgroupSize: number;
  /** A workgroup covers a patch of this many rows, whose halos overlap in the cache. It divides the size. */
  readonly workgroupRows?: number;
  /** A subgroup combines its reductions before it touches a reducer. The device must have the feature. */
  readonly subgroups?: boolean;
  /**
   * Each load is a run of branches and bounds checks. Loads then go first, so that the arithmetic stays in registers,
   * and arrays have their length in their type.
   */
  readonly emulatesLoads?: boolean;
}

/** Keeps loads coalesced and registers few, and gives even a small grid enough invocations to fill the device. */
export const HARDWARE: GpuProfile = {
  workgroupSize: 64,
  longestMarch: 32,
  invocations: 65536,
  marchAxes: [1, 2],
  widths: [2, 4],
  loadCost: 2,
  mostStatements: 1200,
  blockGain: 1.4,
};

/** A software adapter has a few threads, and pays for each load as for many operations. */
export const SOFTWARE: GpuProfile = {
  workgroupSize: 16,
  longestMarch: 128,
  invocations: 512,
  marchAxes: [1, 2, 0],
  widths: [2],
  loadCost: 12,
  mostStatements: 1600,
  blockGain: 1.1,
  emulatesLoads: true,
};

/** What tuning may change in a profile: from each choice in turn, one option or none. */
export const CHOICES: readonly Readonly<Record<string, Partial<GpuProfile>>>[] = [
  {
    'single cells': { widths: [] },
    'blocks of 2': { widths: [2], blockGain: 1, mostStatements: 2400 },
    'blocks of 4': { widths: [4], blockGain: 1, mostStatements: 2400 },
    tiles: { exchanges: true, widths: [] },
  },
  {
    'no march': { longestMarch: 1 },
    'short march': { longestMarch: 8 },
    'long march': { longestMarch: 128, invocations: 16384 },
  },
  {
    'workgroups of 128': { workgroupSize: 128 },
    'workgroups of 256': { workgroupSize: 256 },
    'patches of 32 x 4': { workgroupSize: 128, workgroupRows: 4 },
    'patches of 32 x 8': { workgroupSize: 256, workgroupRows: 8 },
  },
  { subgroups: { subgroups: true } },
];
