/** A square complex matrix, row by row. */
export interface Matrix {
  readonly size: number;
  readonly re: number[];
  readonly im: number[];
}

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A plain array: for a few numbers it is made many times faster than a typed one. */
export function zeros(length: number): number[] {
  const values: number[] = [];
  for (let place = 0; place < length; place++) values.push(0);
  return values;
}

export function zeroMatrix(size: number): Matrix {
  return { size, re: zeros(size * size), im: zeros(size * size) };
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  const { size } = a;
  const result = zeroMatrix(size);
  for (let row = 0; row < size * size; row += size) {
    for (let inner = 0; inner < size; inner++) {
      const [re, im] = [a.re[row + inner], a.im[row + inner]];
      for (let column = 0, from = inner * size; column < size; column++, from++) {
        result.re[row + column] += re * b.re[from] - im * b.im[from];
        result.im[row + column] += re * b.im[from] + im * b.re[from];
      }
    }
  }
  return result;
}

const length = (re: number, im: number): number => Math.sqrt(re * re + im * im);

/** A unitary change of basis in the plane of `first` and `first + 1`, which turns the pair (x, y) into (r, 0). */
function rotate({ size, re, im }: Matrix, first: number, xRe: number, xIm: number, yRe: number, yIm: number): void {
  const norm = length(length(xRe, xIm), length(yRe, yIm));
  if (norm < 1e-140) return;
  const [cRe, sRe] = [xRe / norm, yRe / norm];
  // Rows take the conjugates, and columns the numbers themselves.
  for (let side = -1; side <= 1; side += 2) {
    const [cIm, sIm] = [(side * xIm) / norm, (side * yIm) / norm];
    for (let other = 0; other < size; other++) {
      const p = side < 0 ? first * size + other : other * size + first;
      const q = p + (side < 0 ? size : 1);
      const pRe = re[p];
      const pIm = im[p];
      re[p] = cRe * pRe - cIm * pIm + sRe * re[q] - sIm * im[q];
      im[p] = cRe * pIm + cIm * pRe + sRe * im[q] + sIm * re[q];
      const qRe = cRe * re[q] + cIm * im[q] - sRe * pRe - sIm * pIm;
      im[q] = cRe * im[q] - cIm * re[q] - sRe * pIm + sIm * pRe;
      re[q] = qRe;
    }
  }
}

/** Wilkinson's shift: of the 2 by 2 block that ends at the entry `d`, the eigenvalue nearer to that entry. */
function shiftAt({ size, re, im }: Matrix, d: number): Complex {
  const [a, b, c] = [d - size - 1, d - size, d - 1];
  const [halfRe, halfIm] = [(re[a] - re[d]) / 2, (im[a] - im[d]) / 2];
  const squareRe = halfRe * halfRe - halfIm * halfIm + re[b] * re[c] - im[b] * im[c];
  const squareIm = 2 * halfRe * halfIm + re[b] * im[c] + im[b] * re[c];
  const [radius, angle] = [Math.sqrt(length(squareRe, squareIm)), Math.atan2(squareIm, squareRe) / 2];
  const [rootRe, rootIm] = [radius * Math.cos(angle), radius * Math.sin(angle)];
  const sign = halfRe * rootRe + halfIm * rootIm > 0 ? -1 : 1;
  return { re: re[d] + halfRe + sign * rootRe, im: im[d] + halfIm + sign * rootIm };
}

/** By the shifted QR method. The matrix is used up. A matrix that is not finite gives NaN. */
export function eigenvalues(matrix: Matrix): Complex[] {
  const { size, re, im } = matrix;
  const clear = (row: number, column: number): void => {
    const [above, below] = [(row - 1) * size + column, row * size + column];
    rotate(matrix, row - 1, re[above], im[above], re[below], im[below]);
  };
  for (let column = 0; column < size - 2; column++)
    for (let row = size - 1; row > column + 1; row--) clear(row, column);

  const scale = re.reduce((largest, value, place) => Math.max(largest, Math.abs(value), Math.abs(im[place])), 0);
  const diagonal = (row: number): number => row * (size + 1);
  // Between the copies of a double eigenvalue, an entry a little above rounding may stay and blur every shift.
  const isCoupled = (row: number, sweeps: number): boolean =>
    length(re[diagonal(row) - 1], im[diagonal(row) - 1]) > 2e-16 * scale * (sweeps < 20 ? 1 : 2 ** (sweeps / 4 - 5));
  for (let last = size - 1, sweeps = 0; last > 0; sweeps++) {
    let first = last;
    while (first > 0 && isCoupled(first, sweeps)) first--;
    if (first === last || sweeps > 200) {
      [last, sweeps] = [last - 1, 0];
      continue;
    }
    const shift = shiftAt(matrix, diagonal(last));
    // Some matrices, such as permutations, leave the usual shift going round in a circle.
    const nudge = sweeps % 10 === 9 ? length(re[diagonal(last) - 1], im[diagonal(last) - 1]) : 0;
    const top = diagonal(first);
    rotate(matrix, first, re[top] - shift.re - nudge, im[top] - shift.im, re[top + size], im[top + size]);
    for (let row = first + 2; row <= last; row++) clear(row, row - 2);
  }
  const values: Complex[] = [];
  for (let row = 0; row < size; row++) values.push({ re: re[diagonal(row)], im: im[diagonal(row)] });
  return values;
}
