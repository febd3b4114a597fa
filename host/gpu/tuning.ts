import { emitWgsl } from '../../shaders/emit.js';
import { CHOICES, type GpuProfile } from '../../shaders/profiles.js';
import { buildProgram, dispatchOf } from '../../shaders/program.js';
import { product } from '../../src/base/lists.js';
import { nodesUnder } from '../../src/ir/expression/node.js';
import { rootsOf, type Kernel } from '../../src/ir/kernel/kernel.js';
import { reachOf, widest } from '../../src/ir/kernel/reach.js';
import { slabPlansOf, type Phase, type Plan } from '../../src/ir/plan/plan.js';
import type { GpuHost } from './backend.js';
import { UNKNOWN_ADAPTER } from './device.js';

/** Keeps choices from one run to the next. It may forget, and it never throws. */
export interface Memo {
  get(key: string): unknown;
  set(key: string, value: string): void;
}

export interface Tuning {
  readonly memo: Memo;
  /** By default only large grids on a hardware GPU are tuned. */
  readonly tune?: boolean;
}

/** On fewer cells, most runs end sooner than the timing would. */
const LEAST_TUNED_CELLS = 2 ** 22;
/** For each kernel. No further choice is tried after this long. */
const BUDGET_MILLISECONDS = 2000;
/** A smaller gain may be noise. */
const LEAST_GAIN = 1.03;

/** Kernels of about the same size and the same stencil, on grids of about the same size, share their choices. */
function keyOf({ adapter }: GpuHost, kernel: Kernel): string {
  const roots = rootsOf(kernel);
  const sizes = [nodesUnder(roots).length, ...(kernel.uncut ?? kernel.region).size].map((size) =>
    Math.round(Math.log2(size)),
  );
  const reach = widest([...reachOf(roots).values()]);
  return JSON.stringify([adapter.name, adapter.hasSubgroups, reach, sizes, kernel.stores.length]);
}

function changed(base: GpuProfile, names: readonly string[]): GpuProfile {
  const changes = CHOICES.flatMap((choice) => Object.entries(choice).filter(([name]) => names.includes(name)));
  return Object.assign({}, base, ...changes.map(([, change]) => change)) as GpuProfile;
}

/** Settles one choice after another, each by timing its options against the best so far. Undefined if nothing can be timed. */
async function search(
  host: GpuHost,
  plan: Plan,
  phase: Phase,
  kernel: Kernel,
  base: GpuProfile,
): Promise<string[] | undefined> {
  const began = performance.now();
  const empty = buildProgram({ ...plan, preparation: { ...plan.preparation, kernels: [] }, phases: [] }, base);
  let best: string[] = [];
  for (const choice of CHOICES) {
    const options = Object.keys(choice).filter((name) => host.adapter.hasSubgroups || !choice[name].subgroups);
    const shaders: string[] = [];
    // An option that changes nothing for this kernel gives a shader that is already in the list.
    const trials = [best, ...options.map((name) => [...best, name])]
      .map((names) => {
        const shader = emitWgsl(kernel, plan.layout, changed(base, names));
        return { names, isNew: !shaders.includes(shader.code), dispatch: dispatchOf(kernel, shader, phase, shaders) };
      })
      .filter(({ isNew }) => isNew);
    if (trials.length === 1) continue;
    const rates = await host.measure({ ...empty, shaders, preparation: trials.map(({ dispatch }) => dispatch) });
    if (rates.length === 0) return undefined;
    const fastest = Math.max(...rates);
    if (fastest > LEAST_GAIN * rates[0]) best = trials[rates.indexOf(fastest)].names;
    if (performance.now() - began > BUDGET_MILLISECONDS) break;
  }
  return best;
}

/** The profile in which each of the plan's main kernels runs fastest on this adapter. */
export async function tuneKernels(
  host: GpuHost,
  plan: Plan,
  base: GpuProfile,
  { memo, tune }: Tuning,
): Promise<Map<Kernel, GpuProfile>> {
  const profiles = new Map<Kernel, GpuProfile>();
  if (!(tune ?? (!host.adapter.isSoftware && product(plan.layout.interior.size) >= LEAST_TUNED_CELLS))) return profiles;
  const found = new Map<string, string>();
  // With no name, one GPU's choices would be taken for another's.
  const lasting = host.adapter.name === UNKNOWN_ADAPTER ? undefined : memo;
  for (const [slab, phase] of slabPlansOf(plan).flatMap((own) => own.phases.map((each) => [own, each] as const))) {
    for (const kernel of phase.kernels.filter(({ role, onlyIf }) => role === 'stencil' && !onlyIf)) {
      const key = keyOf(host, kernel);
      const kept = found.get(key) ?? lasting?.get(key);
      const names = typeof kept === 'string' ? kept : (await search(host, slab, phase, kernel, base))?.join();
      if (names === undefined) return profiles;
      if (names !== kept) lasting?.set(key, names);
      found.set(key, names);
      const profile = changed(base, names.split(','));
      profiles.set(kernel, { ...profile, subgroups: profile.subgroups && host.adapter.hasSubgroups });
    }
  }
  return profiles;
}
