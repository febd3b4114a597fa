/** A program for mpirun: writes the frames of a file, each from the rows of all ranks, into folders 0, 1, ... */
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { JointWriter } from '../../../dist/host/run/joint-writer.js';
import { OutputFolder } from '../../../dist/host/run/output-folder.js';
import { onRanks } from '../../../dist/host/run/ranks.js';
import { partOf } from '../../../dist/host/mpi/part.js';
import { placesOf } from '../../../dist/src/mesh/grid/positions.js';

process.exitCode = await onRanks({ mpi: true }, async (ranks) => {
  for (const [place, frame] of deserialize(readFileSync(process.argv[2])).entries()) {
    const part = partOf(ranks, frame.grid);
    const { first, length } = placesOf(frame.grid, part.rows);
    const own = (values) => values?.slice(first, first + length);
    const fields = { q: own(frame.fields.q) };
    const order = { subfolder: String(place), frame: { ...frame, fields, solid: own(frame.solid) } };
    await OutputFolder.with('.', { command: 'run', ranks }, (folder) => new JointWriter(folder, part).add(order));
  }
  return 0;
});
