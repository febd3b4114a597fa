import { range } from '../../base/lists.js';
import { tabulate } from '../../ir/interpreter/tabulate.js';
import { fluidSharesAt } from '../../mesh/immersed/images.js';
import type { Share } from '../../mesh/immersed/lattice.js';
import type { Placement } from '../../mesh/immersed/placement.js';
import { gripAt, inner, moved, vectorOf, type Grip, type Surface, type Vector } from '../../mesh/shapes/shape.js';
import type { Snapshot } from '../../numerics/immersed/snapshot.js';
import type { Diffusion } from '../../physics/model/diffusion.js';
import { Sampler, type Quantities } from './sampler.js';
import type { Patch } from './surface.js';

/** What a viscous gas does to a patch of a no-slip wall. */
export interface Rub {
  readonly grip: Grip;
  /** The viscous force on the whole patch. */
  readonly force: Vector;
  /** The shear stress, and the heat that goes into the wall, per unit of area. */
  readonly shear: Vector;
  readonly heat: number;
}

/** Two points off a patch, and how their differences from the wall give the slope along its normal. */
interface Probe {
  readonly patch: Patch;
  readonly grip: Grip;
  readonly shares: readonly (readonly Share[])[];
  readonly weights: readonly number[];
  /** For each coordinate, the part of the velocity's derivative that the wall's own sliding makes. */
  readonly sliding: readonly Vector[];
}

/** In cells, along the normal. */
const HEIGHTS = [0.75, 1.75];

function probeAt(placement: Placement, patch: Patch, surface: Surface): Probe {
  const { lattice, shapes } = placement;
  const { position, normal } = patch;
  const widths = lattice.widthsOf(lattice.cellAt(patch.shares[0].place));
  const cell = Math.hypot(...vectorOf((axis) => normal[axis] * widths[axis]));
  const shares = HEIGHTS.map(
    (height) => fluidSharesAt(placement, moved(position, normal, height * cell)) ?? patch.shares,
  );
  // A parabola in the distance from the wall, fitted to the cells themselves, so that interpolation adds no error to it.
  const [[near, nearSquare], [far, farSquare]] = shares.map((cells) =>
    [1, 2].map((power) =>
      cells.reduce((sum, each) => sum + each.weight * shapes[patch.body].distance(...each.position) ** power, 0),
    ),
  );
  const determinant = near * farSquare - far * nearSquare;
  // In a narrow gap there is room for a line only.
  const weights =
    far > 1.5 * near && determinant > 0.1 * cell ** 3
      ? [farSquare / determinant, -nearSquare / determinant]
      : [1 / Math.max(near, 0.5 * cell), 0];
  const step = 1e-3 * cell;
  const sliding = range(lattice.dimensions).map((axis) => {
    const along = moved(
      vectorOf((other) => Number(other === axis)),
      normal,
      -normal[axis],
    );
    const [before, after] = [-step, step].map((by) => surface(moved(position, along, by)).velocity);
    return vectorOf((part) => (after[part] - before[part]) / (2 * step));
  });
  return { patch, grip: gripAt(surface, position, normal), shares, weights, sliding };
}

/** Measures friction and heat flux on the patches of no-slip bodies. */
export class FrictionGauge {
  private readonly probes: readonly Probe[];
  private readonly sampler: Sampler;
  private readonly potentials: Quantities;

  constructor(
    placement: Placement,
    patches: readonly Patch[],
    private readonly diffusion: Diffusion,
    private readonly isAxisymmetric: boolean,
  ) {
    this.probes = patches.flatMap((patch) => {
      const { surface } = placement.shapes[patch.body];
      return surface ? [probeAt(placement, patch, surface)] : [];
    });
    this.sampler = new Sampler(this.probes.flatMap(({ shares }) => shares));
    this.potentials = new Map(
      diffusion.names.map((name, place) => [name, (state) => diffusion.potentials(state)[place]]),
    );
  }

  async measure(source: Snapshot): Promise<Map<Patch, Rub>> {
    const { probes, diffusion } = this;
    const { dimensions } = source.lattice;
    const samples = await this.sampler.sample(source, this.potentials);
    if (probes.length === 0) return new Map();
    const rows = probes.map(({ patch: { normal }, grip, weights, sliding }, row) => {
      const held = [...grip.velocity.slice(0, dimensions), grip.temperature || undefined];
      const seen = diffusion.names.map((name) => [samples[name][2 * row], samples[name][2 * row + 1]]);
      const slopes = seen.map(([near, far], place) => {
        const wall = held[place];
        return wall === undefined ? 0 : weights[0] * (near - wall) + weights[1] * (far - wall);
      });
      const gradients = sliding.flatMap((own, axis) =>
        slopes.map((slope, place) => slope * normal[axis] + (place < dimensions ? own[place] : 0)),
      );
      return [...seen.map(([near], place) => held[place] ?? near), ...gradients];
    });
    const count = diffusion.names.length;
    const fluxes = tabulate(
      rows[0].map((_, column) => Float64Array.from(rows, (row) => row[column])),
      (columns) => {
        const [values, ...gradients] = range(dimensions + 1).map((part) =>
          columns.slice(part * count, (part + 1) * count),
        );
        return range(dimensions).flatMap((axis) =>
          diffusion.flux(axis, { values, gradients }).slice(1, dimensions + 2),
        );
      },
    );

    return new Map(
      probes.map(({ patch, grip }, row): [Patch, Rub] => {
        /** What flows into the wall through a face: momentum along each axis, then energy. */
        const taken = (face: Vector, variable: number): number =>
          range(dimensions).reduce(
            (sum, axis) => sum - face[axis] * fluxes[axis * (dimensions + 1) + variable][row],
            0,
          );
        const [traction, whole] = [patch.normal, patch.face].map((face) =>
          vectorOf((axis) => (axis < dimensions ? taken(face, axis) : 0)),
        );
        const rub: Rub = {
          grip,
          force: this.isAxisymmetric ? [whole[0], 0, 0] : whole,
          shear: moved(traction, patch.normal, -inner(traction, patch.normal)),
          heat: grip.temperature ? taken(patch.normal, dimensions) - inner(traction, grip.velocity) : 0,
        };
        return [patch, rub];
      }),
    );
  }
}
