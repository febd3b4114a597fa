import { dammedOutlet } from './dammed-outlet.js';
import type { Doubt } from './evidence.js';
import { lostPressure, lostWave } from './rounding.js';
import { beyondLimit, carriedByGuard } from './stability.js';
import { subsonicInflow } from './subsonic-inflow.js';
import { thinFront } from './thin-front.js';
import { bodyOnSlope, oddRoughness, splitFriction } from './water.js';

export { drift, type Reading } from './drift.js';

/** Doubts about the given data, which are settled before the first step. */
export const OF_FIRST_STATE: readonly Doubt[] = [beyondLimit, lostWave, oddRoughness, bodyOnSlope];

/** The same, for those that need the ghost cells. */
export const OF_SIDES: readonly Doubt[] = [subsonicInflow];

/** Doubts that are looked for as the run goes. What has happened once has spoilt the result, so they stay. */
export const LASTING: readonly Doubt[] = [subsonicInflow, splitFriction, lostPressure, thinFront];

/** Doubts about the run so far, which each look decides anew. */
export const CURRENT: readonly Doubt[] = [carriedByGuard, dammedOutlet];
