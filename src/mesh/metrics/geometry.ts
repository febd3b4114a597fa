import type { Problem } from '../../case/problem.js';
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

export function createGeometry({
  grid,
  equation,
  boundaries,
}: Pick<Problem, 'grid' | 'equation' | 'boundaries'>): Geometry {
  const planes = new Planes(equation.coefficients.length);
  const flat = grid.nodes
    ? mappedMetric(grid, boundaries, planes, equation.conserved.length)
    : boxMetric(grid, boundaries, planes);
  const sphere = createSphere(grid, boundaries, planes);
  const metric = sphere ? sphereMetric(flat, sphere) : flat;
  return { metric, section: createSection(grid, boundaries, planes), sphere, planes };
}
