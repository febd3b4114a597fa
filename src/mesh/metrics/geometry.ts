import type { Grid, Topology } from '../grid/grid.js';
import { boxMetric } from './box-metric.js';
import { mappedMetric } from './mapped-metric.js';
import type { Metric } from './metric.js';
import { Planes } from './planes.js';
import { createSection, type Section } from './section.js';
import { createSphere, sphereMetric, type Sphere } from './sphere-metric.js';

/** All that kernels know of a grid. */
export interface Geometry {
  readonly metric: Metric;
  readonly section?: Section;
  readonly sphere?: Sphere;
  /** Empty on a Cartesian grid of equal cells. */
  readonly planes: Planes;
}

/** The metric's planes are stored after the equation's `coefficients`. A flux has `variables` components. */
export function createGeometry(grid: Grid, boundaries: Topology, coefficients: number, variables: number): Geometry {
  const planes = new Planes(coefficients);
  const flat = grid.nodes ? mappedMetric(grid, boundaries, planes, variables) : boxMetric(grid, boundaries, planes);
  const sphere = createSphere(grid, boundaries, planes);
  const metric = sphere ? sphereMetric(flat, sphere) : flat;
  return { metric, section: createSection(grid, boundaries, planes), sphere, planes };
}
