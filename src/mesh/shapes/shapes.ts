import * as z from 'zod/mini';
import { choose, entry, type Entry } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { isMapping, listOf, read } from '../../base/schema.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { airfoil, outline, stl } from './from-files.js';
import { levelSet } from './level-set.js';
import { naca } from './naca.js';
import { nosedShapes } from './nosed.js';
import { polygonShape } from './polygon.js';
import { norm, radians, readVector, unionOf, vectorOf, type Shape, type ShapeContext } from './shape.js';

const point = z.optional(listOf(number()));
const MOST_BODIES = 1000;
const DEEPEST_UNION = 8;

function ball(name: string, summary: string, axes: number): Entry<ShapeContext, Shape> {
  return entry({
    name,
    summary,
    options: { center: point, radius: positive },
    create({ center, radius }, { dimensions }: ShapeContext, path): Shape {
      const given = center?.length === axes && axes < dimensions ? [...center, 0] : center;
      const pivot = readVector(given, dimensions, [...path, 'center']);
      const [cx, cy, cz] = pivot;
      return { pivot, distance: (x, y, z) => norm(x - cx, y - cy, axes > 2 ? z - cz : 0) - radius };
    },
  });
}

const box = entry({
  name: 'box',
  summary: 'Options: lower and upper, or center and size.',
  options: { lower: point, upper: point, center: point, size: z.optional(listOf(positive)) },
  create(options, { dimensions }: ShapeContext, path): Shape {
    const byCorners = options.lower && options.upper && !options.center && !options.size;
    if (!byCorners && !(options.size && !options.lower && !options.upper)) {
      throw new CaseError(path, 'a box has no extent, or two. Give "lower" and "upper", or "center" and "size".');
    }
    const [lower, upper, center, size] = (['lower', 'upper', 'center', 'size'] as const).map((key) =>
      readVector(options[key], dimensions, [...path, key]),
    );
    const pivot = byCorners ? vectorOf((axis) => (lower[axis] + upper[axis]) / 2) : center;
    const half = vectorOf((axis) =>
      axis >= dimensions ? Infinity : (byCorners ? upper[axis] - lower[axis] : size[axis]) / 2,
    );
    const flat = half.findIndex((width) => width <= 0);
    if (flat >= 0) {
      throw new CaseError(
        [...path, 'upper', flat],
        `${upper[flat]} is too small. Make it greater than ${lower[flat]}.`,
      );
    }
    return {
      pivot,
      distance(x, y, z) {
        const a = Math.abs(x - pivot[0]) - half[0];
        const b = Math.abs(y - pivot[1]) - half[1];
        const c = Math.abs(z - pivot[2]) - half[2];
        return norm(Math.max(a, 0), Math.max(b, 0), Math.max(c, 0)) + Math.min(Math.max(a, b, c), 0);
      },
    };
  },
});

const polygon = entry({
  name: 'polygon',
  summary: 'A closed outline in x and y. Option: points.',
  options: {
    points: z
      .array(z.array(number()).check(z.length(2, 'not a point. Give [x, y].')))
      .check(z.minLength(3, 'too few. Give three corners or more.')),
  },
  create: ({ points }) => polygonShape(points),
});

const union = entry({
  name: 'union',
  summary: 'Shapes that move and turn as one body. Option: of.',
  options: { of: z.array(z.unknown()).check(z.minLength(1, 'empty. Give a list of shapes.')) },
  create({ of }, context: ShapeContext, path): Shape {
    if (path.length > 2 * DEEPEST_UNION) throw new CaseError(path, 'unions nest too deeply. List their parts in one.');
    return unionOf(readShapes(of, context, [...path, 'of']));
  },
});

export const shapes: readonly Entry<ShapeContext, Shape>[] = [
  ball('circle', 'In 3D, a cylinder along z. Options: center, radius.', 2),
  ball('sphere', 'In 2D, a circle. Options: center, radius.', 3),
  box,
  polygon,
  ...nosedShapes,
  naca,
  airfoil,
  outline,
  stl,
  levelSet,
  union,
];

export const placement = z.object({ position: point, angle: z._default(number(), 0) });

/** Any shape, turned about z so that its nose goes up, and then moved. */
function readShape(value: unknown, context: ShapeContext, path: Path): Shape {
  if (!isMapping(value)) return choose(shapes, value, context, path, 'shape');
  const { position: givenPosition, angle: givenAngle, ...own } = value;
  const shape = choose(shapes, own, context, path, 'shape');
  if (givenPosition === undefined && givenAngle === undefined) return shape;

  const { position, angle } = read(placement, value, path);
  if (angle !== 0 && context.dimensions === 1) {
    throw new CaseError([...path, 'angle'], 'nothing can turn on a line. Remove it.');
  }
  const [px, py] = shape.pivot ?? [0, 0];
  const [dx, dy, dz] = readVector(position, context.dimensions, [...path, 'position']);
  const [cosine, sine] = [Math.cos(radians(angle)), Math.sin(radians(angle))];
  return {
    ...shape,
    distance(x, y, z) {
      const a = x - dx - px;
      const b = y - dy - py;
      return shape.distance(px + cosine * a - sine * b, py + sine * a + cosine * b, z - dz);
    },
  };
}

export function readShapes(value: unknown, context: ShapeContext, path: Path): Shape[] {
  const list = read(listOf(z.unknown()), value, path);
  if (list.length > MOST_BODIES) throw new CaseError(path, `${list.length} shapes. Give at most ${MOST_BODIES}.`);
  return list.map((each, place) => readShape(each, context, [...path, place]));
}
