import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new empty folder, removed after the file's tests. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'bowshock-')));
  return folders[folders.length - 1];
}
