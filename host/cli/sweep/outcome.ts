import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { OUTCOME_FILE } from '../../run/folder/self-describing.js';
import { OutputFolder } from '../../run/output-folder.js';
import { FILES } from '../../run/run-files.js';
import { digestOf } from './points.js';

/** What has become of one case. Only one that ran to its end has results. */
export interface Outcome {
  /** `unsteady` is a steady run that used up its steps. */
  readonly status: 'ok' | 'unsteady' | 'failed' | 'interrupted' | 'waiting';
  /** The folder of the case whose result it started from. */
  readonly start?: string;
  readonly results?: Readonly<Record<string, number>>;
  readonly warnings?: readonly string[];
  readonly error?: string;
}

const recordSchema = z.object({
  identity: z.string(),
  /** Of the summary and the arrays, so that it shows if they are gone, or another command has run in the folder. */
  seal: z.string(),
  /** The arrays that the results and a warm start come from. */
  arrays: z.array(z.string()),
  outcome: z.object({
    status: z.enum(['ok', 'unsteady']),
    start: z.optional(z.string()),
    results: z.record(z.string(), z.number()),
    warnings: z.array(z.string()),
  }),
});

async function sealOf(folder: string, arrays: readonly string[]): Promise<string> {
  const sizes = await Promise.all(arrays.map(async (name) => (await stat(join(folder, 'final', `${name}.npy`))).size));
  return [digestOf(await readFile(join(folder, FILES.summary))), ...sizes].join();
}

/** `identity` stands for all that the results depend on. */
export async function recordOutcome(
  folder: OutputFolder,
  identity: string,
  arrays: string[],
  outcome: Outcome,
): Promise<void> {
  const record = { identity, seal: await sealOf(folder.path, arrays), arrays, outcome };
  await folder.write(OUTCOME_FILE, `${JSON.stringify(record, null, 2)}\n`);
}

/** The outcome of a finished run of this very case, if the folder still holds that run. */
export async function earlierOutcome(folder: string, identity: string): Promise<Outcome | undefined> {
  try {
    const record = recordSchema.parse(JSON.parse(await readFile(join(folder, OUTCOME_FILE), 'utf8')));
    const isCurrent = record.identity === identity && record.seal === (await sealOf(folder, record.arrays));
    return isCurrent ? record.outcome : undefined;
  } catch {
    // What is missing or damaged is computed again.
    return undefined;
  }
}
