import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { expression } from '../../base/schema.js';
import { nodesUnder, yieldsCondition, type Node, type Reference } from '../../ir/expression/node.js';
import { STEP_TIME, leaf } from '../../ir/expression/scalar.js';
import { numericFunction } from '../../ir/interpreter/numeric.js';
import { refuseFileFields } from '../formulas/file-field.js';
import { describePosition } from '../grid/grid.js';
import { norm, type Shape, type ShapeContext } from './shape.js';

/** The step of the differences that give the slope, as a part of the grid's size. */
const SLOPE_STEP = 1e-7;

/** Whether an expression is constant but for jumps. */
function isStepped(root: Reference): boolean {
  const sloping = new Set<Node>();
  for (const node of nodesUnder([root])) {
    const jumps = yieldsCondition(node) || (node.kind === 'operation' && ['sign', 'floor'].includes(node.operation));
    if (node.kind === 'index' || (!jumps && node.operands.some((each) => sloping.has(each.node)))) sloping.add(node);
  }
  return !sloping.has(root.node);
}

/** f / |grad f| is the signed distance to f = 0, to first order, for any smooth f. */
export const levelSet = entry({
  name: 'expression',
  summary: 'The region where an expression in x, y and z is negative. Option: distance.',
  options: { distance: expression },
  create({ distance: source }, { dimensions, formula, grid }: ShapeContext, shapePath): Shape {
    const path = [...shapePath, 'distance'];
    const given = formula(source, path);
    if (given.variesInTime) throw new CaseError(path, 'a body cannot depend on t. Move it with setBodies.');
    const position = range(dimensions).map((axis) => leaf({ kind: 'index', axis }));
    const root = given.at({ position, time: STEP_TIME });
    refuseFileFields([root]);
    const evaluate = numericFunction([root]);
    const at = (x: number, y: number, z: number): number => evaluate([x, y, z])[0];
    const size = Math.min(...grid.upper.map((upper, axis) => upper - grid.lower[axis]));
    const step = SLOPE_STEP * size;
    // Two values and no slope are all that a comparison gives, and the wall would be a staircase.
    if (isStepped(root)) {
      const remedy = 'Give a smooth expression that is negative inside: for x^2 + y^2 < 1, write x^2 + y^2 - 1.';
      throw new CaseError(path, `it has no slope, so the surface has no normal. ${remedy}`);
    }
    return {
      isRough: true,
      distance(x, y, z) {
        const value = at(x, y, z);
        if (Number.isNaN(value)) {
          const where = describePosition([x, y, z].slice(0, dimensions));
          throw new CaseError(
            path,
            `it has no value at ${where}. Look for the root or logarithm of a negative number.`,
          );
        }
        const slope = norm(
          at(x + step, y, z) - at(x - step, y, z),
          dimensions > 1 ? at(x, y + step, z) - at(x, y - step, z) : 0,
          dimensions > 2 ? at(x, y, z + step) - at(x, y, z - step) : 0,
        );
        const distance = (2 * value * step) / slope;
        return Math.abs(distance) < size ? distance : Math.sign(value) * size;
      },
    };
  },
});
