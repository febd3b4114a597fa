/**
 * Dawn starts a driver inside one native call, which no timer can interrupt, and both print straight to the terminal.
 * So a process of its own meets the system's drivers first.
 */
import { execFile } from 'node:child_process';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BackendError } from '../../src/base/backend-error.js';
import { remember } from '../../src/base/lists.js';
import { DeadlineError, passOver } from '../gpu/deadline.js';
import { startSeconds } from './start-limit.js';
import type { Environment } from './vulkan-drivers.js';

const NO_ADAPTER = 10;

/** As text, so that no bundler has a file to find. */
const scriptFor = (dawnFile: string): string => `
import(${JSON.stringify(pathToFileURL(dawnFile))}).then(async ({ create }) => {
  globalThis.gpu = create([]);
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  await adapter?.requestDevice();
  process.stdout.write('answered', () => process.exit(adapter ? 0 : ${NO_ADAPTER}));
})`;

function probe(dawnFile: string, environment: Environment, seconds: number): Promise<boolean> {
  const env = { ...process.env, ...environment, NODE_OPTIONS: '' };
  const options = { env, timeout: Math.ceil(1000 * seconds), killSignal: 'SIGKILL', windowsHide: true } as const;
  return new Promise((resolve) =>
    execFile(process.execPath, ['-e', scriptFor(dawnFile)], options, (error, stdout, stderr) => {
      if (process.env.BOWSHOCK_DEBUG) process.stderr.write(stderr);
      // Other failures say nothing of the driver, and the caller's own attempt will explain them.
      if (!error?.signal || stdout) return resolve(error?.code !== NO_ADAPTER);
      const who = "The system's GPU driver";
      passOver(error.killed ? new DeadlineError(who, seconds) : new BackendError(`${who} crashed (${error.signal}).`));
      resolve(false);
    }),
  );
}

const answers = new Map<string, Promise<boolean>>();

/** False if Dawn finds no adapter in this environment, or hangs or crashes on one. A process asks once. */
export function isWorthOpening(dawnFile: string, environment: Environment): Promise<boolean> {
  // A packaged app would start itself again.
  if (!/^node/i.test(basename(process.execPath))) return Promise.resolve(true);
  const key = JSON.stringify([environment, process.env.VK_DRIVER_FILES, process.env.VK_ICD_FILENAMES]);
  // Node's permissions may forbid a child process.
  return remember(answers, key, () => probe(dawnFile, environment, startSeconds()).catch(() => true));
}
