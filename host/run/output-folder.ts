import { lstat, mkdir, readdir, realpath, rename, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, join, posix, resolve } from 'node:path';
import { messageOf } from '../../src/base/backend-error.js';
import { CaseError, type Path } from '../../src/base/errors.js';
import { remember } from '../../src/base/lists.js';
import { ALONE, type Communicator } from '../mpi/communicator.js';
import { StorageError, draftSuffix, storageError, writeDraft, type Content } from '../node/files.js';
import { fingerprintOf } from './folder/contents.js';
import { FolderLock, LOCK_FILE } from './folder/lock.js';
import { FileRecord, RECORD_FILE, type DraftPlace } from './folder/record.js';
import { isSelfDescribed, selfDescribingFiles } from './folder/self-describing.js';
import { listedBySummaries } from './folder/unrecorded.js';
import { say } from './report.js';

export interface FolderUse {
  /** Files belong to the command that wrote them. `resume` writes for `run`. */
  readonly command: 'run' | 'sweep' | 'converge' | 'compare' | 'analyze' | 'explain';
  /** The paths of the case and of its files. More may be added while the folder is open. */
  readonly inputs?: ReadonlySet<string>;
  /** All must open the folder together. Rank 0 keeps the lock and the record. */
  readonly ranks?: Communicator;
  /** The key that a refusal names. */
  readonly key?: Path;
}

/** Where to write files that are not yet in place: as `directory/<name><suffix>`. It can go to another thread. */
export interface Drafts {
  readonly directory: string;
  readonly suffix: string;
}

const OBSTACLES = {
  input: 'is an input of the case',
  changed: 'has changed since Bowshock wrote it',
  foreign: 'is not a file that Bowshock wrote',
} as const;

type Standing = 'free' | 'own' | keyof typeof OBSTACLES;

/** Removes a folder and those above it up to `top`, as far as they are empty. */
async function removeEmpty(folder: string, top: string): Promise<void> {
  for (let next = resolve(folder); next.length >= resolve(top).length; next = dirname(next)) {
    if (await rmdir(next).catch(() => true)) return;
  }
}

/**
 * The one way in which commands write and remove results. It holds the folder's lock, records each file, and replaces
 * or removes only what it recorded and finds unchanged, and never an input. Names start at the folder, and have
 * forward slashes.
 */
export class OutputFolder {
  private readonly realPaths = new Map<string, Promise<string>>();
  private suffix = draftSuffix();
  private lock?: FolderLock;
  /** Rank 0 alone has it. */
  private record?: FileRecord;

  private constructor(
    readonly path: string,
    private readonly use: FolderUse,
    readonly ranks: Communicator,
  ) {}

  /** Locks the folder for a task. One that was made for it, and stayed empty, is removed again. */
  static async with<Result>(
    path: string,
    use: FolderUse,
    task: (folder: OutputFolder) => Promise<Result>,
  ): Promise<Result> {
    const folder = new OutputFolder(path, use, use.ranks ?? ALONE);
    let made: string | undefined;
    try {
      if (folder.ranks.rank === 0) {
        made = await mkdir(path, { recursive: true }).catch((error: unknown) => folder.refuseUnwritable(error));
        await folder.open();
      }
      [folder.suffix] = folder.ranks.gather(folder.suffix);
      return await task(folder);
    } finally {
      await folder.close();
      if (made) await removeEmpty(path, made);
    }
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  refusal(cause: string): CaseError {
    return new CaseError(this.use.key ?? ['options', 'out'], cause);
  }

  /** The first file that this command wrote and that is still there. */
  async firstOwnFile(): Promise<string | undefined> {
    for (const name of this.ownNames()) if ((await this.standingOf(name)) === 'own') return name;
    return undefined;
  }

  /** Call it before the work with all that will be written, so that a clash costs nothing. */
  async requireFree(names: Iterable<string>): Promise<void> {
    const clashes = new Set<string>();
    for (const name of this.record ? names : []) {
      const clash = await this.clashAt(name);
      if (clash) clashes.add(clash);
    }
    if (clashes.size === 0) return;
    const listed = [...clashes].slice(0, 5).join('; ') + (clashes.size > 5 ? `; and ${clashes.size - 5} more` : '');
    const [them, theirNames] = clashes.size > 1 ? ['them', 'their names'] : ['it', 'its name'];
    throw this.refusal(`${listed}, and the results need ${theirNames}. Move ${them}, or use another folder.`);
  }

  /** Writes what all ranks know, or rank 0 alone. The file appears whole or not at all. */
  async write(name: string, content: Content): Promise<void> {
    if (!this.record) return;
    await this.draftAndCommit(posix.dirname(name), async ({ suffix }) => {
      await writeDraft(this.pathOf(name), suffix, content);
      return [posix.basename(name)];
    });
  }

  /**
   * For files that another thread or several ranks write. `draft` writes them, and returns the names of those that it
   * began. They are then put in place, in order. All ranks must call this.
   */
  writeDrafts(subfolder: string, draft: (drafts: Drafts) => Promise<string[]>): Promise<void> {
    return this.draftAndCommit(subfolder, async (drafts) => {
      this.ranks.barrier();
      const names = await draft(drafts);
      return this.ranks.collect(names).reverse().flat();
    });
  }

  /** Removes this command's files, in so far as they are chosen. One that has changed, or is an input, is the user's. */
  async remove(isChosen: (name: string) => boolean): Promise<void> {
    const names = this.ownNames().filter(isChosen);
    // Files that only a summary lists must be on record before it goes.
    if (names.length > 0) await this.record?.append([]);
    for (const name of names) {
      if ((await this.standingOf(name)) === 'own') {
        await rm(this.pathOf(name)).catch((error: unknown) => Promise.reject(storageError(this.pathOf(name), error)));
        if (name.includes('/')) await removeEmpty(dirname(this.pathOf(name)), this.pathOf(name.split('/')[0]));
      }
      this.record?.forget(name);
    }
  }

  private refuseUnwritable(error: unknown): never {
    throw this.refusal(`cannot write to the folder (${messageOf(error)}). Check its permissions, or use another.`);
  }

  private async open(): Promise<void> {
    const taken = (name: string): CaseError =>
      this.refusal(
        `${this.pathOf(name)} ${OBSTACLES.foreign}, and it needs that name. Move it, or use another folder.`,
      );
    const lock = await FolderLock.take(this.path, this.use.command, say).catch((error) => this.refuseUnwritable(error));
    if (lock === 'foreign') throw taken(LOCK_FILE);
    if (!(lock instanceof FolderLock)) {
      const cause = `${this.path} is in use by "bowshock ${lock.command}", process ${lock.pid} on ${lock.host}`;
      throw this.refusal(`${cause}. Wait for it, stop it, or use another folder.`);
    }
    this.lock = lock;
    const record = (this.record = await FileRecord.read(this.path));
    if (!record) throw taken(RECORD_FILE);
    for (const written of record.isNew ? await listedBySummaries(this.path) : []) record.note(written);
    for (const place of record.draftPlaces) await this.removeDrafts(place);
  }

  /** Nothing here may hide the outcome of the task: an untidy record is as good, and a dead lock is taken over. */
  private async close(): Promise<void> {
    const tidy = async (): Promise<void> => {
      if (await this.lock?.isTakenOver()) return;
      for (const place of this.record?.draftPlaces ?? []) await this.removeDrafts(place);
      await this.record?.tidy();
    };
    await tidy().catch(() => undefined);
    await this.lock?.release().catch(() => undefined);
  }

  /** A checkpoint comes first, so that it never outlives its frames. */
  private ownNames(): string[] {
    const { command } = this.use;
    return this.record ? [...selfDescribingFiles(command), ...this.record.filesOf(command)] : [];
  }

  private async isInput(file: string): Promise<boolean> {
    // A pipe has no real path.
    const realOf = (path: string): Promise<string> => realpath(path).catch(() => path);
    const inputs = [...(this.use.inputs ?? [])].map((input) => remember(this.realPaths, input, () => realOf(input)));
    return (await Promise.all(inputs)).includes(await realOf(file));
  }

  private async standingOf(name: string): Promise<Standing> {
    const file = this.pathOf(name);
    if (!(await lstat(file).catch(() => undefined))) return 'free';
    if (await this.isInput(file)) return 'input';
    if (await isSelfDescribed(this.path, name)) return 'own';
    const recorded = this.record?.fingerprintsOf(name) ?? [];
    if (recorded.length === 0) return 'foreign';
    return recorded.includes((await fingerprintOf(file)) ?? '') ? 'own' : 'changed';
  }

  private async clashAt(name: string): Promise<string | undefined> {
    for (let above = posix.dirname(name); above !== '.'; above = posix.dirname(above)) {
      const path = this.pathOf(above);
      const found = await stat(path).catch(() => lstat(path).catch(() => undefined));
      if (found?.isDirectory()) break;
      if (found) return `${path} is not a folder`;
    }
    const standing = await this.standingOf(name);
    return standing === 'free' || standing === 'own' ? undefined : `${this.pathOf(name)} ${OBSTACLES[standing]}`;
  }

  private async draftAndCommit(subfolder: string, draft: (drafts: Drafts) => Promise<string[]>): Promise<void> {
    const { record, suffix } = this;
    const [place, directory] = [{ draftsIn: subfolder, suffix }, this.pathOf(subfolder)];
    if (record) {
      await mkdir(directory, { recursive: true }).catch((error) => Promise.reject(storageError(directory, error)));
      await record.append([place]);
    }
    const names = (await draft({ directory, suffix })).map((name) => posix.join(subfolder, name));
    if (record) await this.commit(record, names);
    record?.draftPlaces.delete(place);
  }

  private async commit(record: FileRecord, names: readonly string[]): Promise<void> {
    const { command } = this.use;
    if (await this.lock?.isTakenOver()) {
      throw new StorageError(`cannot write to ${this.path}: another command has taken it over. Leave it to that one.`);
    }
    const written = [];
    for (const file of names) {
      const clash = await this.clashAt(file);
      if (clash) throw new StorageError(`cannot write a result: ${clash}. Move it.`);
      if (selfDescribingFiles(command).includes(file)) continue;
      written.push({ file, command, fingerprint: (await fingerprintOf(this.pathOf(file) + this.suffix)) ?? '' });
    }
    if (written.length > 0) await record.append(written);
    for (const name of names) {
      const file = this.pathOf(name);
      await rename(file + this.suffix, file).catch((error: unknown) => Promise.reject(storageError(file, error)));
      record.confirm(name);
    }
  }

  private async removeDrafts(place: DraftPlace): Promise<void> {
    const directory = this.pathOf(place.draftsIn);
    for (const name of await readdir(directory).catch(() => [])) {
      if (name.endsWith(place.suffix)) await rm(join(directory, name), { force: true });
    }
    this.record?.draftPlaces.delete(place);
  }
}
