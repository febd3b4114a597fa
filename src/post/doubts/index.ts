import { dammedOutlet } from './dammed-outlet.js';
import type { Doubt } from './evidence.js';
import { lostPressure, lostWave } from './rounding.js';
import { beyondLimit, carriedByGuard } from './stability.js';
import { subsonicInflow } from './subsonic-inflow.js';
import { thinFront } from './thin-front.js';
import { bodyOnSlope, oddRoughness, splitFriction } from './water.js';

export { drift, type Reading } from './drift.js';

/** Doubts about the given data, which are settled before the first step. */
export const AT_START: readonly Doubt[] = [beyondLimit, lostWave, subsonicInflow, oddRoughness, bodyOnSlope];

/** Doubts that are looked for as the run goes. What has happened once has spoilt the result, so they stay. */
export const LASTING: readonly Doubt[] = [subsonicInflow, splitFriction, lostPressure, thinFront];

/** Doubts about the run so far, which each look decides anew. */
export const CURRENT: readonly Doubt[] = [carriedByGuard, dammedOutlet];
