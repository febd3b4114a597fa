import * as z from 'zod';
import { read } from '../../src/case/schema.js';
import type { Checkpoint } from '../../src/checkpoint/checkpoint.js';

const frame = z.object({
  time: z.number(),
  /** The name of its VTK file, if it has one. */
  vtk: z.string().optional(),
  /** Its row of history.csv. */
  row: z.record(z.string(), z.number()).optional(),
});

const rows = z.array(z.record(z.string(), z.number()));

/** A checkpoint that the library saved has none of these. */
const schema = z.object({
  name: z.string().default('checkpoint'),
  backend: z.string().default('auto'),
  precision: z.string().optional(),
  checkpointEvery: z.number().positive().default(300),
  frames: z.array(frame).default([]),
  /** The rows of forces.csv and probes.csv. */
  measured: z.object({ forces: rows, probes: rows }).default(() => ({ forces: [], probes: [] })),
  /** In a steady run, pairs of a step and its residual. */
  residuals: z.array(z.tuple([z.number(), z.number()])).default([]),
  /** Seconds spent stepping, in all sittings. */
  stepping: z.number().default(0),
  warnings: z.array(z.string()).default([]),
  /** In a run that a sweep started, a digest of all that its results depend on. */
  sweep: z.string().optional(),
});

/** What the command keeps in a checkpoint's notes, to go on as it left off. */
export type RunNotes = z.output<typeof schema>;

export function readNotes(notes: Checkpoint['notes']): RunNotes {
  return read(schema, notes, ['notes']);
}
