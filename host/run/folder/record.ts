import { lstat, open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { storageError, writeWhole } from '../../node/files.js';
import { openingOf, parseJson } from './contents.js';

export const RECORD_FILE = '.bowshock-files';
const HEADING = '# The files that Bowshock wrote here. It replaces and removes no others.\n';

/** A record may come with a folder from anywhere, so no path in it may lead out. */
const inside = z.string().check(z.refine((name) => !/^\/|[\\:\0]|(^|\/)\.\.(\/|$)/.test(name)));
const writtenSchema = z.object({ file: inside, command: z.string(), fingerprint: z.string() });
const draftsSchema = z.object({ draftsIn: inside, suffix: z.string().check(z.regex(/^\.\d{12}\.part$/)) });

/** Paths start at the folder, and have forward slashes. */
export type Written = z.output<typeof writtenSchema>;
/** A subfolder in which a kill may leave unfinished files. */
export type DraftPlace = z.output<typeof draftsSchema>;

function linesOf(entries: readonly (Written | DraftPlace)[]): string {
  return entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
}

/** The list of what commands wrote in a folder. A line is on the disk before its file is, so a kill loses none. */
export class FileRecord {
  /** The last two versions of each file: a kill may come between noting the new one and putting it in place. */
  private readonly versions = new Map<string, Written[]>();
  readonly draftPlaces = new Set<DraftPlace>();
  private isSaved = false;
  private hasChanged = false;

  private constructor(
    private readonly file: string,
    readonly isNew: boolean,
  ) {}

  /** Undefined if another kind of file has its name. */
  static async read(folder: string): Promise<FileRecord | undefined> {
    const file = join(folder, RECORD_FILE);
    // It is empty if a kill came just as it was made.
    const opening = (await lstat(file).catch(() => undefined)) ? await openingOf(file) : '';
    const record = new FileRecord(file, opening === '');
    if (record.isNew) return record;
    if (!opening?.startsWith(HEADING.trim())) return undefined;
    for (const line of (await readFile(file, 'utf8')).split('\n')) {
      // A line that a kill cut short stands for nothing that was done.
      const entry = parseJson(line);
      const written = writtenSchema.safeParse(entry).data;
      const place = written ? undefined : draftsSchema.safeParse(entry).data;
      if (written) record.note(written);
      if (place) record.draftPlaces.add(place);
    }
    record.isSaved = true;
    return record;
  }

  filesOf(command: string): string[] {
    return [...this.versions].filter(([, [latest]]) => latest.command === command).map(([file]) => file);
  }

  fingerprintsOf(file: string): string[] {
    return (this.versions.get(file) ?? []).map(({ fingerprint }) => fingerprint);
  }

  /** In memory, until the next `append`. */
  note(written: Written): void {
    const before = this.versions.get(written.file)?.find(({ fingerprint }) => fingerprint !== written.fingerprint);
    this.versions.set(written.file, before ? [written, before] : [written]);
  }

  /** The version last noted is now in place. */
  confirm(file: string): void {
    this.versions.get(file)?.splice(1);
  }

  forget(file: string): void {
    this.hasChanged = this.versions.delete(file) || this.hasChanged;
  }

  async append(entries: readonly (Written | DraftPlace)[]): Promise<void> {
    this.hasChanged = true;
    try {
      const handle = await open(this.file, 'a');
      try {
        // Also if the user has removed it meanwhile.
        const isEmpty = (await handle.stat()).size === 0;
        await handle.writeFile(`${isEmpty ? this.text() : ''}\n${linesOf(entries)}`);
        if (isEmpty || entries.some((entry) => 'file' in entry)) await handle.sync();
      } finally {
        await handle.close();
      }
    } catch (error) {
      throw storageError(this.file, error);
    }
    this.isSaved = true;
    for (const entry of entries) {
      if ('file' in entry) this.note(entry);
      else this.draftPlaces.add(entry);
    }
  }

  /** Drops the lines that are outdated. */
  async tidy(): Promise<void> {
    if (this.isSaved && this.hasChanged) await writeWhole(this.file, this.text());
  }

  private text(): string {
    const written = [...this.versions.keys()].sort().flatMap((file) => this.versions.get(file)?.toReversed() ?? []);
    return HEADING + linesOf([...written, ...this.draftPlaces]);
  }
}
