import { join } from 'node:path';
import type { FloatArray } from '../../src/base/precision.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { encodeCheckpoint, piecesOf } from '../../src/io/checkpoint/format.js';
import {
  centresOf,
  geoTiffParts,
  meshOf,
  subjectOf,
  vtkName,
  vtkPieceName,
  type Frame,
} from '../../src/io/files/frame.js';
import { bytesOf } from '../../src/io/formats/bytes.js';
import { encodeCsv } from '../../src/io/formats/csv.js';
import { npyHeader } from '../../src/io/formats/npy.js';
import { encodeVtk, encodeVtkIndex } from '../../src/io/formats/vtk.js';
import { isUniform } from '../../src/mesh/grid/positions.js';
import type { Part } from '../mpi/part.js';
import { writeDraft, type Content } from '../node/files.js';
import { writeDraftJointly } from '../node/joint-file.js';
import { drawJointly } from './joint-picture.js';
import type { OutputFolder } from './output-folder.js';
import type { Order } from './write-order.js';

/** The two ways to write a file of an order. */
interface Pens {
  /** From the parts of all ranks. */
  jointly(name: string, parts: readonly Uint8Array[]): Promise<void>;
  alone(name: string, content: Content): Promise<void>;
}

/** Writes frames and checkpoints of which each rank has some rows. MPI has one thread, so the run waits for it. */
export class JointWriter {
  constructor(
    private readonly folder: OutputFolder,
    private readonly part: Part,
  ) {}

  add(order: Order): Promise<void> {
    const { ranks } = this.part;
    return this.folder.writeDrafts(order.subfolder, async ({ directory, suffix }) => {
      const names: string[] = [];
      const pens: Pens = {
        async jointly(name, parts) {
          await writeDraftJointly(ranks, join(directory, name), suffix, parts);
          if (ranks.rank === 0) names.push(name);
        },
        async alone(name, content) {
          await writeDraft(join(directory, name), suffix, content);
          names.push(name);
        },
      };
      if ('frame' in order) await this.writeFrame(pens, order.frame);
      else await pens.jointly(order.name, this.partsOf(order.checkpoint));
      return names;
    });
  }

  async finish(): Promise<void> {}

  async close(): Promise<void> {}

  private partsOf(checkpoint: Checkpoint): Uint8Array[] {
    const { ranks, rows } = this.part;
    const pieces = ranks.collect(piecesOf(checkpoint.arrays, rows));
    return ranks.rank === 0
      ? encodeCheckpoint(checkpoint, pieces[0], pieces.slice(1).flat())
      : [...checkpoint.arrays.values()].map(({ data }) => bytesOf(data));
  }

  private async writeFrame(pens: Pens, frame: Frame): Promise<void> {
    const { ranks, rows } = this.part;
    const { grid, fields, formats } = frame;
    const writeNpy = (name: string, data: FloatArray): Promise<void> => {
      const header = ranks.rank === 0 ? [npyHeader(data.BYTES_PER_ELEMENT, grid.cells.toReversed())] : [];
      return pens.jointly(`${name}.npy`, [...header, bytesOf(data)]);
    };
    if (formats.includes('npy')) {
      const arrays = { ...fields, ...(!isUniform(grid) && centresOf(grid, rows)) };
      for (const [name, data] of Object.entries(arrays)) await writeNpy(name, data);
    }
    for (const name of formats.includes('png') ? Object.keys(fields) : []) {
      const png = drawJointly(this.part, subjectOf(frame, name));
      if (png) await pens.alone(`${name}.png`, png);
    }
    for (const name of formats.includes('geotiff') ? Object.keys(fields) : []) {
      await pens.jointly(`${name}.tif`, geoTiffParts(frame, name).slice(ranks.rank === 0 ? 0 : 1));
    }
    if (formats.includes('vtk')) await this.writeVtk(pens, frame);
    if (formats.includes('csv')) {
      const [names, ...lines] = encodeCsv({ ...centresOf(grid, rows), ...fields });
      await pens.jointly('fields.csv', ranks.rank === 0 ? [names, ...lines] : lines);
    }
  }

  private async writeVtk(pens: Pens, { grid, fields, time }: Frame): Promise<void> {
    const { ranks, rows } = this.part;
    const mesh = meshOf(grid);
    const file = vtkPieceName(grid, ranks.rank);
    await pens.alone(file, encodeVtk(mesh, fields, time, rows));
    // Last, so that no index names a piece that is missing.
    const pieces = ranks.gather({ file, rows });
    if (ranks.rank === 0) await pens.alone(vtkName(grid, true), encodeVtkIndex(mesh, fields, time, pieces));
  }
}
