import * as z from 'zod/mini';
import { CaseError, quote, suggest } from '../../base/errors.js';
import { listOf } from '../../base/schema.js';
import { number } from '../../ir/expression/numbers.js';
import { statisticName, type Statistic } from '../../numerics/step/problem.js';

const MOST_STATISTICS = 32;

const fields = z.optional(listOf(z.string()));
/** The keys of `measure` that ask for them. */
export const statisticKeys = {
  max: fields,
  min: fields,
  mean: fields,
  arrival: z.optional(z.record(z.string(), number(z.number().check(z.gte(-1e30), z.lte(1e30))))),
};

type Given = z.output<z.ZodMiniObject<typeof statisticKeys>>;

export function readStatistics(given: Given, fieldNames: readonly string[]): Statistic[] {
  const statistics: Statistic[] = [
    ...(['max', 'min', 'mean'] as const).flatMap((kind) => [...new Set(given[kind])].map((field) => ({ kind, field }))),
    ...Object.entries(given.arrival ?? {}).map(([field, threshold]) => ({
      kind: 'arrival' as const,
      field,
      threshold,
    })),
  ];
  if (statistics.length > MOST_STATISTICS) {
    throw new CaseError(['measure'], `${statistics.length} fields over the run. Keep at most ${MOST_STATISTICS}.`);
  }
  for (const statistic of statistics) {
    const [{ kind, field }, name] = [statistic, statisticName(statistic)];
    const path = ['measure', kind];
    if (!fieldNames.includes(field))
      throw new CaseError(path, `unknown field ${quote(field)}. ${suggest(field, fieldNames)}`);
    if (fieldNames.includes(name))
      throw new CaseError(path, `the equation has a field ${quote(name)}. Rename that one.`);
  }
  return statistics;
}
