import * as z from 'zod/mini';
import { read } from '../../src/base/schema.js';
import type { Checkpoint } from '../../src/io/checkpoint/checkpoint.js';

const frame = z.object({
  time: z.number(),
  /** The name of its VTK file, if it has one. */
  vtk: z.optional(z.string()),
  /** Its row of history.csv. */
  row: z.optional(z.record(z.string(), z.number())),
});

const rows = z.array(z.record(z.string(), z.number()));

/** Where a balance starts: the total, and the sums that the state then held in these planes. */
const opening = z.object({
  name: z.string(),
  planes: z.string(),
  time: z.number(),
  total: z.number(),
  terms: z.record(z.string(), z.number()),
});

/** A checkpoint that the library saved has none of these. */
const schema = z.object({
  name: z._default(z.string(), 'checkpoint'),
  backend: z._default(z.string(), 'auto'),
  precision: z.optional(z.string()),
  checkpointEvery: z._default(z.number().check(z.positive()), 300),
  frames: z._default(z.array(frame), []),
  /** The rows of forces.csv and probes.csv. */
  measured: z._default(z.object({ forces: rows, probes: rows }), () => ({ forces: [], probes: [] })),
  /** In a steady run, pairs of a step and its residual. */
  residuals: z._default(z.array(z.tuple([z.number(), z.number()])), []),
  openings: z._default(z.array(opening), []),
  /** Seconds spent stepping, in all attempts. */
  stepping: z._default(z.number(), 0),
  warnings: z._default(z.array(z.string()), []),
  /** Those of the last attempt. Unlike warnings, a longer run or a changed case may settle them. */
  doubts: z._default(z.array(z.string()), []),
  /** In a run that a sweep started, a digest of all that its results depend on. */
  sweep: z.optional(z.string()),
});

/** What the command keeps in a checkpoint's notes, to go on as it left off. */
export type RunNotes = z.output<typeof schema>;

export function readNotes(notes: Checkpoint['notes']): RunNotes {
  return read(schema, notes, ['notes']);
}
