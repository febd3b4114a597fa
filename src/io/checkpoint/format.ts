import * as z from 'zod/mini';
import { CaseError, formatPath, quote, type Path } from '../../base/errors.js';
import { product, remember } from '../../base/lists.js';
import { formats, type FloatArray } from '../../base/precision.js';
import { copyBox } from '../../ir/fields/boxes.js';
import { endOf, type Rows } from '../../ir/plan/rows.js';
import type { NamedArray } from '../../ir/runtime/engine.js';
import { bytesOf, startsWith, utf8, viewOf, type ByteSource } from '../formats/bytes.js';
import { crc32 } from '../formats/crc32.js';
import type { Checkpoint } from './checkpoint.js';

const MAGIC = 'BOWSHOCK';
const VERSION = 1;
/** The magic, the version, and the header's length and checksum. */
const PREAMBLE_BYTES = 20;
const LONGEST_HEADER = 2 ** 26;
/** A piece that is not wanted as it is passes through memory in runs of about this many bytes. */
const RUN_BYTES = 2 ** 24;

const count = z.int().check(z.gte(0));
const block = { name: z.string(), offset: count, bytes: count, crc32: count };
const extents = z.array(count.check(z.gte(1))).check(z.minLength(1), z.maxLength(8));

/** Keys that it does not know are passed over. A file that cannot do without one lists it in `needs`. */
const headerSchema = z.object({
  case: z.record(z.string(), z.unknown()),
  moment: z.object({
    steps: count,
    phase: count,
    clock: z.array(z.number()).check(z.minLength(1), z.maxLength(16)),
    ghostTime: z.number(),
    rate: z.number().check(z.gte(0)),
    lastStep: z.optional(z.number().check(z.gte(0))),
    correctedCells: count,
    retriedSteps: count,
  }),
  files: z.array(z.object(block)),
  arrays: z.array(
    z.object({ ...block, type: z.enum(['f32', 'f64']), shape: extents, start: z.array(count), size: extents }),
  ),
  notes: z.record(z.string(), z.unknown()),
});

type Header = z.output<typeof headerSchema>;
type Piece = Header['arrays'][number];
type Block = Header['files'][number];

/** Before its place in the file is known. */
type Unplaced<Entry> = Omit<Entry, 'offset'>;

/** Which of an array's rows to read, given how many it has. */
export type RowChoice = (count: number) => Rows;

function blockOf(name: string, bytes: Uint8Array): Unplaced<Block> {
  return { name, bytes: bytes.length, crc32: crc32(bytes) };
}

/** What the header says of arrays that hold these rows, or all. */
export function piecesOf(arrays: Checkpoint['arrays'], rows?: Rows): Unplaced<Piece>[] {
  return [...arrays].map(([name, { data, shape }]) => ({
    ...blockOf(name, bytesOf(data)),
    type: data instanceof Float32Array ? 'f32' : 'f64',
    shape: [...shape],
    start: shape.map(() => 0).with(0, rows?.first ?? 0),
    size: shape.with(0, rows?.count ?? shape[0]),
  }));
}

/** The parts of the file, in order. They share the arrays' memory. Others must append the bytes of the `later` pieces. */
export function encodeCheckpoint(
  { files, arrays, ...plain }: Checkpoint,
  own = piecesOf(arrays),
  later: readonly Unplaced<Piece>[] = [],
): Uint8Array[] {
  const blocks = [...[...arrays.values()].map(({ data }) => bytesOf(data)), ...files.values()];
  let end = 0;
  const place = (entry: Unplaced<Block>): Block => ({ ...entry, offset: (end += entry.bytes) - entry.bytes });
  const pieces = own.map(place);
  const placedFiles = [...files].map(([name, bytes]) => place(blockOf(name, bytes)));
  const header = utf8(
    JSON.stringify({ needs: [], ...plain, arrays: [...pieces, ...later.map(place)], files: placedFiles }),
  );
  return [utf8(MAGIC), bytesOf(Uint32Array.of(VERSION, header.length, crc32(header))), header, ...blocks];
}

function damaged(cause: string): CaseError {
  return new CaseError([], `the checkpoint is damaged: ${cause}. Use another copy, or start the run again.`);
}

function tooNew(cause: string): CaseError {
  return new CaseError([], `the checkpoint ${cause}, which this version cannot read. Update Bowshock.`);
}

/** Hands a block over in runs of this length. Only if it returns were they sound. */
async function readRuns(
  source: ByteSource,
  base: number,
  block: Block,
  length: number,
  take: (bytes: Uint8Array, start: number) => void,
): Promise<void> {
  const end = base + block.offset + block.bytes;
  if (end > source.size) throw damaged(`it is cut short at byte ${source.size}, in ${quote(block.name)}`);
  let checksum = 0;
  for (let start = 0; start < block.bytes; start += length) {
    const bytes = await source.read(base + block.offset + start, Math.min(length, block.bytes - start));
    checksum = crc32(bytes, checksum);
    take(bytes, start);
  }
  if (checksum !== block.crc32) throw damaged(`the checksum of ${quote(block.name)} is wrong`);
}

async function readBlock(source: ByteSource, base: number, block: Block): Promise<Uint8Array> {
  let whole: Uint8Array = new Uint8Array();
  await readRuns(source, base, block, block.bytes, (bytes) => (whole = bytes));
  return whole;
}

function parseHeader(bytes: Uint8Array): Header {
  let value: { needs?: unknown } | null;
  try {
    value = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw damaged('its header is not JSON');
  }
  if (Array.isArray(value?.needs) && value.needs.length > 0) throw tooNew(`needs ${quote(value.needs[0])}`);
  const { data, error } = headerSchema.safeParse(value, { jitless: true });
  if (error) throw damaged(`its header has no valid ${quote(formatPath(error.issues[0].path as Path))}`);
  return data;
}

function overlap(a: Piece, b: Piece): boolean {
  return a.start.every((start, axis) => start < b.start[axis] + b.size[axis] && b.start[axis] < start + a.size[axis]);
}

/** Pieces that lie inside the array, do not overlap and are as large as it in all, fill it. */
function checkPieces(pieces: readonly Piece[]): void {
  const [{ name, type, shape }] = pieces;
  const fits = (piece: Piece, place: number): boolean =>
    piece.type === type &&
    String(piece.shape) === String(shape) &&
    [piece.start, piece.size].every(({ length }) => length === shape.length) &&
    shape.every((extent, axis) => piece.start[axis] + piece.size[axis] <= extent) &&
    piece.bytes === product(piece.size) * formats[type].Array.BYTES_PER_ELEMENT &&
    !pieces.slice(0, place).some((other) => overlap(piece, other));
  const values = pieces.reduce((total, { size }) => total + product(size), 0);
  if (!pieces.every(fits) || values !== product(shape)) throw damaged(`the pieces of ${quote(name)} do not fill it`);
}

async function readArray(
  source: ByteSource,
  base: number,
  pieces: readonly Piece[],
  keep: RowChoice,
): Promise<NamedArray> {
  checkPieces(pieces);
  const [{ type, shape }] = pieces;
  const valuesOf = ({ buffer }: Uint8Array): FloatArray => new formats[type].Array(buffer as ArrayBuffer);
  const rows = keep(shape[0]);
  const kept = shape.with(0, rows.count);
  const same = pieces.find(({ start, size }) => start[0] === rows.first && String(size) === String(kept));
  if (same) return { data: valuesOf(await readBlock(source, base, same)), shape };

  const data = new formats[type].Array(product(kept));
  for (const piece of pieces) {
    const { start, size } = piece;
    if (start[0] >= endOf(rows) || start[0] + size[0] <= rows.first) continue;
    const rowBytes = piece.bytes / size[0];
    await readRuns(source, base, piece, rowBytes * Math.ceil(RUN_BYTES / rowBytes), (bytes, done) => {
      const run = { first: start[0] + done / rowBytes, count: bytes.length / rowBytes };
      const first = Math.max(run.first, rows.first);
      const count = Math.min(endOf(run), endOf(rows)) - first;
      if (count <= 0) return;
      const corner = shape.map(() => 0).with(0, first - run.first);
      const from = { data: valuesOf(bytes), shape: size.with(0, run.count), start: corner };
      copyBox(from, { data, shape: kept, start: start.with(0, first - rows.first) }, size.with(0, count));
    });
  }
  return { data, shape };
}

export async function decodeCheckpoint(
  source: ByteSource,
  keep: RowChoice = (count) => ({ first: 0, count }),
): Promise<Checkpoint> {
  const preamble = await source.read(0, Math.min(source.size, PREAMBLE_BYTES));
  if (!startsWith(preamble, MAGIC.slice(0, preamble.length))) {
    throw new CaseError([], 'this is not a Bowshock checkpoint. Give the file or the bytes that a run saved.');
  }
  if (preamble.length < PREAMBLE_BYTES) throw damaged(`it is cut short at byte ${source.size}`);
  const [version, bytes, checksum] = [8, 12, 16].map((place) => viewOf(preamble).getUint32(place, true));
  if (version !== VERSION) throw tooNew(`has format version ${version}`);
  if (bytes > LONGEST_HEADER) throw damaged('its header is too long');
  const header = parseHeader(
    await readBlock(source, PREAMBLE_BYTES, { name: 'header', offset: 0, bytes, crc32: checksum }),
  );

  const base = PREAMBLE_BYTES + bytes;
  const size = [...header.arrays, ...header.files].reduce((total, each) => total + each.bytes, base);
  if (size > source.size) throw damaged(`it is cut short at ${source.size} of ${size} bytes`);
  const byName = new Map<string, Piece[]>();
  for (const piece of header.arrays) remember(byName, piece.name, () => []).push(piece);
  const [arrays, files] = [new Map<string, NamedArray>(), new Map<string, Uint8Array>()];
  for (const [name, pieces] of byName) arrays.set(name, await readArray(source, base, pieces, keep));
  for (const file of header.files) files.set(file.name, await readBlock(source, base, file));
  return { ...header, arrays, files };
}
