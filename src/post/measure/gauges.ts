import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { numbersOf } from '../../ir/interpreter/numeric.js';
import { AXIS_NAMES } from '../../mesh/grid/grid.js';
import { fluidSharesAt } from '../../mesh/immersed/images.js';
import type { Share } from '../../mesh/immersed/lattice.js';
import type { Placement } from '../../mesh/immersed/placement.js';
import { inner, moved, norm, vectorOf, type Vector } from '../../mesh/shapes/shape.js';
import type { Snapshot } from '../../numerics/immersed/snapshot.js';
import { directionOf, type Freestream } from '../../physics/boundaries/freestream.js';
import { VELOCITY_NAMES, type Equation, type Point } from '../../physics/model/equation.js';
import { pointFields } from '../../physics/model/fields.js';
import { joined, summed } from './across-ranks.js';
import { FrictionGauge } from './friction.js';
import { Sampler, type Quantities, type Samples } from './sampler.js';
import { mendShores } from './shore.js';
import { SAMPLES_PER_CELL, shockAlong } from './standoff.js';
import { frontalArea, inOrder, patchesOf, type Patch } from './surface.js';

/**
 * The force of the pressure, less the freestream's, and of friction, on what the grid holds of the bodies. In 2D it is
 * per unit of span.
 */
export interface Forces {
  /** One entry per axis. */
  readonly force: number[];
  /** The same for each body. */
  readonly bodies: number[][];
  /** In a viscous gas, the part of `force` that is not the pressure's. */
  readonly friction?: number[];
  /** Along the stream and across it; with no freestream, along x and y. */
  readonly drag: number;
  readonly lift: number;
  /** These three need a freestream that moves. */
  readonly area?: number;
  readonly dragCoefficient?: number;
  readonly liftCoefficient?: number;
}

/** The point of the surface where the pressure is highest. */
export interface Stagnation {
  readonly position: number[];
  readonly values: Record<string, number>;
  /** The distance upstream to the bow shock, in a supersonic freestream. */
  readonly standoff?: number;
}

const MOST_SAMPLES = 100_000;
/** Names that no field can have. */
const [PRESSURE, SOUND] = ['wall pressure', 'sound speed'];

/** What a wall feels: the flux of momentum when the fluid is at rest. In shallow water that is g h^2 / 2. */
function wallPressure(equation: Equation, state: State, point: Point): Scalar {
  const { momentum } = equation.roles;
  const atRest = equation.toPrimitive(state).map((value, place) => (momentum.includes(place) ? scalar(0) : value));
  return equation.flux(0, equation.toConserved(atRest), point)[momentum[0]];
}

function resultant(forces: readonly Vector[]): Vector {
  return forces.reduce<Vector>((total, each) => moved(total, each, 1), [0, 0, 0]);
}

function columnsOf(names: readonly string[], vectors: readonly Vector[]): Samples {
  return Object.fromEntries(names.map((name, axis) => [name, Float64Array.from(vectors, (vector) => vector[axis])]));
}

/** Values at points, from fluid cells alone unless a point is deep in a body. */
async function sampleAt(
  source: Snapshot,
  points: readonly Vector[],
  quantities: Quantities,
  placement?: Placement,
): Promise<Samples> {
  const { lattice } = source;
  const sharesOf = (point: Vector): Share[] => {
    const around = lattice.sharesAt(point);
    return lattice.owns(around[0].place) ? ((placement && fluidSharesAt(placement, point)) ?? around) : [];
  };
  const shares = points.map(sharesOf);
  const samples = await new Sampler(shares).sample(source, quantities);
  if (source.space.equation.shallowWater && quantities.has('surface')) await mendShores(source, shares, samples);
  // Only the rank that has a point gives it a value.
  for (const values of Object.values(samples)) lattice.subdomain?.link.reduce(values, 'sum');
  return samples;
}

function isInBody(point: Vector, placement: Placement): boolean {
  return placement.shapes.some(({ distance }) => distance(...point) < 0);
}

export async function probe(source: Snapshot, points: readonly Vector[], placement?: Placement): Promise<Samples> {
  const { space, lattice } = source;
  return {
    ...columnsOf(AXIS_NAMES.slice(0, lattice.dimensions), points),
    ...(await sampleAt(source, points, pointFields(space.equation), placement)),
    ...(placement && { solid: Float64Array.from(points, (point) => Number(isInBody(point, placement))) }),
  };
}

/** Measures on the surface of bodies in one placement. */
export class Gauges {
  private readonly patches: readonly Patch[];
  private readonly sampler: Sampler;
  private readonly pressure: Quantities;
  private readonly area: number;
  private readonly friction?: FrictionGauge;

  constructor(
    private readonly placement: Placement,
    private readonly equation: Equation,
    isAxisymmetric: boolean,
    area?: number,
  ) {
    if (!equation.pressureVariable) {
      throw new CaseError(['equation'], `forces on a wall are not measured for ${equation.name}. Use probes.`);
    }
    const { shapes, lattice } = placement;
    this.patches = patchesOf(placement, isAxisymmetric);
    this.sampler = new Sampler(this.patches.map(({ shares }) => shares));
    this.pressure = new Map([[PRESSURE, (state, point) => wallPressure(equation, state, point)]]);
    this.friction =
      equation.diffusion && new FrictionGauge(placement, this.patches, equation.diffusion, isAxisymmetric);
    const chord = isAxisymmetric ? undefined : shapes[0]?.chord;
    const span = lattice.dimensions === 3 ? lattice.upper[2] - lattice.lower[2] : 1;
    this.area = area ?? (chord ? chord * span : frontalArea(placement, isAxisymmetric));
  }

  async forces(source: Snapshot, freestream?: Freestream): Promise<Forces> {
    const { [PRESSURE]: pressure } = await this.sampler.sample(source, this.pressure);
    const { ambient, dynamic } = this.pressuresOf(freestream);
    const bodies = this.placement.shapes.map((): Vector => [0, 0, 0]);
    this.patches.forEach(
      ({ body, push }, place) => (bodies[body] = moved(bodies[body], push, pressure[place] - ambient)),
    );
    const rubs = await this.friction?.measure(source);
    rubs?.forEach((rub, { body }) => (bodies[body] = moved(bodies[body], rub.force, 1)));
    const ownFriction = resultant([...(rubs?.values() ?? [])].map((rub) => rub.force));
    const sums = summed(source.lattice.subdomain, [ownFriction, ...bodies].flat());
    const [friction, ...onBodies] = range(1 + bodies.length).map((each) => vectorOf((axis) => sums[3 * each + axis]));
    const force = resultant(onBodies);
    const [cosine, sine] = freestream ? directionOf(freestream.settings) : [1, 0];
    const [drag, lift] = [inner(force, [cosine, sine, 0]), inner(force, [-sine, cosine, 0])];
    const { area } = this;
    const scale = dynamic * area;
    return {
      force: this.trimmed(force),
      bodies: onBodies.map((each) => this.trimmed(each)),
      ...(rubs && { friction: this.trimmed(friction) }),
      drag,
      lift,
      ...(scale > 0 && { area, dragCoefficient: drag / scale, liftCoefficient: lift / scale }),
    };
  }

  async surface(source: Snapshot, freestream?: Freestream): Promise<Samples> {
    const { patches } = this;
    const axes = AXIS_NAMES.slice(0, source.lattice.dimensions);
    const { [PRESSURE]: pressure, ...fields } = await this.onWall(source);
    const { ambient, dynamic } = this.pressuresOf(freestream);
    const { columns } = this.ofAllRanks({
      body: Float64Array.from(patches, ({ body }) => body),
      ...columnsOf(
        axes,
        patches.map(({ position }) => position),
      ),
      ...columnsOf(
        axes.map((name) => `n${name}`),
        patches.map(({ normal }) => normal),
      ),
      ...fields,
      ...(dynamic > 0 && { cp: pressure.map((value) => (value - ambient) / dynamic) }),
      ...(await this.rubbing(source, dynamic)),
    });
    return columns;
  }

  /** In a viscous gas: the shear stress and the heat flux on the wall, and its temperature. */
  private async rubbing(source: Snapshot, dynamic: number): Promise<Samples> {
    const rubs = await this.friction?.measure(source);
    if (!rubs) return {};
    const { T: beside } = await this.sampler.sample(
      source,
      new Map([...pointFields(this.equation)].filter(([name]) => name === 'T')),
    );
    const shear = this.patches.map((patch): Vector => rubs.get(patch)?.shear ?? [0, 0, 0]);
    return {
      T: Float64Array.from(this.patches, (patch, place) => rubs.get(patch)?.grip.temperature || beside[place]),
      heat: Float64Array.from(this.patches, (patch) => rubs.get(patch)?.heat ?? 0),
      ...columnsOf(
        AXIS_NAMES.slice(0, source.lattice.dimensions).map((name) => `shear_${name}`),
        shear,
      ),
      ...(dynamic > 0 && { cf: Float64Array.from(shear, (stress) => norm(...stress) / dynamic) }),
    };
  }

  /** Undefined if the flow is nowhere brought below the speed of sound, as on a sharp wedge. */
  async stagnation(source: Snapshot, freestream?: Freestream): Promise<Stagnation | undefined> {
    const { spots, columns } = this.ofAllRanks(await this.onWall(source));
    const { [PRESSURE]: pressure, ...fields } = columns;
    const place = pressure.indexOf(pressure.reduce((a, b) => Math.max(a, b), -Infinity));
    if (place < 0 || fields.mach[place] >= 1) return undefined;
    const { position } = spots[place];
    return {
      position: this.trimmed(position),
      values: Object.fromEntries(Object.entries(fields).map(([name, values]) => [name, values[place]])),
      standoff:
        freestream && freestream.settings.mach > 1 ? await this.standoff(source, position, freestream) : undefined,
    };
  }

  /** Columns with a value for each of this rank's patches, as those of the whole surface. */
  private ofAllRanks(own: Samples): { spots: readonly Pick<Patch, 'position'>[]; columns: Samples } {
    const { subdomain, dimensions } = this.placement.lattice;
    if (!subdomain) return { spots: this.patches, columns: own };
    const all = subdomain.link.gather(this.patches.map(({ body, position }) => ({ body, position }))).flat();
    const spots = inOrder(
      all.map((spot, row) => ({ ...spot, row })),
      dimensions,
    );
    const sorted = Object.entries(joined(subdomain, own)).map(([name, values]) => [
      name,
      Float64Array.from(spots, ({ row }) => values[row]),
    ]);
    return { spots, columns: Object.fromEntries(sorted) };
  }

  /** The primitives, the pressure and the Mach number. The cells beside a wall still have some speed towards it. */
  private async onWall(source: Snapshot): Promise<Samples> {
    const { equation, patches } = this;
    const quantities = new Map([...[...pointFields(equation)].slice(0, equation.primitives.length), ...this.pressure]);
    quantities.set(SOUND, (state, point) => equation.speeds(state, point).signal);
    const { [SOUND]: sound, ...fields } = await this.sampler.sample(source, quantities);
    const velocity = VELOCITY_NAMES.slice(0, source.lattice.dimensions).map((name) => fields[name]);
    const mach = Float64Array.from(patches, ({ body, position, normal }, place) => {
      const beside =
        this.placement.shapes[body].surface?.(position).velocity ?? vectorOf((axis) => velocity[axis]?.[place] ?? 0);
      const along = moved(beside, normal, -inner(beside, normal));
      velocity.forEach((values, axis) => (values[place] = along[axis]));
      return sound[place] > 0 ? norm(...along) / sound[place] : 0;
    });
    return { ...fields, mach };
  }

  private async standoff(source: Snapshot, from: Vector, freestream: Freestream): Promise<number | undefined> {
    const { placement } = this;
    const { lattice } = placement;
    const widths = lattice.widthsOf(lattice.cellAt(lattice.sharesAt(from)[0].place));
    const step = Math.min(...this.trimmed(widths)) / SAMPLES_PER_CELL;
    const direction = directionOf(freestream.settings);
    const longest = Math.max(...vectorOf((axis) => lattice.upper[axis] - lattice.lower[axis]));
    const line = range(Math.min(MOST_SAMPLES, Math.ceil(longest / step))).map((n) => moved(from, direction, -n * step));
    const end = line.findIndex(
      (point, n) => !lattice.contains(point) || (n > SAMPLES_PER_CELL && isInBody(point, placement)),
    );
    const { [PRESSURE]: pressure } = await sampleAt(
      source,
      end < 0 ? line : line.slice(0, end),
      this.pressure,
      placement,
    );
    const index = shockAlong(pressure, this.pressuresOf(freestream).ambient);
    return index === undefined ? undefined : index * step;
  }

  private pressuresOf(freestream?: Freestream): { ambient: number; dynamic: number } {
    if (!freestream) return { ambient: 0, dynamic: 0 };
    const { equation } = this;
    const { point, speed, primitives } = freestream;
    const state = equation.toConserved(primitives.map(scalar));
    const [ambient, density] = numbersOf([wallPressure(equation, state, point), state[0]]);
    return { ambient, dynamic: 0.5 * density * speed ** 2 };
  }

  private trimmed(vector: Vector): number[] {
    return vector.slice(0, this.placement.lattice.dimensions);
  }
}
