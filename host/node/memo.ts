import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Memo } from '../gpu/tuning.js';

export function cacheHome(): string {
  return process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache');
}

function fileOf(key: string): string {
  return join(cacheHome(), 'bowshock', 'shapes', createHash('sha256').update(key).digest('hex').slice(0, 32));
}

/** A file for each key, so that runs side by side lose none of each other's entries. */
export const fileMemo: Memo = {
  get(key) {
    try {
      return readFileSync(fileOf(key), 'utf8');
    } catch {
      return undefined;
    }
  },
  set(key, value) {
    try {
      mkdirSync(dirname(fileOf(key)), { recursive: true });
      writeFileSync(fileOf(key), value);
    } catch {
      // Where nothing can be written, each run is tuned afresh.
    }
  },
};
