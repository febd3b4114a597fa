/**
 * Version 0.1.0 kept no record of its files. They are found from the summary or the checkpoint in their folder, so the
 * names here are those of that version, whatever is written today.
 */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import * as z from 'zod/mini';
import { isMapping } from '../../../src/base/schema.js';
import { fieldNames } from '../../../src/compile/output-fields.js';
import { createFormulaReader } from '../../../src/mesh/formulas/formula.js';
import { AXIS_NAMES } from '../../../src/mesh/grid/grid.js';
import { readEquation } from '../../../src/physics/equations/index.js';
import { primitiveNames } from '../../../src/physics/model/fields.js';
import { readCheckpoint } from '../../node/files.js';
import { fingerprintOf, openingOf, parseJson } from './contents.js';
import type { Written } from './record.js';
import { CHECKPOINT_FILE, SUMMARY_FILE, isSelfDescribed } from './self-describing.js';

/** How each kind of file started. Other programs' pictures have more chunks before their data. */
const OPENINGS: Readonly<Record<string, RegExp>> = {
  npy: /^.NUMPY[^]{4}\{'descr': '<f[48]', 'fortran_order': False/,
  png: /^.PNG[^]{8}IHDR[^]{0,21}(IDAT|PLTE)/,
  csv: /^(step,(time,|residual\n)|(body,)?x,\w|.*,status,(.*,)?folder,error\n)/,
  json: /^\{\n {2}"/,
};
const VTK_OPENING = /^<\?xml version="1.0"\?>\n<VTKFile /;

const word = z.string().check(z.regex(/^\w+$/));
const words = z.pipe(
  z.transform((value) => [value].flat()),
  z.array(word),
);
const mapping = z.record(z.string(), z.unknown());
const caseSchema = z.object({
  define: z.optional(mapping),
  equation: z.unknown(),
  grid: mapping,
  bodies: z.optional(z.unknown()),
  time: mapping,
  measure: z.optional(z.object({ probes: z.optional(z.record(word, z.unknown())) })),
  output: z.optional(z.looseObject({ formats: z.optional(words), fields: z.optional(words) })),
});

type PlainCase = z.output<typeof caseSchema>;

/** The names of a case's fields do not depend on its files, which may be gone. */
function withoutFiles(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutFiles);
  if (!isMapping(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [
    key,
    isMapping(item) && typeof item.file === 'string' ? 'x' : withoutFiles(item),
  ]);
  return Object.fromEntries(entries);
}

async function filesOfFrame(
  folder: string,
  { grid }: PlainCase,
  fields: readonly string[],
  formats: readonly string[],
): Promise<string[]> {
  const axes = AXIS_NAMES.slice(0, [grid.cells].flat().length);
  const isUneven = grid.stretch ?? grid.edges ?? grid.map ?? grid.moving;
  const arrays = [...fields, ...(isUneven ? axes : []), ...(grid.moving ? axes.map((axis) => `${axis}_nodes`) : [])];
  const names = [
    ...(formats.includes('npy') ? arrays.map((name) => `${name}.npy`) : []),
    ...(formats.includes('png') ? fields.map((name) => `${name}.png`) : []),
    ...(formats.includes('csv') ? ['fields.csv'] : []),
  ];
  for (const kind of formats.includes('vtk') ? ['vti', 'vtr', 'vts'] : []) {
    const index = await readFile(join(folder, `fields.p${kind}`), 'utf8').catch(() => '');
    names.push(`fields.${kind}`, `fields.p${kind}`, ...(index.match(/fields-\d+\.vt[irs]/g) ?? []));
  }
  return names;
}

/** `isComplete` is false for a run that was killed, and so may have frames that its checkpoint does not list. */
async function filesOfRun(folder: string, given: PlainCase, frames: number, isComplete: boolean): Promise<string[]> {
  const { grid, bodies, time, output, measure } = given;
  const dimensions = [grid.cells].flat().length;
  const parts = withoutFiles({ define: given.define ?? {}, equation: given.equation }) as {
    define: Record<string, string>;
    equation: unknown;
  };
  const equation = readEquation(parts.equation, { dimensions, formula: createFormulaReader(dimensions, parts.define) });
  const [primitives, formats] = [primitiveNames(equation), output?.formats ?? ['npy', 'png']];
  const probes = Object.entries(measure?.probes ?? {});
  const hasForces = bodies !== undefined && equation.pressureVariable !== undefined;
  const finalFields = [...primitives, ...(bodies ? ['solid'] : []), ...(output?.fields ?? [])];
  const final = [
    ...(await filesOfFrame(join(folder, 'final'), given, finalFields, ['npy', ...formats])),
    ...probes.flatMap(([name, probe]) => (isMapping(probe) ? [`line-${name}.csv`] : [])),
    ...(hasForces ? ['surface.csv'] : []),
  ];
  const names = [
    ...final.map((name) => `final/${name}`),
    ...(hasForces ? ['forces.csv'] : []),
    ...(probes.some(([, probe]) => !isMapping(probe)) ? ['probes.csv'] : []),
    ...(time.steady === undefined ? [] : ['residual.csv', 'residual.png']),
  ];
  const mayHaveMore = !isComplete && (output?.every ?? output?.times) !== undefined;
  for (let frame = 0; ; frame++) {
    const subfolder = `frames/${String(frame).padStart(4, '0')}`;
    const path = join(folder, subfolder);
    if (frame >= frames && !(mayHaveMore && existsSync(path))) break;
    let files = await filesOfFrame(path, given, output?.fields ?? primitives, formats);
    const isThere = (name: string): boolean => existsSync(join(path, name));
    const isVtk = (name: string): boolean => /vt[irs]$/.test(name);
    // A frame that lacks what the case asks for is from before a resume that changed the output.
    if (frame < frames && !(files.every((name) => isVtk(name) || isThere(name)) && files.some(isThere))) {
      const fields = fieldNames(equation, dimensions, bodies !== undefined);
      files = await filesOfFrame(path, given, fields, ['npy', 'png', 'vtk', 'csv']);
    }
    for (const name of files) names.push(`${subfolder}/${name}`);
    if (files.includes('fields.csv')) names.push('history.csv');
    if (files.some(isVtk)) names.push('frames.pvd');
  }
  return names;
}

async function readJson<Value>(file: string, schema: z.ZodMiniType<Value>): Promise<Value | undefined> {
  if (!(await openingOf(file))?.startsWith('{')) return undefined;
  return schema.safeParse(parseJson(await readFile(file, 'utf8'))).data;
}

const list = z.array(z.unknown());

async function listedByRun(folder: string): Promise<string[]> {
  const summary = await readJson(join(folder, SUMMARY_FILE), z.object({ case: caseSchema, frames: list }));
  if (summary) return filesOfRun(folder, summary.case, summary.frames.length, true);
  if (!(await isSelfDescribed(folder, CHECKPOINT_FILE))) return [];
  const saved = await readCheckpoint(join(folder, CHECKPOINT_FILE), () => ({ first: 0, count: 0 }));
  return filesOfRun(folder, caseSchema.parse(saved.case), list.parse(saved.notes.frames).length, false);
}

async function listedByJson<Value>(
  folder: string,
  name: string,
  schema: z.ZodMiniType<Value>,
  others: (value: Value) => string[],
): Promise<string[]> {
  const value = await readJson(join(folder, name), schema);
  return value ? [name, ...others(value)] : [];
}

const sweepSchema = z.object({
  cases: z.array(z.object({ values: mapping, folder: z.string(), status: z.string(), results: z.optional(mapping) })),
});
const convergeSchema = z.object({
  scheme: z.string(),
  reference: z.string(),
  levels: z.array(z.object({ cells: list, errors: z.optional(z.record(word, z.unknown())) })),
});
const compareSchema = z.object({ backend: z.string(), schemes: z.array(z.object({ runs: list })) });
const analysisSchema = z.object({ declared: mapping, stability: mapping, waves: list, region: z.optional(mapping) });

const LISTS: Readonly<Record<string, (folder: string) => Promise<string[]>>> = {
  run: listedByRun,
  sweep: (folder) =>
    listedByJson(folder, 'sweep.json', sweepSchema, ({ cases }) => [
      'sweep.csv',
      ...(cases.some(({ results }) => results) ? ['sweep.png'] : []),
    ]),
  converge: (folder) =>
    listedByJson(folder, 'converge.json', convergeSchema, ({ levels }) =>
      levels.flatMap(({ errors }) => Object.keys(errors ?? {}).map((field) => `converge-${field}.png`)),
    ),
  compare: (folder) =>
    listedByJson(folder, 'compare.json', compareSchema, () => ['compare-seconds.png', 'compare-updates.png']),
  analyze: (folder) =>
    listedByJson(folder, 'analysis.json', analysisSchema, ({ region }) => [
      'amplitude.png',
      'phase.png',
      ...(region ? ['region.png'] : []),
    ]),
};

/** The files in a folder with no record that a command's own account implies, and that start as it wrote them. */
export async function listedBySummaries(folder: string): Promise<Written[]> {
  const found: Written[] = [];
  for (const [command, listOf] of Object.entries(LISTS)) {
    // A damaged account lists nothing, and its files then count as the user's.
    for (const file of new Set(await listOf(folder).catch(() => []))) {
      const opening = OPENINGS[extname(file).slice(1)] ?? VTK_OPENING;
      if (!opening.test((await openingOf(join(folder, file))) ?? '')) continue;
      found.push({ file, command, fingerprint: (await fingerprintOf(join(folder, file))) ?? '' });
    }
  }
  return found;
}
