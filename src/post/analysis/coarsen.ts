import { product } from '../../base/lists.js';

/** The means of a field, constant in each of its cells, over the cells of a coarser grid on the same box. */
export function coarsen(values: ArrayLike<number>, from: readonly number[], to: readonly number[]): Float64Array {
  return from.reduce((data, fine, axis) => {
    const [coarse, stride] = [to[axis], product(to.slice(0, axis))];
    const means = new Float64Array((data.length / fine) * coarse);
    for (let place = 0; place < means.length; place++) {
      const [cell, line] = [Math.floor(place / stride) % coarse, Math.floor(place / stride / coarse)];
      const [low, high] = [(cell * fine) / coarse, ((cell + 1) * fine) / coarse];
      for (let source = Math.floor(low); source < high; source++) {
        const share = (Math.min(high, source + 1) - Math.max(low, source)) / (high - low);
        means[place] += share * data[(line * fine + source) * stride + (place % stride)];
      }
    }
    return means;
  }, Float64Array.from(values));
}
