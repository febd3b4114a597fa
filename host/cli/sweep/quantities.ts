import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { CheckedCase } from '../../../src/case/problem.js';
import { decodeNpy } from '../../../src/io/formats/read-npy.js';
import { gaugedNames, primitiveNames } from '../../../src/physics/model/fields.js';
import { NORM_NAMES, type ErrorNorms } from '../../../src/post/exact/error-norms.js';
import type { Measured } from '../../run/measurements.js';

/** What a sweep reads of a run's summary.json. */
export interface Summary extends Measured {
  readonly status: 'ok' | 'interrupted' | 'failed';
  readonly steps: number;
  readonly time: number;
  readonly steady?: { readonly converged: boolean; readonly residual: number };
  readonly errors?: Readonly<Record<string, ErrorNorms>>;
  readonly seconds: { readonly stepping: number };
  readonly warnings: readonly string[];
  readonly error?: { readonly message: string };
}

/** The least and the greatest value of each primitive field in the fluid. */
type Ranges = Readonly<Record<string, readonly [number, number]>>;
type Quantity = readonly [name: string, read: (summary: Summary, ranges: Ranges) => number | undefined];

/** Those of most interest first. */
function listQuantities({ equation, bodies, freestream, exact, measure, time }: CheckedCase): Quantity[] {
  const fields = primitiveNames(equation);
  const pressure = bodies && equation.pressureVariable;
  const coefficients: Quantity[] = [
    ['cd', ({ forces }) => forces?.dragCoefficient],
    ['cl', ({ forces }) => forces?.liftCoefficient],
    ['standoff', ({ stagnation }) => stagnation?.standoff],
  ];
  const loads: Quantity[] = [
    [`stagnation_${pressure}`, ({ stagnation }) => stagnation?.values[pressure as string]],
    ['drag', ({ forces }) => forces?.drag],
    ['lift', ({ forces }) => forces?.lift],
  ];
  return [
    ...(pressure ? [...(freestream ? coefficients : []), ...loads] : []),
    ...NORM_NAMES.flatMap((norm) =>
      (exact?.fields ?? []).map((field): Quantity => [`error_${norm}_${field}`, ({ errors }) => errors?.[field][norm]]),
    ),
    ...[...measure.points.keys()].flatMap((probe) =>
      gaugedNames(equation).map((field): Quantity => [
        `probe_${probe}_${field}`,
        ({ probes }) => probes?.[probe][field],
      ]),
    ),
    ...fields.flatMap((field): Quantity[] => [
      [`${field}_max`, (_, ranges) => ranges[field][1]],
      [`${field}_min`, (_, ranges) => ranges[field][0]],
    ]),
    ...(time.steady ? [['residual', ({ steady }) => steady?.residual] satisfies Quantity] : []),
    ['steps', ({ steps }) => steps],
    ['time', (summary) => summary.time],
    ['seconds', ({ seconds }) => seconds.stepping],
  ];
}

export function quantitiesOf(problem: CheckedCase): string[] {
  return listQuantities(problem).map(([name]) => name);
}

/** A field of a run's last state, with NaN inside its bodies. */
export async function readFinalField(folder: string, field: string, hasBodies: boolean): Promise<Float64Array> {
  const read = async (name: string): Promise<Float64Array> =>
    decodeNpy(await readFile(join(folder, 'final', `${name}.npy`))).data;
  const [values, solid] = [await read(field), hasBodies ? await read('solid') : undefined];
  return solid ? values.map((value, cell) => (solid[cell] ? NaN : value)) : values;
}

/** The results of a finished run, by name. */
export async function measureRun(
  problem: CheckedCase,
  folder: string,
  summary: Summary,
): Promise<Record<string, number>> {
  const ranges: Record<string, [number, number]> = {};
  for (const field of primitiveNames(problem.equation)) {
    const values = await readFinalField(folder, field, problem.bodies !== undefined);
    ranges[field] = [
      values.reduce((least, value) => (value < least ? value : least), Infinity),
      values.reduce((most, value) => (value > most ? value : most), -Infinity),
    ];
  }
  const entries = listQuantities(problem).map(([name, read]) => [name, read(summary, ranges)] as const);
  return Object.fromEntries(entries.filter(([, value]) => Number.isFinite(value))) as Record<string, number>;
}
