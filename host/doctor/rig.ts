import type { GpuProfile } from '../../shaders/profiles.js';
import { remember } from '../../src/base/lists.js';
import type { Case } from '../../src/case/case.js';
import { readProblem } from '../../src/case/problem.js';
import { Simulation } from '../api/simulation.js';
import { referenceBackend } from '../cpu/backends.js';
import type { Backend } from '../engine/backend.js';
import { gpuBackend, type GpuHost } from '../gpu/backend.js';

/** What a finished run leaves to compare. */
export interface Solution {
  readonly fields: Readonly<Record<string, ArrayLike<number>>>;
  readonly totals: { readonly before: Record<string, number>; readonly after: Record<string, number> };
  readonly time: number;
  readonly correctedCells: number;
}

export interface GpuSetting {
  /** By default, the shapes that the adapter gets in a user's run. */
  readonly profile?: GpuProfile;
  readonly slabs?: number;
}

/** Solves cases to their ends, on the device under test and on the reference. */
export class Rig {
  private readonly references = new Map<Case, Promise<Solution>>();

  constructor(
    readonly host: GpuHost,
    private readonly signal?: AbortSignal,
  ) {}

  onGpu(given: Case, { profile, slabs }: GpuSetting = {}): Promise<Solution> {
    return this.solve(given, { ...gpuBackend(this.host, profile), slabs, close: () => undefined });
  }

  /** In f32, with every operation rounded. */
  onReference(given: Case): Promise<Solution> {
    return remember(this.references, given, () => this.solve(given, referenceBackend('f32', Infinity)));
  }

  private async solve(given: Case, backend: Backend): Promise<Solution> {
    const simulation = await Simulation.start(readProblem(given), backend);
    try {
      const before = await simulation.totals();
      const { end, steps = Infinity } = simulation.problem.time;
      await simulation.advance(steps, end, { signal: this.signal });
      const after = await simulation.totals();
      const fields: Record<string, ArrayLike<number>> = {};
      for (const name of Object.keys(after)) fields[name] = (await simulation.read(name)).data;
      return { fields, totals: { before, after }, time: simulation.time, ...simulation.guard };
    } finally {
      simulation.destroy();
    }
  }
}
