import { LineCounter, isMap, isNode, isScalar, isSeq, parseDocument, visit, type Document, type ErrorCode } from 'yaml';
import { CaseError, quote, type Path } from '../base/errors.js';
import { isMapping } from '../base/schema.js';
import type { Decoded } from '../io/formats/code-pages.js';
import { decode } from '../io/formats/text.js';
import { mapLeaves } from '../mesh/formulas/case-file.js';

/** A case as it was read from YAML or JSON. */
export interface CaseText {
  readonly value: unknown;
  /** The line of a key, or of the nearest key above it that the text has. */
  lineOf(path: Path): number | undefined;
}

/** A whole case, from text or from the bytes of a file. */
export interface CaseFileText extends CaseText {
  readonly text: string;
  /** Doubts about how it was read. */
  readonly warnings: readonly string[];
}

/** Counted with the aliases inside aliased values, which can make a few lines stand for billions. */
const MOST_ALIASES = 1000;

function offsetOf(document: Document, path: Path): number | undefined {
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) && typeof key === 'number' ? node.items[key] : pair?.value;
    const marker = pair?.key ?? node;
    if (!isNode(marker)) break;
    offset = marker.range?.[0];
  }
  return offset;
}

const TAG_FAULT = 'YAML takes a "!" at the start of a value for a tag, and drops it. Put the expression in quotes.';

/** Cause and remedy, where the YAML library's own words would not help the author of a case. */
const SYNTAX_FAULTS: Partial<Record<ErrorCode, string>> = {
  BLOCK_AS_IMPLICIT_KEY: 'a value holds ": ". Put expressions in quotes, and each key on a line of its own.',
  RESOURCE_EXHAUSTION: 'this is nested too deeply. Use at most 32 levels.',
  DUPLICATE_KEY: 'this key is given twice. Keep one of the two.',
  MULTIPLE_DOCS: 'a second document starts here. Give one case to a file.',
  TAG_RESOLVE_FAILED: TAG_FAULT,
  TAB_AS_INDENT: 'a tab indents this line. Indent with spaces.',
};

/** The YAML library takes seconds to find a thousand levels too many. */
const DEEP_RUN = /(?:[[{] *){200}|(?:- +){200}/;

function describeFault(code: ErrorCode, message: string, line: string): string {
  if (line.startsWith('```')) return 'this is a Markdown fence. Remove it, and the one that closes it.';
  return SYNTAX_FAULTS[code] ?? `${message}. Check the brackets and the indentation, and put expressions in quotes.`;
}

/** A leading zero shows that the comma before it is within one number, as in 1,024 or 0,05. */
function splitNumberFault(before: string, after: string): string | undefined {
  const [first] = /\d{1,20}$/.exec(before.slice(-20)) ?? [];
  if (!first || !/^0\d/.test(after)) return undefined;
  const cause = `the comma in ${quote(`${first},${after}`)} parts two values`;
  return `${cause}. Write a number with a decimal point and no thousands separator, or put a space after the comma.`;
}

/** For a flag whose values commas part. */
export function refuseSplitNumbers(flag: string, list: string): void {
  const items = list.split(',');
  const fault = items.map((item, place) => splitNumberFault(items[place - 1] ?? '', item)).find(Boolean);
  if (fault) throw new CaseError([], `${flag}: ${fault}`);
}

/** The offset and the cause of the first place where valid YAML says what its author cannot have meant. */
function findMisreading(document: Document, text: string): readonly [number, string] | undefined {
  let found: readonly [number, string] | undefined;
  visit(document, {
    Node(_, node, ancestors) {
      const start = node.range?.[0] ?? 0;
      const isListed = isScalar(node) && isSeq(ancestors.at(-1)) && text[start - 1] === ',';
      const split =
        isListed &&
        splitNumberFault(text.slice(Math.max(0, start - 21), start - 1), text.slice(start, node.range?.[1]));
      if (node.tag === '!') found = [text.lastIndexOf('!', start), TAG_FAULT];
      else if (split) found = [start, split];
      return found && visit.BREAK;
    },
  });
  return found;
}

export function parseCaseText(text: string): CaseText {
  const lineCounter = new LineCounter();
  // Text pasted from a page has no-break spaces, which YAML does not take for spaces.
  const plain = text.replace(/\r\n?/g, '\n').replace(/\p{Zs}/gu, ' ');
  if (DEEP_RUN.test(plain.replace(/#.*/g, ''))) throw new CaseError([], SYNTAX_FAULTS.RESOURCE_EXHAUSTION as string);
  const document = parseDocument(plain, { lineCounter, prettyErrors: false, merge: true });
  // An unknown tag is only a warning to YAML, but it would drop the "!" from an expression.
  const faults = [...document.errors, ...document.warnings];
  const fault = faults.find(({ code }) => code === 'TAG_RESOLVE_FAILED') ?? faults.at(0);
  const lineAt = (offset: number): string => plain.split('\n')[lineCounter.linePos(offset).line - 1];
  const [offset, cause] = fault
    ? [fault.pos[0], describeFault(fault.code, fault.message, lineAt(fault.pos[0]))]
    : (findMisreading(document, plain) ?? []);
  if (offset !== undefined) {
    const { line, col } = lineCounter.linePos(offset);
    throw new CaseError([], `line ${line}, column ${col}: ${cause}`);
  }
  try {
    return {
      value: document.toJS({ maxAliasCount: MOST_ALIASES }),
      lineOf(path) {
        const offset = offsetOf(document, path);
        return offset === undefined ? undefined : lineCounter.linePos(offset).line;
      },
    };
  } catch (error) {
    const { message } = error as Error;
    const cause = /alias count/.test(message) ? `aliases repeat a value over ${MOST_ALIASES} times` : message;
    throw new CaseError([], `${cause}. Write the value out in place of the alias.`);
  }
}

/** Comments may be garbled with no harm. */
function doubtsOf(value: unknown, codePage: string | undefined): string[] {
  const texts: string[] = [];
  if (codePage) mapLeaves(value, (leaf) => typeof leaf === 'string' && /\P{ASCII}/u.test(leaf) && texts.push(leaf));
  if (texts.length === 0) return [];
  return [
    `The case is not in UTF-8, and was read as ${codePage}: ${quote(texts[0])}. If that is wrong, save it as UTF-8.`,
  ];
}

/** A whole case. A section whose lines are all commented out is a section left out. `$schema` is for editors. */
export function parseCaseFile(source: string | Uint8Array): CaseFileText {
  const { text, guessed }: Decoded = typeof source === 'string' ? { text: source } : decode(source);
  const { value, lineOf } = parseCaseText(text);
  if (value === null) throw new CaseError([], 'the file is empty. A case needs equation, grid, initial and time.');
  const given =
    isMapping(value) && Object.entries(value).filter(([key, section]) => section !== null && key !== '$schema');
  return { value: given ? Object.fromEntries(given) : value, lineOf, text, warnings: doubtsOf(value, guessed) };
}
