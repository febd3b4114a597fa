import * as z from 'zod/mini';
import { CaseError, quote, suggest } from '../base/errors.js';
import { range } from '../base/lists.js';
import { isMapping, keys, listOf, read } from '../base/schema.js';
import { nonNegative, number, positive } from '../ir/expression/numbers.js';
import { USUAL_CFL, type Timing } from '../numerics/step/problem.js';

export const MOST_FRAMES = 100_000;
/** Times must fit 32-bit floats. */
export const LATEST_TIME = 1e30;

/** `time.steady`, for which its tolerance alone may stand. */
const steadySchema = z.pipe(
  z.transform((value) => (isMapping(value) ? value : { tolerance: value })),
  keys({
    tolerance: number(z.number().check(z.gte(0), z.lt(1))),
    local: z._default(z.boolean(), false),
    multigrid: z._default(number(z.int().check(z.gte(0), z.lte(3))), 0),
  }),
);

export const timeSchema = keys({
  end: z.optional(number(z.number().check(z.gte(0), z.lte(LATEST_TIME)))),
  steps: z.optional(number(z.int().check(z.gte(0)))),
  cfl: z.optional(positive),
  dt: z.optional(number(z.number().check(z.gte(1e-30), z.lte(LATEST_TIME)))),
  steady: z.optional(steadySchema),
});

export const outputSchema = keys({
  every: z.optional(positive),
  times: z.optional(listOf(nonNegative)),
  formats: z._default(listOf(z.enum(['npy', 'png', 'vtk', 'csv', 'geotiff'])), ['npy', 'png']),
  fields: z.optional(listOf(z.string())),
});

export interface Output {
  readonly formats: readonly string[];
  readonly fields?: readonly string[];
  /** The time of a frame, or undefined after the last one. */
  frameTime(frame: number): number | undefined;
}

function refuseBoth(section: string, values: Record<string, unknown>, first: string, second: string): void {
  if (values[first] === undefined || values[second] === undefined) return;
  throw new CaseError([section, second], `"${first}" is given too. Keep one of the two.`);
}

export function readTiming(value: unknown): Timing {
  const time = read(timeSchema, value, ['time']);
  if (time.end === undefined && time.steps === undefined) {
    throw new CaseError(['time', 'end'], 'missing. Give "end", or a number of "steps".');
  }
  refuseBoth('time', time, 'end', 'steps');
  refuseBoth('time', time, 'cfl', 'dt');
  return { ...time, cfl: time.cfl ?? USUAL_CFL };
}

export function readOutput(value: unknown, { end = Infinity }: Timing, fieldNames: readonly string[]): Output {
  const output = read(outputSchema, value ?? {}, ['output']);
  const { every, times = [], formats, fields } = output;
  refuseBoth('output', output, 'every', 'times');
  fields?.forEach((name, place) => {
    if (fieldNames.includes(name)) return;
    throw new CaseError(['output', 'fields', place], `unknown field ${quote(name)}. ${suggest(name, fieldNames)}`);
  });
  if (times.length > MOST_FRAMES) {
    throw new CaseError(['output', 'times'], `this asks for more than ${MOST_FRAMES} frames. Give fewer.`);
  }
  if (every === undefined) {
    const late = range(times.length).find((place) => times[place] > Math.min(end, LATEST_TIME));
    if (late !== undefined) {
      throw new CaseError(['output', 'times', late], `${times[late]} is after the end. Remove it, or raise time.end.`);
    }
    const sorted = [...new Set(times)].sort((a, b) => a - b);
    return { formats, fields, frameTime: (frame) => sorted[frame] };
  }
  if (end / every > MOST_FRAMES && end < Infinity) {
    throw new CaseError(['output', 'every'], `this asks for more than ${MOST_FRAMES} frames. Make it larger.`);
  }
  const frameTime = (frame: number): number | undefined => {
    // 3 * 0.1 is to be 0.3, and the last frame is to be the end, whichever way the product rounds.
    const time = Number((frame * every).toPrecision(15));
    if (Math.abs(time - end) <= 1e-9 * Math.min(every, end)) return end;
    return time < Math.min(end, LATEST_TIME) ? time : undefined;
  };
  return { formats, fields, frameTime };
}
