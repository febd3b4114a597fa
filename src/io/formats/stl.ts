import { CaseError, quote } from '../../base/errors.js';
import { viewOf } from './bytes.js';
import { Numbers, decodeText, lineError, linesOf } from './text.js';

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;
const MOST_TRIANGLES = 4_000_000;
const KEYWORDS = /^(facet|normal|outer|loop|endloop|endfacet|end)$/;

function requireFew(triangles: number): void {
  if (triangles > MOST_TRIANGLES) throw new CaseError([], `it has over ${MOST_TRIANGLES} triangles. Coarsen it.`);
}

function readBinary(bytes: Uint8Array, triangles: number): Float64Array {
  requireFew(triangles);
  const view = viewOf(bytes);
  const corners = new Float64Array(9 * triangles).map((_, place) =>
    // Each triangle starts with a normal, which files often get wrong.
    view.getFloat32(HEADER_BYTES + TRIANGLE_BYTES * Math.floor(place / 9) + 12 + 4 * (place % 9), true),
  );
  const bad = corners.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return corners;
  throw new CaseError([], `triangle ${Math.floor(bad / 9) + 1} has a corner that is not finite. Export it again.`);
}

function readAscii(text: string): Float64Array {
  const numbers = new Numbers();
  let [vertices, owed, isNormal, last] = [0, 0, false, 0];
  for (const { number, text: line } of linesOf(text)) {
    last = number;
    for (const [word] of line.toLowerCase().matchAll(/[^\s"]+/g)) {
      if (owed > 0) {
        owed--;
        if (!isNormal) numbers.push(numbers.require(word, number));
      } else if (word === 'vertex' || word === 'normal') {
        [owed, isNormal] = [3, word === 'normal'];
        vertices += Number(!isNormal);
      } else if (word === 'endloop') {
        if (vertices !== 3) throw lineError(number, `a facet has ${vertices} vertices. Export triangles.`);
        vertices = 0;
      } else if (/^(solid|endsolid|color|#)/.test(word)) break;
      else if (!KEYWORDS.test(word)) throw lineError(number, `${quote(word)} is not a word of STL. Export it again.`);
    }
  }
  if (vertices + owed > 0) throw lineError(last, 'the file ends inside a facet. Get the whole file.');
  const corners = numbers.finish(true);
  requireFew(corners.length / 9);
  return corners;
}

/** Nine coordinates for each triangle. The size tells a binary file, since its header too may start with "solid". */
export function readStl(bytes: Uint8Array): Float64Array {
  const triangles = bytes.length < HEADER_BYTES ? NaN : viewOf(bytes).getUint32(HEADER_BYTES - 4, true);
  const spare = bytes.length - HEADER_BYTES - TRIANGLE_BYTES * triangles;
  if (spare >= 0 && spare < TRIANGLE_BYTES) return readBinary(bytes, triangles);
  const opening = decodeText(bytes.subarray(0, 4096));
  if (/\bvertex\s/i.test(opening.replaceAll('\0', ''))) return readAscii(decodeText(bytes));
  const binary =
    triangles >= 0 ? `, and as binary STL it would have ${bytes.length - spare} bytes, not ${bytes.length}` : '';
  throw new CaseError([], `it is not ASCII STL${binary}. Get the whole file, or export it again.`);
}
