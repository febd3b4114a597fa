/** What each rank of bench/ranks.ts runs. It takes a job as JSON, and rank 0 prints a `Timing`. */
import type { Communicator } from '../host/mpi/communicator.js';
import { onRanks } from '../host/run/ranks.js';
import { startSimulation, type CaseFlags } from '../host/run/start.js';
import type { Traffic } from './scaling-model.js';

export interface Timing {
  /** For a step, in the fastest sample. */
  readonly seconds: number;
  readonly traffic: Traffic;
}

/** Whole cycles of the default scheme's sweeps. */
const STEPS = 6;
const SAMPLES = 6;

const { caseObject, flags } = JSON.parse(process.argv[2]) as { caseObject: unknown; flags: CaseFlags };

async function time(world: Communicator): Promise<number> {
  let [bytes, exchanges, reductions] = [0, 0, 0];
  const counting: Communicator = {
    rank: world.rank,
    size: world.size,
    barrier: () => world.barrier(),
    reduce: (values, operation) => world.reduce(values, operation),
    gather: (value) => world.gather(value),
    collect: (value) => world.collect(value),
    conclude: (error) => world.conclude(error),
    abort: (status) => world.abort(status),
    gatherNumbers: (values) => (reductions++, world.gatherNumbers(values)),
    exchange(sends, receives) {
      exchanges += Number(sends.length > 0);
      for (const { data } of sends) bytes += data.byteLength;
      world.exchange(sends, receives);
    },
  };
  const simulation = await startSimulation(caseObject, flags, undefined, counting);
  try {
    // Kernels are compiled on first use.
    await simulation.step(STEPS);
    [bytes, exchanges, reductions] = [0, 0, 0];
    let best = Infinity;
    for (let sample = 0; sample < SAMPLES; sample++) {
      world.barrier();
      const began = performance.now();
      // Each batch ends in one more reduction, which is no step's.
      await simulation.step(STEPS, { onProgress: () => reductions-- });
      best = Math.min(best, (performance.now() - began) / 1000 / STEPS);
    }
    const steps = STEPS * SAMPLES;
    const traffic = { bytes: bytes / steps, exchanges: exchanges / steps, reductions: reductions / steps };
    if (world.rank === 0) console.log(JSON.stringify({ seconds: best, traffic } satisfies Timing));
    return 0;
  } finally {
    simulation.destroy();
  }
}

process.exitCode = await onRanks({ mpi: true }, time);
