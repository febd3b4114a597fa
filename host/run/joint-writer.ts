import { join } from 'node:path';
import type { FloatArray } from '../../src/base/precision.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';
import { encodeCheckpoint, piecesOf } from '../../src/io/checkpoint/format.js';
import { centresOf, meshOf, vtkName, withoutBodies, type Frame } from '../../src/io/files/frame.js';
import { bytesOf } from '../../src/io/formats/bytes.js';
import { encodeCsv } from '../../src/io/formats/csv.js';
import { npyHeader } from '../../src/io/formats/npy.js';
import { encodeVtk, encodeVtkIndex } from '../../src/io/formats/vtk.js';
import { isUniform } from '../../src/mesh/grid/positions.js';
import type { Part } from '../mpi/part.js';
import { writeWhole } from '../node/files.js';
import { writeJointly, writeOnce } from '../node/joint-file.js';
import { drawJointly } from './joint-picture.js';
import type { Order } from './write-order.js';

/** Writes frames and checkpoints of which each rank has some rows. MPI has one thread, so the run waits for it. */
export class JointWriter {
  constructor(private readonly part: Part) {}

  add(order: Order): Promise<void> {
    return 'frame' in order ? this.writeFrame(order.path, order.frame) : this.save(order.path, order.checkpoint);
  }

  async finish(): Promise<void> {}

  async close(): Promise<void> {}

  private save(file: string, checkpoint: Checkpoint): Promise<void> {
    const { ranks, rows } = this.part;
    const pieces = ranks.collect(piecesOf(checkpoint.arrays, rows));
    const parts =
      ranks.rank === 0
        ? encodeCheckpoint(checkpoint, pieces[0], pieces.slice(1).flat())
        : [...checkpoint.arrays.values()].map(({ data }) => bytesOf(data));
    return writeJointly(ranks, file, parts);
  }

  private async writeFrame(folder: string, frame: Frame): Promise<void> {
    const { ranks, rows } = this.part;
    const { grid, fields, formats, solid, title, exact } = frame;
    const writeNpy = (name: string, data: FloatArray): Promise<void> => {
      const header = ranks.rank === 0 ? [npyHeader(data.BYTES_PER_ELEMENT, grid.cells.toReversed())] : [];
      return writeJointly(ranks, join(folder, `${name}.npy`), [...header, bytesOf(data)]);
    };
    if (formats.includes('npy')) {
      const arrays = { ...fields, ...(!isUniform(grid) && centresOf(grid, rows)) };
      for (const [name, data] of Object.entries(arrays)) await writeNpy(name, data);
    }
    for (const [name, data] of formats.includes('png') ? Object.entries(fields) : []) {
      const png = drawJointly(this.part, grid, withoutBodies(name, data, solid), name, title, exact?.[name]);
      if (png) await writeWhole(join(folder, `${name}.png`), png);
    }
    if (formats.includes('vtk')) await this.writeVtk(folder, frame);
    if (formats.includes('csv')) {
      const [names, ...lines] = encodeCsv({ ...centresOf(grid, rows), ...fields });
      await writeJointly(ranks, join(folder, 'fields.csv'), ranks.rank === 0 ? [names, ...lines] : lines);
    }
  }

  private async writeVtk(folder: string, { grid, fields, time }: Frame): Promise<void> {
    const { ranks, rows } = this.part;
    const mesh = meshOf(grid);
    const file = vtkName(grid).replace('.', `-${String(ranks.rank).padStart(4, '0')}.`);
    await writeWhole(join(folder, file), encodeVtk(mesh, fields, time, rows));
    // Last, so that no index names a piece that is missing.
    const pieces = ranks.gather({ file, rows });
    await writeOnce(ranks, join(folder, vtkName(grid, true)), encodeVtkIndex(mesh, fields, time, pieces));
  }
}
