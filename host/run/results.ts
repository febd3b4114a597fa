import { brief } from '../../src/base/errors.js';
import { product } from '../../src/base/lists.js';
import { vtkName, withoutBodies, type Frame } from '../../src/io/files/frame.js';
import { columnsOfRows, encodeCsv } from '../../src/io/formats/csv.js';
import { encodePvd } from '../../src/io/formats/vtk.js';
import { isArrival } from '../../src/io/picture/water.js';
import { exactCurve } from '../../src/post/exact/curve.js';
import type { Simulation } from '../api/simulation.js';
import type { Communicator } from '../mpi/communicator.js';
import { partOf } from '../mpi/part.js';
import { Floods } from './floods.js';
import { JointWriter } from './joint-writer.js';
import { OutputFolder } from './output-folder.js';
import { say } from './report.js';
import { noteResiduals, writeResiduals } from './residuals.js';
import { FILES, finalContents, frameContents, frameFolder, type FrameContents } from './run-files.js';
import type { RunNotes } from './run-notes.js';
import { Writer } from './writer.js';

/** With fewer cells, encoding takes less time than a thread does to start. */
const CELLS_FOR_THREAD = 2 ** 16;
/** The lists of frames are written whole, so not after each of many frames. */
const LIST_SECONDS = 2;

function historyRow(step: number, { time, fields, solid }: Frame, ranks: Communicator): Record<string, number> {
  const row: Record<string, number> = { step, time };
  for (const [name, data] of Object.entries(fields)) {
    let [least, most] = [Infinity, -Infinity];
    for (const value of withoutBodies(name, data, solid)) {
      if (!Number.isNaN(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
    const extremes = Float64Array.of(-least, most);
    ranks.reduce(extremes, 'max');
    [row[`${name}_min`], row[`${name}_max`]] = [-extremes[0], extremes[1]];
  }
  return row;
}

/** The files of one run, in its folder. */
export class Results {
  private readonly writer: Writer | JointWriter;
  private readonly floods: Floods;
  readonly ranks: Communicator;
  private listed = -Infinity;

  constructor(
    readonly folder: OutputFolder,
    private readonly simulation: Simulation,
    readonly notes: RunNotes,
  ) {
    const { grid } = simulation.problem;
    this.ranks = folder.ranks;
    const part = partOf(this.ranks, grid);
    this.floods = new Floods(simulation, part);
    this.writer = part ? new JointWriter(folder, part) : new Writer(folder, product(grid.cells) >= CELLS_FOR_THREAD);
  }

  warn(warning: string): undefined {
    if (!this.notes.warnings.includes(warning)) this.notes.warnings.push(warning);
    say(`Warning: ${warning}`);
  }

  /** Returns once the fields are read; the files follow. */
  async writeFrame(): Promise<void> {
    const { output } = this.simulation.problem;
    const { frames } = this.notes;
    const frame = await this.readFrame(frameContents(this.simulation.problem));
    const vtk = output.formats.includes('vtk') ? vtkName(frame.grid, this.ranks.size > 1) : undefined;
    const row = output.formats.includes('csv') ? historyRow(this.simulation.steps, frame, this.ranks) : undefined;
    if (performance.now() - this.listed > 1000 * LIST_SECONDS) await this.writeLists();
    await this.writer.add({ subfolder: frameFolder(frames.length), frame }, true);
    frames.push({ time: frame.time, vtk, row });
  }

  async writeCheckpoint(): Promise<void> {
    noteResiduals(this.simulation, this.notes);
    const checkpoint = { ...(await this.simulation.save()), notes: structuredClone(this.notes) };
    await this.writer.add({ subfolder: '.', name: FILES.checkpoint, checkpoint });
  }

  /** Returns the first file to look at. */
  async writeFinal(): Promise<string> {
    const { output, title } = this.simulation.problem;
    const contents = finalContents(this.simulation.problem);
    await this.writer.add({ subfolder: 'final', frame: await this.readFrame(contents) });
    await this.writeLists();
    if (this.ranks.rank === 0)
      await writeResiduals(this.folder, this.notes, title ?? this.notes.name, output.formats.includes('png'));
    return this.folder.pathOf(`final/${contents.fields[0]}.${output.formats.includes('png') ? 'png' : 'npy'}`);
  }

  writeSummary(summary: object): Promise<void> {
    return this.folder.write(FILES.summary, `${JSON.stringify(summary, null, 2)}\n`);
  }

  /** Waits until all is on the disk. */
  finish(): Promise<void> {
    return this.writer.finish();
  }

  close(): Promise<void> {
    return this.writer.close();
  }

  private async readFrame({ fields: names, formats }: FrameContents): Promise<Frame> {
    const { simulation } = this;
    const [grid, { time }] = [await simulation.readGrid(), simulation];
    const fields: [string, Frame['fields'][string]][] = [];
    for (const name of names) fields.push([name, (await simulation.read(name)).data]);
    const title = `${simulation.problem.title ?? this.notes.name}, t = ${brief(time)}`;
    const drawn = formats.includes('png') ? names : [];
    const exact = Object.fromEntries(
      drawn.map((name) => [name, exactCurve(simulation.problem.exact, grid, name, time)]),
    );
    const solid = simulation.problem.bodies && (await simulation.read('solid')).data;
    const floods = await this.floods.of(drawn, new Map(fields));
    const arrivals = names.filter((name) => isArrival(simulation.problem, name));
    return { grid, time, title, fields: Object.fromEntries(fields), exact, floods, arrivals, solid, formats };
  }

  private async writeLists(): Promise<void> {
    await this.finish();
    const { frames } = this.notes;
    const series = frames.flatMap(({ time, vtk }, place) =>
      vtk ? [{ time, file: `${frameFolder(place)}/${vtk}` }] : [],
    );
    if (series.length > 0) await this.folder.write(FILES.series, encodePvd(series));
    const rows = frames.flatMap(({ row }) => (row ? [row] : []));
    if (rows.length > 0) await this.folder.write(FILES.history, encodeCsv(columnsOfRows(rows)));
    this.listed = performance.now();
  }
}
