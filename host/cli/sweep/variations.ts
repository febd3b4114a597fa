import { CaseError, quote } from '../../../src/base/errors.js';
import { product } from '../../../src/base/lists.js';
import { refuseSplitNumbers } from '../../../src/case/case-text.js';
import { parseAssignment, type Override } from '../../../src/case/overrides.js';

/** One value of one varied key. */
export interface Choice extends Override {
  /** Both as the user wrote them. */
  readonly key: string;
  readonly text: string;
}

const MOST_CASES = 10_000;
const EXAMPLE = 'Write, for example, freestream.mach=2,2.5,3.';

/** Splits at the commas that are in no brackets or quotes. */
function splitValues(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of list.matchAll(/"[^"]*"|'[^']*'|[^]/g)) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim().replace(/\s+/g, ' '));
}

function readVariation(flag: string): Choice[] {
  const [, key, list] = /^([^=]*?)\s*=(.*)$/s.exec(flag.trim()) ?? [];
  if (!key) throw new CaseError([], `--vary ${quote(flag)} is not key=values. ${EXAMPLE}`);
  const texts = splitValues(list);
  if (texts.includes('')) throw new CaseError([], `--vary ${key}: a value is empty. ${EXAMPLE}`);
  refuseSplitNumbers(`--vary ${key}`, list.replace(/"[^"]*"|'[^']*'|\([^()]*\)/g, ''));
  return texts.map((text) => ({ ...parseAssignment('--vary', `${key}=${text}`), key, text }));
}

/** Every combination of the values, with those of the first flag changing fastest. */
export function readCombinations(flags: readonly string[]): Choice[][] {
  if (flags.length === 0) throw new CaseError([], `--vary is missing. ${EXAMPLE}`);
  const variations = flags.map(readVariation);
  const paths = variations.map(([{ path }]) => path.join('.'));
  const repeated = paths.find((path, place) => paths.indexOf(path) < place);
  if (repeated) throw new CaseError([], `--vary ${repeated} is given twice. Put all its values in one list.`);
  const count = product(variations.map(({ length }) => length));
  if (count > MOST_CASES) {
    throw new CaseError([], `--vary makes ${count} cases. Make at most ${MOST_CASES}, or split the sweep.`);
  }
  return variations.reduce<Choice[][]>(
    (earlier, choices) => choices.flatMap((choice) => earlier.map((others) => [...others, choice])),
    [[]],
  );
}

export function describeChoices(choices: readonly Choice[]): string {
  return choices.map(({ key, text }) => `${key}=${text}`).join(', ');
}
