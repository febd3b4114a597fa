import * as z from 'zod/mini';
import { CaseError } from '../../src/base/errors.js';
import type { Precision } from '../../src/base/precision.js';
import { isMapping, read } from '../../src/base/schema.js';
import type { CheckedCase } from '../../src/case/problem.js';
import type { Layout } from '../../src/ir/fields/layout.js';
import type { Changes } from '../../src/ir/runtime/engine.js';
import type { Subdomain } from '../../src/ir/runtime/subdomain.js';
import { Lattice } from '../../src/mesh/immersed/lattice.js';
import type { Placement } from '../../src/mesh/immersed/placement.js';
import type { Snapshot } from '../../src/numerics/immersed/snapshot.js';
import type { Space } from '../../src/numerics/step/space.js';
import type { Bodies } from '../../src/physics/bodies/bodies.js';
import { readFreestream, type Freestream } from '../../src/physics/boundaries/freestream.js';
import { HOLD_PARAMETER } from '../../src/physics/boundaries/outflow.js';
import type { Gauges } from '../../src/post/measure/gauges.js';
import type { Samples } from '../../src/post/measure/sampler.js';
import { readPoint } from '../../src/post/measure/settings.js';

/** Gives the engine changes, and has it fill its ghost cells again. */
type Apply = (changes: Changes) => Promise<void>;

/** What can change during a run: where the bodies are, and the stream that meets them. */
export class Scene {
  bodies?: Bodies;
  placement?: Placement;
  freestream?: Freestream;
  /** The open sides are no longer held to the initial state. */
  hasLetGo = false;
  private madeLattice?: Lattice;
  private madeGauges?: Gauges;

  constructor(
    private readonly problem: CheckedCase,
    private readonly space: Space,
    /** That of the uncut grid. */
    readonly layout: Layout,
    private readonly precision: Precision,
    readonly subdomain?: Subdomain,
  ) {
    this.bodies = problem.bodies;
    this.freestream = problem.freestream;
  }

  get lattice(): Lattice {
    return (this.madeLattice ??= new Lattice(this.space, this.layout, this.subdomain));
  }

  async gauges(): Promise<Gauges> {
    const { grid, equation, measure } = this.problem;
    if (!this.placement) throw new CaseError(['bodies'], 'missing. Forces and surface values need a body.');
    const { Gauges } = await import('../../src/post/measure/gauges.js');
    const isAxisymmetric = grid.geometry === 'axisymmetric';
    return (this.madeGauges ??= new Gauges(this.placement, equation, isAxisymmetric, measure.area));
  }

  async probe(source: Snapshot, points: unknown): Promise<Samples> {
    const given = read(z.array(z.unknown()), points, ['probe']);
    const checked = given.map((point, place) => readPoint(point, this.problem.grid, ['probe', place]));
    const { probe } = await import('../../src/post/measure/gauges.js');
    return probe(source, checked, this.placement);
  }

  /** Puts the case's bodies on the grid, and returns what an engine needs to know of them. */
  async placeBodies(): Promise<Changes | undefined> {
    if (!this.bodies) return undefined;
    const { install } = await import('../../src/numerics/immersed/install.js');
    const { placement, changes } = install(this.bodies, this.lattice, this.precision);
    this.placement = placement;
    return changes;
  }

  async setBodies(value: unknown, source: Snapshot, apply: Apply): Promise<void> {
    if (!this.bodies || !this.placement) {
      throw new CaseError(['bodies'], 'the case was compiled without them. Give it "bodies: []" to add some later.');
    }
    const bodies = this.bodies.replacedBy(value);
    const { install, refill } = await import('../../src/numerics/immersed/install.js');
    const { placement, changes } = install(bodies, this.lattice, this.precision);
    const patch = await refill(this.placement, placement, source);
    [this.bodies, this.placement, this.madeGauges] = [bodies, placement, undefined];
    await apply({ ...changes, patch });
  }

  /** For when the host has replaced the fluid at the sides, so that the initial state no longer says what is beyond. */
  async letGo(apply: Apply): Promise<void> {
    if (this.hasLetGo || !this.problem.boundaries.flat().some(({ followsInitial }) => followsInitial)) return;
    this.hasLetGo = true;
    await apply({ parameters: { [HOLD_PARAMETER]: 0 } });
  }

  async setFreestream(changes: unknown, apply: Apply): Promise<void> {
    if (!this.freestream) {
      throw new CaseError(['freestream'], 'the case has none to change. Give it one, as in "freestream: { mach: 2 }".');
    }
    const settings = isMapping(changes) ? { ...this.freestream.settings, ...changes } : changes;
    this.freestream = readFreestream(settings, this.space.equation, this.space.grid);
    await apply({ parameters: this.freestream.parameters });
  }
}
