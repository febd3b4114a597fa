import { mkdir, open, readdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../src/base/backend-error.js';
import { CaseError } from '../../src/base/errors.js';
import { PART_FILE } from '../node/files.js';

export const FILES = {
  checkpoint: 'checkpoint.bowshock',
  summary: 'summary.json',
  series: 'frames.pvd',
  history: 'history.csv',
  forces: 'forces.csv',
  probes: 'probes.csv',
  residuals: 'residual.csv',
  convergence: 'residual.png',
} as const;

const FIELD_FILE = /^(\w+\.(npy|png)|fields\.(p?vt[irs]|csv)|fields-\d{4,}\.vt[irs]|(surface|line-\w+)\.csv)$/;

export function frameFolder(frame: number): string {
  return `frames/${String(frame).padStart(4, '0')}`;
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}

async function removeMatching(folder: string, isOurs: (name: string) => boolean): Promise<void> {
  for (const name of await namesIn(folder)) if (isOurs(name) || PART_FILE.test(name)) await rm(join(folder, name));
}

async function removeFields(folder: string): Promise<void> {
  await removeMatching(folder, (name) => FIELD_FILE.test(name));
  // It stays if it holds anything else.
  await rmdir(folder).catch(() => undefined);
}

async function framesIn(folder: string): Promise<number[]> {
  return (await namesIn(join(folder, 'frames'))).filter((name) => /^\d{4,}$/.test(name)).map(Number);
}

/** Removes all that a run wrote after it had this many frames, since it would pass for the new run's. */
export async function removeAfter(folder: string, frames: number): Promise<void> {
  await removeMatching(folder, (name) => name !== FILES.checkpoint && Object.values<string>(FILES).includes(name));
  await removeFields(join(folder, 'final'));
  for (const frame of await framesIn(folder)) if (frame >= frames) await removeFields(join(folder, frameFolder(frame)));
}

/** Finds out before a run, and not after it, that its results cannot be written. */
export async function prepareFolder(folder: string, path = ['options', 'out']): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    // Permissions do not tell of every refusal, on a network disk or on Windows.
    const probe = join(folder, `probe.${process.pid}.part`);
    await (await open(probe, 'w')).close();
    await rm(probe);
  } catch (error) {
    throw new CaseError(
      path,
      `cannot write to the folder (${messageOf(error)}). Check its permissions, or use another.`,
    );
  }
}

export async function refuseEarlierRun(folder: string): Promise<void> {
  const names = await namesIn(folder);
  const hasFields = (await namesIn(join(folder, 'final'))).some((name) => FIELD_FILE.test(name));
  const hasFiles = Object.values(FILES).some((name) => names.includes(name));
  if (!hasFields && !hasFiles && (await framesIn(folder)).length === 0) return;
  const resume = names.includes(FILES.checkpoint) ? `, go on with "bowshock resume ${folder}"` : '';
  const remedy = `Add --force to replace them${resume}, or choose another folder.`;
  throw new CaseError(['options', 'out'], `${folder} holds the results of an earlier run. ${remedy}`);
}

export async function removeEarlierRun(folder: string): Promise<void> {
  // First, so that no checkpoint outlives its frames.
  await rm(join(folder, FILES.checkpoint), { force: true });
  await removeAfter(folder, 0);
}
