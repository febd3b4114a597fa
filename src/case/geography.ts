import type * as Checks from './check-rasters.js';
import type * as Extents from './read-extent.js';

type Geography = typeof Checks & typeof Extents;

let loaded: Geography | undefined;

/** The rules for rasters, which only a case with files or a `crs` needs. Reading a case cannot wait for them. */
export async function loadGeography(): Promise<void> {
  loaded ??= { ...(await import('./check-rasters.js')), ...(await import('./read-extent.js')) };
}

/** Undefined until `attachFiles` has met such a case. */
export function geography(): Geography | undefined {
  return loaded;
}
