import { LineCounter, isMap, isNode, isScalar, isSeq, parseDocument, type Document, type ErrorCode } from 'yaml';
import { CaseError, type Path } from '../base/errors.js';
import { isMapping } from '../base/schema.js';

/** A case as it was read from YAML or JSON. */
export interface CaseText {
  readonly value: unknown;
  /** The line of a key, or of the nearest key above it that the text has. */
  lineOf(path: Path): number | undefined;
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

/** Cause and remedy, where the YAML library's own words would not help the author of a case. */
const SYNTAX_FAULTS: Partial<Record<ErrorCode, string>> = {
  BLOCK_AS_IMPLICIT_KEY: 'a value holds ": ". Put expressions in quotes, and each key on a line of its own.',
  RESOURCE_EXHAUSTION: 'this is nested too deeply. Use at most 32 levels.',
  DUPLICATE_KEY: 'this key is given twice. Keep one of the two.',
  MULTIPLE_DOCS: 'a second document starts here. Give one case to a file.',
  TAB_AS_INDENT: 'a tab indents this line. Indent with spaces.',
};

/** The YAML library takes seconds to find a thousand levels too many. */
const DEEP_RUN = /(?:[[{] *){200}|(?:- +){200}/;

function describeFault(code: ErrorCode, message: string, line: string): string {
  if (line.startsWith('```')) return 'this is a Markdown fence. Remove it, and the one that closes it.';
  return SYNTAX_FAULTS[code] ?? `${message}. Check the brackets and the indentation, and put expressions in quotes.`;
}

export function parseCaseText(text: string): CaseText {
  const lineCounter = new LineCounter();
  // Text pasted from a page has no-break spaces, which YAML does not take for spaces.
  const plain = text.replace(/\r\n?/g, '\n').replace(/\p{Zs}/gu, ' ');
  if (DEEP_RUN.test(plain.replace(/#.*/g, ''))) throw new CaseError([], SYNTAX_FAULTS.RESOURCE_EXHAUSTION as string);
  const document = parseDocument(plain, { lineCounter, prettyErrors: false, merge: true });
  // An unknown tag is only a warning to YAML, but it would drop the "!" from an expression.
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const { line, col } = lineCounter.linePos(fault.pos[0]);
    throw new CaseError(
      [],
      `line ${line}, column ${col}: ${describeFault(fault.code, fault.message, plain.split('\n')[line - 1])}`,
    );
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

/** A whole case. A section whose lines are all commented out is a section left out. `$schema` is for editors. */
export function parseCaseFile(text: string): CaseText {
  const { value, lineOf } = parseCaseText(text);
  if (value === null) throw new CaseError([], 'the file is empty. A case needs equation, grid, initial and time.');
  const given =
    isMapping(value) && Object.entries(value).filter(([key, section]) => section !== null && key !== '$schema');
  return { value: given ? Object.fromEntries(given) : value, lineOf };
}
