import { join } from 'node:path';
import { openingOf } from './contents.js';

export const CHECKPOINT_FILE = 'checkpoint.bowshock';
export const SUMMARY_FILE = 'summary.json';
export const OUTCOME_FILE = 'sweep-record.json';

/** These say by how they start that a command wrote them, even when cut short, and so are on no record. */
const SELF_DESCRIBING = new Map([
  [CHECKPOINT_FILE, { command: 'run', opening: /^BOWSHOCK[^]\0\0\0/ }],
  [SUMMARY_FILE, { command: 'run', opening: /^\{\s*"status": ?"\w+",\s*"version": ?"[^"]+",\s*"backend":/ }],
  [OUTCOME_FILE, { command: 'run', opening: /^\{\s*("identity": ?"[\da-f]{64}"|$)/ }],
]);

export function selfDescribingFiles(command: string): string[] {
  return [...SELF_DESCRIBING].flatMap(([name, each]) => (each.command === command ? [name] : []));
}

export async function isSelfDescribed(folder: string, name: string): Promise<boolean> {
  const opening = SELF_DESCRIBING.get(name)?.opening;
  return opening?.test((await openingOf(join(folder, name))) ?? '') ?? false;
}
