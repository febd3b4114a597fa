import { spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import type { Errand } from '../cpu/toolchain.js';
import { atExit } from './at-exit.js';

/** Without fused multiply-add, every operation rounds as in WebAssembly. */
const FLAGS = ['-std=gnu11', '-O2', '-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing', '-fPIC', '-w'];
const LONGEST_MILLISECONDS = 300_000;
const MOST_AT_ONCE = Math.min(availableParallelism(), 8);
/** Without one of these, the `cc` of macOS opens a window that offers to install them. */
const APPLE_TOOLS = ['/Library/Developer/CommandLineTools', '/Applications/Xcode.app'];

export interface Compiler {
  readonly command: string;
  readonly flags: readonly string[];
  /** What it predefines with these flags: its version, and the processor's instructions. */
  readonly macros: string;
}

/** Returns what the command prints. It has a process group of its own, so that its passes can be killed with it. */
function execute(command: string, input: string[], errand: Errand, folder?: string): Promise<string> {
  const { signal, inBackground } = errand;
  return new Promise((fulfil, reject) => {
    signal?.throwIfAborted();
    const env = folder ? { ...process.env, TMPDIR: folder } : process.env;
    const child = spawn(command, input, { cwd: folder, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    const kill = (): void => {
      try {
        if (child.pid) process.kill(-child.pid, 'SIGKILL');
      } catch {
        // It has just ended.
      }
    };
    const [timer, forget] = [setTimeout(kill, LONGEST_MILLISECONDS).unref(), atExit(kill)];
    signal?.addEventListener('abort', kill);
    const printed = ['', ''];
    child.on('error', ({ code }: NodeJS.ErrnoException) => reject(new Error(`${command} did not start (${code})`)));
    child.on('close', (status) => {
      clearTimeout(timer);
      forget();
      signal?.removeEventListener('abort', kill);
      const cause = /.*error.*/.exec(printed[1])?.[0] ?? `status ${status}`;
      if (status === 0) fulfil(printed[0]);
      else reject(new Error(`${command} failed (${cause})`));
    });
    [child.stdout, child.stderr].forEach((stream, place) => {
      stream.setEncoding('utf8').on('data', (text: string) => (printed[place] += text));
      if (inBackground) (stream as Socket).unref();
    });
    if (inBackground) child.unref();
  });
}

export async function findCompiler(errand: Errand): Promise<Compiler> {
  const given = process.env.BOWSHOCK_CC;
  if (given === 'none') throw new Error('BOWSHOCK_CC is "none"');
  if (process.platform === 'win32' || !['x64', 'arm64'].includes(process.arch)) {
    throw new Error('it needs Linux or macOS, on x86-64 or ARM64');
  }
  if (!given && process.platform === 'darwin' && !APPLE_TOOLS.some(existsSync)) throw new Error('cc is not installed');
  const command = given?.includes('/') ? resolve(given) : given || 'cc';
  const flags = [...FLAGS, ...(process.arch === 'x64' ? ['-march=native'] : [])];
  return { command, flags, macros: await execute(command, [...flags, '-dM', '-E', '-x', 'c', '/dev/null'], errand) };
}

const queue: (() => void)[] = [];
let running = 0;

/** Runs the task when a core is free of other compilers. */
export async function inTurn<Result>({ inBackground }: Errand, task: () => Promise<Result>): Promise<Result> {
  if (running < MOST_AT_ONCE) running++;
  else {
    // Those ahead may be in the background, and then nothing else keeps the process alive.
    const keeper = inBackground ? undefined : setInterval(() => undefined, LONGEST_MILLISECONDS);
    await new Promise<void>((start) => queue.push(start));
    clearInterval(keeper);
  }
  try {
    return await task();
  } finally {
    const next = queue.shift();
    if (next) next();
    else running--;
  }
}

/** Returns the library's file. The names are fixed, so the same source gives the same bytes. */
export async function compile(compiler: Compiler, source: string, folder: string, errand: Errand): Promise<string> {
  writeFileSync(join(folder, 'source.c'), source);
  await execute(
    compiler.command,
    [...compiler.flags, '-shared', 'source.c', '-o', 'library.so', '-lm'],
    errand,
    folder,
  );
  return join(folder, 'library.so');
}
