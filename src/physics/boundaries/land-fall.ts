import { range } from '../../base/lists.js';
import { cellPosition } from '../../mesh/grid/positions.js';
import type { BoundaryContext } from './boundary.js';
import { samplesAt, spread } from './far-state.js';

/** The bed is sampled in so many layers of cells, and at so many cells in each. */
const [LAYERS, ALONG_LAYER] = [64, 256];

/**
 * The reaches that are tried in turn: a share of the grid, and how many times its scatter the bed must drop in it. The
 * nearest says most of what lies beyond, unless it is too rough to show a trend.
 */
const REACHES = [
  [0.25, 6],
  [0.5, 6],
  [1, 1],
];

interface Station {
  /** From the side, inwards. */
  readonly distance: number;
  readonly bed: number;
}

/** The lowest bed in layers of cells along a side, from the side inwards. */
function thalweg(context: BoundaryContext, outward: number): Station[] {
  const { grid, axis } = context;
  const indices = grid.cells.map((count, other) => spread(count, other === axis ? LAYERS : ALONG_LAYER));
  const layers = indices[axis];
  const lowest = layers.map(() => Infinity);
  const stride = axis === 0 ? 1 : indices[0].length;
  samplesAt(context, indices).forEach(({ coefficients: [bed] }, cell) => {
    const layer = Math.floor(cell / stride) % layers.length;
    if (bed < lowest[layer]) lowest[layer] = bed;
  });
  const middle = grid.cells.map((count) => count >> 1);
  const order = outward < 0 ? range(layers.length) : range(layers.length).toReversed();
  const positions = order.map((layer) => cellPosition(grid, middle.with(axis, layers[layer])));
  let distance = 0;
  return order.map((layer, place) => {
    const before = positions[Math.max(place - 1, 0)];
    distance += Math.hypot(...positions[place].map((value, part) => value - before[part]));
    return { distance, bed: lowest[layer] };
  });
}

/** The least-squares line: its slope, its drop from end to end, and the root mean square of what it leaves. */
function trendOf(stations: readonly Station[]): { slope: number; drop: number; scatter: number } {
  const average = (of: (station: Station) => number): number =>
    stations.reduce((total, station) => total + of(station), 0) / stations.length;
  const [centre, height] = [average(({ distance }) => distance), average(({ bed }) => bed - stations[0].bed)];
  const above = ({ bed }: Station): number => bed - stations[0].bed - height;
  const slope =
    average((station) => (station.distance - centre) * above(station)) /
    average(({ distance }) => (distance - centre) ** 2);
  const scatter = Math.sqrt(average((station) => (above(station) - slope * (station.distance - centre)) ** 2));
  return { slope, drop: slope * stations[stations.length - 1].distance, scatter };
}

/** The slope at which the land's lowest line falls towards a side, over many cells. It is 0 if that does not fall. */
export function landFall(context: BoundaryContext, outward: number): number {
  if (!context.equation.coefficients[0].formula.variesInSpace) return 0;
  const stations = thalweg(context, outward);
  for (const [share, clearness] of REACHES) {
    const { slope, drop, scatter } = trendOf(stations.slice(0, Math.max(Math.ceil(share * stations.length), 8)));
    if (drop > clearness * scatter) return slope;
  }
  return 0;
}
