import { CaseError, formatPath, quote, type Path } from '../base/errors.js';
import { isMapping } from '../base/schema.js';
import { parseCaseText } from './case-text.js';

export interface Override {
  readonly path: Path;
  readonly value: unknown;
}

/** Keys of which a case takes only one, so that setting one removes the other. */
const RIVALS: Readonly<Record<string, string>> = {
  'time.end': 'steps',
  'time.steps': 'end',
  'time.cfl': 'dt',
  'time.dt': 'cfl',
  'output.every': 'times',
  'output.times': 'every',
};

function readValue(text: string): unknown {
  if (/^[[{"']/.test(text)) return parseCaseText(text).value;
  // Shells take square brackets for patterns, so a list of plain words may go without them.
  if (/^[\w.+-]+(\s*,\s*[\w.+-]+)+$/.test(text)) return parseCaseText(`[${text}]`).value;
  // Unquoted, an expression could read as a YAML mapping, list or tag.
  return /[:!&*|>#]|^-\s/.test(text) ? text : parseCaseText(text).value;
}

/** Reads `key.path=value`, where the value is YAML or a bare expression. */
export function parseOverride(text: string): Override {
  return parseAssignment('--set', text);
}

/** The same, from another flag. */
export function parseAssignment(flag: string, text: string): Override {
  const [, key, value] = /^([\w.[\]-]+)\s*=\s*(.*)$/s.exec(text.trim()) ?? [];
  const path = key?.split(/[.[\]]+/).filter(Boolean) ?? [];
  if (path.length === 0)
    throw new CaseError([], `${flag} ${quote(text)} is not key=value. Write, for example, time.end=1.`);
  try {
    return { path: path.map((part) => (/^\d+$/.test(part) ? Number(part) : part)), value: readValue(value) };
  } catch (error) {
    throw new CaseError([], `${flag} ${key}: ${(error as Error).message}`);
  }
}

/** A copy of a case with one value replaced, or removed if the new value is null. */
export function applyOverride(target: unknown, { path, value }: Override, depth = 0): unknown {
  if (depth === path.length) return value;
  const key = path[depth];
  const inner = (old: unknown): unknown => applyOverride(old, { path, value }, depth + 1);
  if (typeof key === 'number') {
    const list = Array.isArray(target) ? target : target === undefined ? [] : [target];
    if (key > list.length) {
      throw new CaseError(path.slice(0, depth + 1), `the list has ${list.length} entries. Count them from 0.`);
    }
    return [...list.slice(0, key), inner(list[key]), ...list.slice(key + 1)].filter((item) => item !== null);
  }
  if (Array.isArray(target)) {
    throw new CaseError(
      path.slice(0, depth),
      `this is a list. Name an entry, as in ${formatPath(path.slice(0, depth))}.0.${key}.`,
    );
  }
  if (typeof target === 'number') {
    throw new CaseError(path.slice(0, depth), `this is a number, and has no key ${quote(key)}. Set it as a whole.`);
  }
  // A bare name becomes a mapping when it gets an option.
  const named = typeof target === 'string' ? { [path[0] === 'boundaries' ? 'type' : 'name']: target } : {};
  const isAxisOfAll = depth === 1 && path[0] === 'boundaries' && typeof target === 'string';
  if (isAxisOfAll) throw new CaseError(['boundaries'], 'one kind is given for all sides. Set all of "boundaries".');
  const entries = new Map(Object.entries(isMapping(target) ? target : named));
  const replacement = inner(entries.get(key));
  if (replacement === null) entries.delete(key);
  else entries.set(key, replacement).delete(RIVALS[formatPath(path.slice(0, depth + 1))]);
  return Object.fromEntries(entries);
}
