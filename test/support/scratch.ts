import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterFile } from './cleanup.js';

/** A new empty folder, removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'bowshock-'));
  afterFile(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
