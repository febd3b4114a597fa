import { messageOf } from '../../src/base/backend-error.js';
import { mebibytes, type AdapterInfo } from '../engine/backend.js';
import type { GpuHost } from '../gpu/backend.js';
import { CHECKS, type Finding } from './checks.js';
import { Rig } from './rig.js';

export interface ExaminationOptions {
  /** Stops the checks. The promise rejects with its reason. */
  readonly signal?: AbortSignal;
  /** Called after each check. */
  readonly onFinding?: (finding: Finding, progress: { readonly done: number; readonly total: number }) => void;
}

export interface Diagnosis {
  readonly adapter: AdapterInfo;
  readonly findings: readonly Finding[];
  /** No check failed. */
  readonly isSound: boolean;
  /** All of the above as plain text, for a bug report. */
  readonly report: string;
}

const MARKS = { passed: 'ok', failed: 'FAILED', 'does not apply': 'n/a' };

function reportOf({ adapter, largestWorkgroup }: GpuHost, findings: readonly Finding[], platform: string): string {
  const width = Math.max(...findings.map(({ check }) => check.length));
  const count = (wanted: Finding['verdict']): number => findings.filter(({ verdict }) => verdict === wanted).length;
  const advice =
    count('failed') > 0
      ? 'Do not trust results from this device: use the back end "wasm", and please report this.'
      : adapter.isSoftware
        ? 'The adapter is software, so this says nothing of a GPU.'
        : 'This device agrees with the reference.';
  return [
    `Platform: ${platform}`,
    `Adapter: ${adapter.name}${adapter.isSoftware ? ' (software)' : ''}`,
    `Limits: buffers of ${mebibytes(adapter.largestBuffer)}, workgroups of ${largestWorkgroup}, ${adapter.hasSubgroups ? 'with' : 'no'} subgroups`,
    '',
    ...findings.map(({ check, verdict, detail }) => `${MARKS[verdict].padEnd(7)}${check.padEnd(width)}  ${detail}`),
    '',
    `${count('passed')} checks passed and ${count('failed')} failed. ${advice}`,
  ].join('\n');
}

/** Runs every check. One that throws has failed, and the others still run. */
export async function examine(
  host: GpuHost,
  platform: string,
  { signal, onFinding }: ExaminationOptions = {},
): Promise<Diagnosis> {
  const rig = new Rig(host, signal);
  const findings: Finding[] = [];
  for (const [check, run] of CHECKS) {
    const outcome = await run(rig).catch(
      (error: unknown) => ({ verdict: 'failed', detail: messageOf(error).replace(/\s+/g, ' ').slice(0, 500) }) as const,
    );
    signal?.throwIfAborted();
    const finding = { check, ...outcome };
    findings.push(finding);
    onFinding?.(finding, { done: findings.length, total: CHECKS.size });
  }
  const isSound = findings.every(({ verdict }) => verdict !== 'failed');
  return { adapter: host.adapter, findings, isSound, report: reportOf(host, findings, platform) };
}
