import type { Linearizer, Tap } from './linearizer.js';
import { zeroMatrix, zeros, type Matrix } from './matrix.js';

export type FourierSymbol = (wavenumber: readonly number[]) => Matrix;

/** The matrix by which a linearised map between fields multiplies a wave. It follows the linearizer's runs. */
export function createSymbol(linearizer: Linearizer): FourierSymbol {
  const plain = symbolOfTaps(linearizer, undefined);
  const axes = new Set(linearizer.roots.flatMap(({ taps }) => taps.flatMap(({ derivative }) => derivative ?? [])));
  const differentiated = [...axes].map((axis) => ({ axis, symbol: symbolOfTaps(linearizer, axis) }));
  return (wavenumber) => {
    const matrix = plain(wavenumber);
    for (const { axis, symbol } of differentiated) {
      const { re, im } = symbol(wavenumber);
      // A grid cannot tell a wave from one with another whole turn per cell.
      const given = wavenumber[axis] ?? 0;
      const angle = Math.abs(given) <= Math.PI ? given : Math.atan2(Math.sin(given), Math.cos(given));
      for (let entry = 0; entry < re.length; entry++) {
        matrix.re[entry] -= angle * im[entry];
        matrix.im[entry] += angle * re[entry];
      }
    }
    return matrix;
  };
}

/** The part that comes of the taps with this derivative, before it is taken. */
function symbolOfTaps(linearizer: Linearizer, derivative: Tap['derivative']): FourierSymbol {
  const rows = linearizer.roots;
  const size = rows.length;
  const reach = rows.flatMap(({ taps }) => taps).reduce((most, tap) => Math.max(most, ...tap.offset.map(Math.abs)), 0);
  const width = 2 * reach + 1;
  const tables = rows.map(({ taps }, row) => ({
    slots: Int32Array.from(taps, ({ variable, offset }) => (row * size + variable) * width + offset[0] + reach),
    ys: Int32Array.from(taps, ({ offset }) => offset[1] + reach),
    zs: Int32Array.from(taps, ({ offset }) => offset[2] + reach),
  }));
  const powersOf = (angle: number): [number[], number[]] => {
    const [cos, sin] = [zeros(width), zeros(width)];
    for (let cells = 0; cells <= reach; cells++) {
      cos[reach + cells] = cos[reach - cells] = Math.cos(angle * cells);
      sin[reach + cells] = Math.sin(angle * cells);
      sin[reach - cells] = -sin[reach + cells];
    }
    return [cos, sin];
  };

  // Scans change the angle along x most often, so the sums over y and z are kept.
  const [lineRe, lineIm] = [0, 1].map(() => new Float64Array(size * size * width));
  let summed = { y: NaN, z: NaN, runs: 0 };
  function sumAcross(y: number, z: number): void {
    summed = { y, z, runs: linearizer.runs };
    const [[yCos, ySin], [zCos, zSin]] = [powersOf(y), powersOf(z)];
    lineRe.fill(0);
    lineIm.fill(0);
    tables.forEach(({ slots, ys, zs }, row) => {
      const { weights, taps } = rows[row];
      for (let tap = 0; tap < weights.length; tap++) {
        if (taps[tap].derivative !== derivative) continue;
        lineRe[slots[tap]] += weights[tap] * (yCos[ys[tap]] * zCos[zs[tap]] - ySin[ys[tap]] * zSin[zs[tap]]);
        lineIm[slots[tap]] += weights[tap] * (yCos[ys[tap]] * zSin[zs[tap]] + ySin[ys[tap]] * zCos[zs[tap]]);
      }
    });
  }

  return ([x, y = 0, z = 0]) => {
    if (y !== summed.y || z !== summed.z || linearizer.runs !== summed.runs) sumAcross(y, z);
    const matrix = zeroMatrix(size);
    const [cos, sin] = powersOf(x);
    for (let entry = 0, slot = 0; entry < size * size; entry++) {
      for (let place = 0; place < width; place++, slot++) {
        matrix.re[entry] += lineRe[slot] * cos[place] - lineIm[slot] * sin[place];
        matrix.im[entry] += lineRe[slot] * sin[place] + lineIm[slot] * cos[place];
      }
    }
    return matrix;
  };
}
