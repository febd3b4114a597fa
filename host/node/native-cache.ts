import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { atExit } from './at-exit.js';
import { cacheHome } from './memo.js';

const MOST_LIBRARIES = 2000;
const STALE_MILLISECONDS = 3_600_000;
const DRAFT_PREFIX = 'draft-';
const [STICKY, GROUP_WRITES, OTHERS_WRITE] = [0o1000, 0o020, 0o002];

export function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

function isPrivate({ uid, mode }: fs.Stats): boolean {
  return uid === process.geteuid?.() && !(mode & (GROUP_WRITES | OTHERS_WRITE));
}

/** Nobody else can swap what is in such a folder. Many systems give each user a group of the same number. */
function isSafeParent({ uid, gid, mode }: fs.Stats): boolean {
  const user = process.geteuid?.();
  const isShared = mode & OTHERS_WRITE || (mode & GROUP_WRITES && gid !== user);
  return (uid === user || uid === 0) && (!isShared || Boolean(mode & STICKY));
}

/** Compiled libraries by key, each beside its checksum. They get run, so only the user may be able to write them. */
export class NativeCache {
  private readonly folder: string;
  private isPruned = false;

  constructor() {
    const named = join(cacheHome(), 'bowshock-native');
    fs.mkdirSync(named, { recursive: true, mode: 0o700 });
    this.folder = fs.realpathSync(named);
    if (!isPrivate(fs.statSync(this.folder))) throw new Error(`others can write to ${this.folder}`);
    for (let inner = this.folder; inner !== dirname(inner); inner = dirname(inner)) {
      if (!isSafeParent(fs.statSync(dirname(inner)))) throw new Error(`others can write to ${dirname(inner)}`);
    }
  }

  /** The library's file, if it is whole. */
  find(key: string): string | undefined {
    const [library, checksum] = this.filesOf(key);
    try {
      const arePrivate = [library, checksum].map((file) => fs.lstatSync(file)).every((s) => s.isFile() && isPrivate(s));
      return arePrivate && fs.readFileSync(checksum, 'utf8') === checksumOf(key, library) ? library : undefined;
    } catch {
      return undefined;
    }
  }

  /** `build` gets an empty folder, and returns the library that it has made there. Others see all of it or none. */
  async add(key: string, build: (folder: string) => Promise<string>): Promise<string> {
    if (!this.isPruned) this.prune();
    const draft = fs.mkdtempSync(join(this.folder, DRAFT_PREFIX));
    const discard = (): void => fs.rmSync(draft, { recursive: true, force: true, maxRetries: 2, retryDelay: 5 });
    const forget = atExit(discard);
    try {
      const made = [await build(draft), join(draft, 'checksum')];
      fs.writeFileSync(made[1], checksumOf(key, made[0]));
      this.filesOf(key).forEach((file, place) => {
        if (fs.lstatSync(file, { throwIfNoEntry: false })?.isDirectory()) fs.rmSync(file, { recursive: true });
        fs.chmodSync(made[place], 0o700);
        fs.renameSync(made[place], file);
      });
      return this.filesOf(key)[0];
    } finally {
      forget();
      discard();
    }
  }

  private filesOf(key: string): string[] {
    return ['so', 'sha256'].map((extension) => join(this.folder, `${key}.${extension}`));
  }

  /** Removes the oldest libraries, and the drafts of processes that were killed. */
  private prune(): void {
    this.isPruned = true;
    const names = fs.readdirSync(this.folder);
    const ageOf = (name: string): number =>
      Date.now() - (fs.lstatSync(join(this.folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    const drafts = names.filter((name) => name.startsWith(DRAFT_PREFIX) && ageOf(name) > STALE_MILLISECONDS);
    const libraries = names.filter((name) => name.endsWith('.so'));
    const oldest = (libraries.length > MOST_LIBRARIES ? libraries : [])
      .map((name) => ({ key: name.slice(0, -'.so'.length), age: ageOf(name) }))
      .sort((a, b) => a.age - b.age)
      .slice(MOST_LIBRARIES / 2);
    const files = [...drafts.map((name) => join(this.folder, name)), ...oldest.flatMap(({ key }) => this.filesOf(key))];
    for (const file of files) fs.rmSync(file, { recursive: true, force: true });
  }
}

/** It covers the key, so that a whole library under another's name does not pass. */
function checksumOf(key: string, library: string): string {
  return digestOf(key + digestOf(fs.readFileSync(library)));
}
