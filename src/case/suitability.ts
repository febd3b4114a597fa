import { CaseError, type Path } from '../base/errors.js';
import { isMapping } from '../base/schema.js';
import type { FormulaReader } from '../mesh/formulas/formula.js';
import { AXIS_NAMES, type Grid } from '../mesh/grid/grid.js';
import { nodesAlong, toleranceOf } from '../mesh/grid/positions.js';
import { requireTransformable } from '../numerics/spectral/sizes.js';
import { wall } from '../physics/boundaries/basic.js';
import type { Boundaries } from '../physics/boundaries/boundary.js';
import { hasVelocity } from '../physics/model/frame.js';
import { requireMovable } from './moving-mesh.js';
import type { CheckedCase } from './problem.js';

const DEFAULT = 'limited-lax-wendroff';
const STRETCHED_SCHEMES = [DEFAULT, 'ww', 'wwjp'];
const MAPPED_SCHEMES = [DEFAULT, 'maccormack', 'ni', 'rotated-richtmyer'];
/** These are written in the components along x and y. */
const UNMAPPED_DISSIPATION = ['burstein', 'von-neumann-richtmyer'];

function liesOnAxis(grid: Grid, axis: number, side: number): boolean {
  if (grid.area) return grid.area[side * grid.cells[0]] === 0;
  if (!grid.geometry) return false;
  if (!grid.nodes) return axis === 1 && side === 0 && grid.lower[1] === 0;
  return nodesAlong(grid, grid.nodes[1], axis, side).every((radius) => Math.abs(radius) <= toleranceOf(grid));
}

/** A side where the section closes is a plane of symmetry. `given` is the case's `boundaries`. */
export function withAxis(problem: CheckedCase, given: unknown, formula: FormulaReader): CheckedCase {
  const { grid } = problem;
  const boundaries: Boundaries = problem.boundaries.map((sides, axis) => {
    const name = AXIS_NAMES[axis];
    const [lower, upper] = sides.map((boundary, side) => {
      if (!liesOnAxis(grid, axis, side) || (boundary.kind === 'mirror' && !boundary.held)) return boundary;
      const isSpelledOut = isMapping(given) && Array.isArray(given[name]);
      const path = isSpelledOut ? ['boundaries', name, side] : ['boundaries'];
      if (!isSpelledOut && boundary.kind !== 'periodic') return wall.create({}, { ...problem, formula, axis }, path);
      throw new CaseError(path, `the ${side ? 'upper' : 'lower'} side along ${name} lies on the axis. Make it "wall".`);
    });
    return [lower, upper];
  });
  return { ...problem, boundaries };
}

function requireMatchingEnds({ grid, boundaries }: CheckedCase): void {
  const differ = (a: number, b: number): boolean => Math.abs(a - b) > toleranceOf(grid);
  const matches = (axis: number): boolean => {
    if (grid.area) return Math.abs(grid.area[0] / grid.area[grid.cells[0]] - 1) < 1e-10;
    if (!grid.nodes) return !grid.geometry || axis === 0;
    return grid.nodes.every((values, part) => {
      const [first, last] = [0, 1].map((side) => nodesAlong(grid, values, axis, side));
      const shift = grid.geometry && part === 1 ? 0 : last[0] - first[0];
      return !first.some((value, node) => differ(value + shift, last[node]));
    });
  };
  const bad = boundaries.findIndex(([{ kind }], axis) => kind === 'periodic' && !matches(axis));
  if (bad < 0) return;
  const cause = `the two sides along ${AXIS_NAMES[bad]} differ in shape or size, so they cannot be periodic`;
  throw new CaseError(['boundaries'], `${cause}. Make them match, or use another boundary.`);
}

function requireScheme({ scheme }: CheckedCase, allowed: readonly string[], grid: string): void {
  if (allowed.includes(scheme.name)) return;
  const others = allowed.slice(1).join(', ');
  throw new CaseError(['scheme'], `${scheme.name} is not consistent on ${grid}. Use the default scheme, or ${others}.`);
}

function requirePeriodic({ scheme, boundaries, bodies }: CheckedCase): void {
  const open = boundaries.findIndex(([{ kind }]) => kind !== 'periodic');
  if (open >= 0) {
    const cause = `${scheme.name} needs a periodic grid, and the sides along ${AXIS_NAMES[open]} are not`;
    throw new CaseError(['boundaries'], `${cause}. Make them "periodic", or use another scheme.`);
  }
  if (bodies) throw new CaseError(['bodies'], `${scheme.name} needs a periodic grid without any. Use another scheme.`);
}

function requireRoomToLeap({ scheme: { name, spaceOrder }, grid, bodies, time }: CheckedCase): void {
  const refuse = (path: Path, cause: string): never => {
    throw new CaseError(path, `${name} ${cause}. Use the default scheme.`);
  };
  if (bodies) refuse(['bodies'], 'has nothing to damp the short waves that their ghost cells make');
  if (time.steady) refuse(['time', 'steady'], 'keeps every wave going, so it settles to no steady state');
  if (grid.area) refuse(['grid', 'area'], 'has no form for a duct');
  if (grid.geometry) refuse(['grid', 'geometry'], 'has no form for an axisymmetric grid');
  if (spaceOrder !== Infinity) return;
  grid.cells.forEach((cells, axis) => requireTransformable(name, cells, ['grid', 'cells', axis]));
}

/** Refuses what would give a wrong answer on the problem's grid. */
export function requireSuitable(problem: CheckedCase): CheckedCase {
  const { grid, equation, dissipation } = problem;
  requireMatchingEnds(problem);
  if (grid.moving) return requireMovable(problem);
  if (problem.scheme.needsPeriodic) requirePeriodic(problem);
  if (problem.scheme.leap) requireRoomToLeap(problem);
  if (grid.edges) requireScheme(problem, STRETCHED_SCHEMES, 'a stretched grid');
  if (grid.nodes) {
    if (problem.bodies) {
      throw new CaseError(['bodies'], 'a mapped grid takes none. Make a side of it the body, or use "stretch".');
    }
    requireScheme(problem, MAPPED_SCHEMES, 'a mapped grid');
    if (!hasVelocity(equation) || equation.nonConservativeProduct) {
      const remedy = 'Use a gas, acoustics or shallow water over a flat bed, or use "stretch" in place of "map".';
      throw new CaseError(['grid', 'map'], `${equation.name}, as given, has no form for a mapped grid. ${remedy}`);
    }
    const bad = dissipation.find(({ name }) => UNMAPPED_DISSIPATION.includes(name));
    if (bad) throw new CaseError(['dissipation'], `${bad.name} has no form for a mapped grid. Use jameson or lapidus.`);
  }
  if (grid.geometry || grid.area) {
    const key = grid.area ? 'area' : 'geometry';
    if (!hasVelocity(equation) && (equation.conserved.length > 1 || equation.nonConservativeProduct)) {
      const remedy = 'Use a fluid, acoustics or one conserved scalar, or give the terms as a "source".';
      throw new CaseError(['grid', key], `the geometric terms of ${equation.name} are not known. ${remedy}`);
    }
  }
  return problem;
}
