import { createSimulation } from '../../../host/node/index.js';

/** An ESRI ASCII raster of a function of the pixels' centres. NaN is a hole. */
export function asciiRaster([nx, ny]: number[], [west, south]: number[], pixel: number, valueAt) {
  const row = (j: number) =>
    Array.from({ length: nx }, (_, i) => valueAt(west + (i + 0.5) * pixel, south + (j + 0.5) * pixel))
      .map((value) => (Number.isNaN(value) ? -9999 : value))
      .join(' ');
  const rows = Array.from({ length: ny }, (_, j) => row(ny - 1 - j));
  return `ncols ${nx}\nnrows ${ny}\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${pixel}\n${rows.join('\n')}\n`;
}

/** Dry land on the file "dem.asc", unless the equation says otherwise. */
export function landOn(grid, equation = {}, more = {}) {
  const water = { name: 'shallow-water', bed: { file: 'dem.asc' }, ...equation };
  // The quickest to compile.
  const scheme = (grid.geometry ?? grid.edges ?? grid.stretch ?? grid.map) ? undefined : 'rusanov';
  return { equation: water, grid, scheme, initial: { h: 0 }, time: { end: 0 }, ...more };
}

export async function bedOf(caseObject, files, field = 'bed') {
  const simulation = await createSimulation(caseObject, { backend: 'reference', files });
  try {
    return { grid: simulation.grid, bed: [...(await simulation.read(field)).data] };
  } finally {
    simulation.destroy();
  }
}
