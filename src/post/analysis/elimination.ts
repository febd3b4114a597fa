import { zeroMatrix, type Matrix } from './matrix.js';

/**
 * The first `kept` rows give results, and the others are equations for the variables after the first `kept`. Returns
 * the map from the first variables to the results, once those equations are solved. The matrix is used up.
 */
export function withUnknownsSolved(matrix: Matrix, kept: number): Matrix {
  const { size, re, im } = matrix;
  if (size === kept) return matrix;
  const squared = (place: number): number => re[place] ** 2 + im[place] ** 2;
  for (let last = size - 1; last >= kept; last--) {
    let best = last;
    for (let row = kept; row < last; row++) if (squared(row * size + last) > squared(best * size + last)) best = row;
    for (let column = 0; column <= last && best !== last; column++) {
      const [a, b] = [best * size + column, last * size + column];
      [re[a], im[a], re[b], im[b]] = [re[b], im[b], re[a], im[a]];
    }
    const pivot = last * size + last;
    for (let row = 0; row < last; row++) {
      const entry = row * size + last;
      if (squared(entry) === 0) continue;
      const factorRe = (re[entry] * re[pivot] + im[entry] * im[pivot]) / squared(pivot);
      const factorIm = (im[entry] * re[pivot] - re[entry] * im[pivot]) / squared(pivot);
      for (let to = row * size, from = last * size; from < pivot; to++, from++) {
        re[to] -= factorRe * re[from] - factorIm * im[from];
        im[to] -= factorRe * im[from] + factorIm * re[from];
      }
    }
  }
  const result = zeroMatrix(kept);
  for (let place = 0; place < kept * kept; place++) {
    const from = place + Math.floor(place / kept) * (size - kept);
    result.re[place] = re[from];
    result.im[place] = im[from];
  }
  return result;
}
