import * as z from 'zod/mini';
import { entry, type Entry } from '../../base/catalogue.js';
import { CaseError, brief, type Path } from '../../base/errors.js';
import { nonNegative, number, positive } from '../../ir/expression/numbers.js';
import { squaredToSegment } from './polygon.js';
import { norm, radians, type Shape, type ShapeContext } from './shape.js';

interface Outline {
  readonly halfAngle: number;
  readonly nose: number;
  readonly radius?: number;
  readonly length?: number;
}

/** A body with no length ends this many grids away. */
const ENDLESS = 1000;

/**
 * The signed distance, from x and the distance r from the axis, to an outline whose tip is at the origin: a round
 * nose, a flank that touches it, a straight afterbody from where the flank reaches the radius, and a flat base.
 */
function outlineDistance(outline: Outline, { grid }: ShapeContext, path: Path): (x: number, r: number) => number {
  const extent = Math.max(...grid.upper.map((upper, axis) => upper - grid.lower[axis]));
  const { halfAngle, nose, radius = Infinity, length = ENDLESS * (extent + nose) } = outline;
  const [sine, cosine] = [Math.sin(radians(halfAngle)), Math.cos(radians(halfAngle))];
  const [jointX, jointR] = [nose * (1 - sine), nose * cosine];
  if (radius < jointR) {
    throw new CaseError([...path, 'radius'], `the nose is wider than that. Make it at least ${brief(jointR)}.`);
  }
  if (length < jointX) {
    throw new CaseError([...path, 'length'], `the nose is longer than that. Make it at least ${brief(jointX)}.`);
  }
  const shoulderX = sine > 0 ? Math.min(length, jointX + ((radius - jointR) * cosine) / sine) : length;
  const shoulderR = jointR + ((shoulderX - jointX) * sine) / cosine;

  return (x, r) => {
    const toCentre = norm(x - nose, r);
    const facesNose = (x - nose) * cosine + r * sine < 0;
    const toRest = Math.min(
      squaredToSegment(x, r, jointX, jointR, shoulderX, shoulderR),
      squaredToSegment(x, r, shoulderX, shoulderR, length, shoulderR),
      squaredToSegment(x, r, length, 0, length, shoulderR),
    );
    const least = Math.min(facesNose ? Math.abs(toCentre - nose) : Infinity, Math.sqrt(toRest));
    const isWithin = x < jointX ? toCentre < nose : r < Math.min(shoulderR, jointR + ((x - jointX) * sine) / cosine);
    return isWithin && x < length ? -least : least;
  };
}

function revolved(outline: Outline, context: ShapeContext, path: Path): Shape {
  const distance = outlineDistance(outline, context, path);
  return { distance: (x, y, z) => distance(x, norm(y, z)) };
}

const options = {
  halfAngle: number(z.number().check(z.gt(0), z.lt(90))),
  nose: z._default(nonNegative, 0),
  radius: z.optional(positive),
  length: z.optional(positive),
};

export const nosedShapes: readonly Entry<ShapeContext, Shape>[] = [
  entry({
    name: 'wedge',
    summary: 'Sharp or blunted, with its tip at the origin. Options: halfAngle, nose, radius, length.',
    options,
    create(outline, context: ShapeContext, path): Shape {
      const distance = outlineDistance(outline, context, path);
      return { distance: (x, y) => distance(x, Math.abs(y)) };
    },
  }),
  entry({
    name: 'cone',
    summary: 'A wedge turned about the x axis, with the same options.',
    options,
    create: revolved,
  }),
  entry({
    name: 'hemisphere-cylinder',
    summary: 'With its tip at the origin. Options: radius, length.',
    options: { radius: positive, length: options.length },
    create: ({ radius, length }, context: ShapeContext, path) =>
      revolved({ halfAngle: 0, nose: radius, length }, context, path),
  }),
];
