import { messageOf } from '../../../src/base/backend-error.js';
import { CaseError } from '../../../src/base/errors.js';
import { parseCaseText } from '../../../src/case/case-text.js';

/** A name, a number, or YAML such as `{ name: maccormack, predictor: cycling }`. */
export function readFlag(key: string, text: string): unknown {
  try {
    return parseCaseText(text).value ?? text;
  } catch (error) {
    throw new CaseError([key], messageOf(error));
  }
}

/** The items of `a,b,c`. A YAML mapping is one item. */
export function splitList(text: string): string[] {
  return text.includes('{') ? [text] : text.split(',').map((item) => item.trim());
}
