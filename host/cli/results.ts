import { access, constants, mkdir, readFile, readdir, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { primitiveNames } from '../../src/equations/fields.js';
import { CaseError, brief } from '../../src/errors.js';
import { exactCurve } from '../../src/exact/curve.js';
import { encodeNpy } from '../../src/formats/npy.js';
import { drawField } from '../../src/picture/field-picture.js';
import { messageOf } from '../backend-error.js';
import type { Simulation } from '../simulation.js';

async function removeFields(folder: string): Promise<void> {
  const files = await readdir(folder).catch(() => []);
  for (const file of files.filter((name) => /^\w+\.(npy|png)$/.test(name))) await rm(join(folder, file));
  // It stays if it holds anything else.
  await rmdir(folder).catch(() => undefined);
}

/** Frames and fields of an earlier run would pass for this one's. Only a folder with a run's summary is touched. */
async function removeEarlierRun(folder: string): Promise<void> {
  const summary = join(folder, 'summary.json');
  const earlier = await readFile(summary, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  if (!earlier?.backend || !Array.isArray(earlier.frames)) return;
  for (const frame of earlier.frames.keys()) await removeFields(join(folder, frameFolder(frame)));
  await removeFields(join(folder, 'final'));
  await rm(summary);
}

function frameFolder(frame: number): string {
  return join('frames', String(frame).padStart(4, '0'));
}

/** Finds out before the run, and not after it, that its results cannot be written. */
export async function prepareFolder(folder: string, { keepsRun = false } = {}): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
    if (!keepsRun) await removeEarlierRun(folder);
  } catch (error) {
    throw new CaseError(['options', 'out'], `cannot write to the folder (${messageOf(error)}). Choose another.`);
  }
}

/** A reader never sees half a file. */
export async function writeWhole(file: string, content: Uint8Array | string): Promise<void> {
  await writeFile(`${file}.part`, content);
  await rename(`${file}.part`, file);
}

/** The files of one run, in its folder. */
export class Results {
  readonly frames: number[] = [];

  constructor(
    private readonly folder: string,
    private readonly simulation: Simulation,
    private readonly title: string,
  ) {}

  async writeFrame(): Promise<void> {
    const { output, equation } = this.simulation.problem;
    const name = frameFolder(this.frames.length);
    await this.writeFields(name, output.fields ?? primitiveNames(equation), output.formats);
    this.frames.push(this.simulation.time);
  }

  /** Returns the first file to look at. */
  async writeFinal(): Promise<string> {
    const { output, equation } = this.simulation.problem;
    const fields = [...new Set([...primitiveNames(equation), ...(output.fields ?? [])])];
    await this.writeFields('final', fields, ['npy', ...output.formats]);
    return join(this.folder, 'final', `${fields[0]}.${output.formats.includes('png') ? 'png' : 'npy'}`);
  }

  writeSummary(summary: object): Promise<void> {
    return writeWhole(join(this.folder, 'summary.json'), `${JSON.stringify(summary, null, 2)}\n`);
  }

  private async writeFields(name: string, fields: readonly string[], formats: readonly string[]): Promise<void> {
    const { simulation } = this;
    await mkdir(join(this.folder, name), { recursive: true });
    for (const field of fields) {
      const { data, shape } = await simulation.read(field);
      const stem = join(this.folder, name, field);
      if (formats.includes('npy')) await writeWhole(`${stem}.npy`, encodeNpy(data, shape));
      if (!formats.includes('png')) continue;
      const { grid, time, problem } = simulation;
      const exact = exactCurve(problem.exact, grid, field, time);
      await writeWhole(`${stem}.png`, drawField(grid, data, field, `${this.title}, t = ${brief(time)}`, exact));
    }
  }
}
