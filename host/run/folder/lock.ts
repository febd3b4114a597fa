import { randomBytes } from 'node:crypto';
import { lstat, mkdir, open, readFile, readlink, rm, rmdir, stat, type FileHandle } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import * as z from 'zod/mini';
import { openingOf, parseJson } from './contents.js';

export const LOCK_FILE = '.bowshock-lock';

/** The holder touches its lock this often, which is all that another machine can see of it. */
const BEAT_MILLISECONDS = 1000;
const BEATS_TO_MISS = 8;
/** More than the clocks of two machines differ by. */
const SURELY_DEAD_MILLISECONDS = 3_600_000;
const POLL_MILLISECONDS = 100;

/** On a thread of its own, since a long step or a wait in MPI blocks the main one. */
const HEARTBEAT = `
  const [{ futimes }, { workerData }] = [require('node:fs'), require('node:worker_threads')];
  setInterval(() => futimes(workerData, new Date(), new Date(), () => {}), ${BEAT_MILLISECONDS});`;

const holderSchema = z.object({
  command: z.string(),
  host: z.string(),
  pid: z.int().check(z.positive()),
  /** Where the pid has its meaning: one boot of one machine, and one container in it. */
  pidSpace: z.string(),
  /** Tells the process from a later one with its pid. */
  started: z.optional(z.string()),
  /** Tells the folder from a copy of it. */
  inode: z.string(),
  token: z.string(),
});

export type Holder = z.output<typeof holderSchema>;
type Speaker = (message: string) => void;

async function pidSpace(): Promise<string> {
  const parts = [readFile('/proc/sys/kernel/random/boot_id', 'utf8'), readlink('/proc/self/ns/pid')];
  return [hostname(), ...(await Promise.all(parts.map((part) => part.catch(() => ''))))].join(' ').replace('\n', '');
}

/** Only Linux tells. */
async function statusOf(pid: number): Promise<{ isZombie: boolean; started: string } | undefined> {
  const text = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => undefined);
  const fields = text?.slice(text.lastIndexOf(')') + 2).split(' ');
  return fields && { isZombie: fields[0] === 'Z', started: fields[19] };
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Opened anew each time, or a network disk would answer from its cache. */
async function lastBeat(file: string): Promise<number | undefined> {
  const handle = await open(file).catch(() => undefined);
  return handle && (await handle.stat().finally(() => handle.close())).mtimeMs;
}

async function isBeating(file: string, { host }: Holder, say: Speaker): Promise<boolean> {
  const first = await lastBeat(file);
  if (first === undefined || Date.now() - first > SURELY_DEAD_MILLISECONDS) return false;
  for (let waited = 0; waited < BEATS_TO_MISS * BEAT_MILLISECONDS; waited += POLL_MILLISECONDS) {
    if (waited === 2 * BEAT_MILLISECONDS) say(`A command on ${host} left ${file}. Making sure that it has ended...`);
    await sleep(POLL_MILLISECONDS);
    const beat = await lastBeat(file);
    if (beat !== first) return beat !== undefined;
  }
  return false;
}

async function isAlive(file: string, holder: Holder, own: Holder, say: Speaker): Promise<boolean> {
  if (holder.pidSpace !== own.pidSpace) return isBeating(file, holder, say);
  if (!exists(holder.pid)) return false;
  const status = await statusOf(holder.pid);
  if (!status || holder.inode !== own.inode) return isBeating(file, holder, say);
  return !status.isZombie && status.started === holder.started;
}

/** The empty text of a lock is about to be filled in, unless its maker was killed just then. */
async function settledText(file: string): Promise<string | undefined> {
  for (let waited = 0; ; waited += POLL_MILLISECONDS) {
    const text = await openingOf(file);
    if (text !== '' || waited >= 2 * BEAT_MILLISECONDS) return text;
    await sleep(POLL_MILLISECONDS);
  }
}

/** One at a time, or of two commands that found the same dead lock, the slower would remove the other's new one. */
async function removeDead(file: string, text: string): Promise<void> {
  const turn = `${file}-turn`;
  try {
    await mkdir(turn);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    await sleep(BEAT_MILLISECONDS);
    // It is still there only if a command was killed in its turn.
    if (await lstat(turn).catch(() => undefined)) await rmdir(turn);
    return;
  }
  try {
    if ((await openingOf(file)) === text) await rm(file, { force: true });
  } finally {
    await rmdir(turn).catch(() => undefined);
  }
}

/** Keeps other commands out of a folder, also from other machines. That of a dead process is taken over. */
export class FolderLock {
  private readonly heartbeat: Worker;

  private constructor(
    private readonly file: string,
    private readonly handle: FileHandle,
    private readonly text: string,
  ) {
    this.heartbeat = new Worker(HEARTBEAT, { eval: true, workerData: handle.fd, execArgv: [] });
    this.heartbeat.on('error', () => undefined).unref();
  }

  /** Returns the lock, or who has it, or 'foreign' if another kind of file has its name. */
  static async take(folder: string, command: string, say: Speaker): Promise<FolderLock | Holder | 'foreign'> {
    const file = join(folder, LOCK_FILE);
    const own: Holder = {
      command,
      host: hostname(),
      pid: process.pid,
      pidSpace: await pidSpace(),
      started: (await statusOf(process.pid))?.started,
      inode: String((await stat(folder, { bigint: true })).ino),
      token: randomBytes(8).toString('hex'),
    };
    for (;;) {
      const lock = await FolderLock.create(file, `${JSON.stringify(own)}\n`);
      if (lock) return lock;
      const text = await settledText(file);
      if (text === undefined) {
        if ((await lstat(file).catch(() => undefined)) && (await openingOf(file)) === undefined) return 'foreign';
        continue;
      }
      const holder = holderSchema.safeParse(parseJson(text)).data;
      if (text && !holder) return 'foreign';
      if (holder && (await isAlive(file, holder, own, say))) return holder;
      await removeDead(file, text);
    }
  }

  private static async create(file: string, text: string): Promise<FolderLock | undefined> {
    const handle = await open(file, 'wx').catch((error: NodeJS.ErrnoException) =>
      error.code === 'EEXIST' ? undefined : Promise.reject(error),
    );
    try {
      await handle?.writeFile(text);
      return handle && new FolderLock(file, handle, text);
    } catch (error) {
      await handle?.close();
      await rm(file, { force: true });
      throw error;
    }
  }

  /** A process that was suspended may find that another machine took it for dead. */
  async isTakenOver(): Promise<boolean> {
    return ((await openingOf(this.file)) ?? this.text) !== this.text;
  }

  async release(): Promise<void> {
    await this.heartbeat.terminate();
    await this.handle.close();
    if ((await openingOf(this.file)) === this.text) await rm(this.file, { force: true });
  }
}
