import type { Profile } from '../src/plan/shape.js';

/** Keeps loads coalesced and registers few, and gives even a small grid enough invocations to fill the device. */
export const HARDWARE: Profile = {
  longestMarch: 32,
  invocations: 65536,
  marchesAlongX: false,
  widths: [2, 4],
  loadCost: 2,
  mostStatements: 1200,
  blockGain: 1.4,
};

/** A software adapter has a few threads, and pays for each load as for many operations. */
export const SOFTWARE: Profile = {
  longestMarch: 64,
  invocations: 1024,
  marchesAlongX: true,
  widths: [2, 4],
  loadCost: 12,
  mostStatements: 1600,
  blockGain: 1.1,
};
