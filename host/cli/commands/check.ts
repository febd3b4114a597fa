import type { Precision } from '../../../src/base/precision.js';
import { requireCombinable } from '../../../src/case/features.js';
import { readProblem, type CheckedCase } from '../../../src/case/problem.js';
import { resolveCase } from '../../../src/case/resolve.js';
import { wholePlan } from '../../../src/compile/passes.js';
import { createSpace } from '../../../src/compile/space.js';
import { geodesy } from '../../../src/io/geo/projections.js';
import type { Plan } from '../../../src/ir/plan/plan.js';
import type { Grid } from '../../../src/mesh/grid/grid.js';
import { Simulation } from '../../api/simulation.js';
import { referenceBackend } from '../../cpu/backends.js';
import { MOST_HELD_VALUES } from '../../engine/backend.js';
import { nodePlatform } from '../../node/platform.js';
import { EXIT } from '../../run/exit.js';
import { say } from '../../run/report.js';
import { withCase } from './case-source.js';

function size(bytes: number): string {
  return bytes < 2 ** 30 ? `${(bytes / 2 ** 20).toFixed(1)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}

interface Trial {
  readonly plan: Plan;
  /** In bytes. */
  readonly memory: Record<Precision | 'largestBuffer', number>;
  readonly warnings: string[];
}

/** Sets a case up as a run would, on the CPU, and takes no step. */
export async function tryCase(problem: CheckedCase, precision: Precision = 'f32'): Promise<Trial> {
  const space = createSpace(problem);
  const plan = await wholePlan(problem, space);
  const buffers = plan.buffers.map((components) => 4 * components * plan.layout.plane);
  const f32 = buffers.reduce((a, b) => a + b);
  const memory = { f32, f64: 2 * f32, largestBuffer: Math.max(...buffers) };

  // A case is often checked on a smaller machine than it will run on.
  const backend = referenceBackend(precision, nodePlatform.memory);
  const fitsOneProcess = memory.largestBuffer <= 4 * MOST_HELD_VALUES;
  const fits = memory[precision] <= nodePlatform.memory / 2 && fitsOneProcess;
  requireCombinable(problem, { slabs: !fitsOneProcess });
  const simulation = fits ? await Simulation.start(problem, backend) : undefined;
  const warnings = simulation
    ? simulation.warnings
    : ['The initial values were not checked, as this machine has too little memory.'];
  simulation?.destroy();
  if (!fitsOneProcess) warnings.push('No one process can hold this grid. Run it with --mpi.');
  return { plan, memory, warnings };
}

function describePlace({ georeference, lower, upper, sphere }: Grid): string[] {
  if (!georeference || sphere) return [];
  const [from, to] = [lower, upper].map((corner) => corner.map((at) => Number(at.toPrecision(10))).join(', '));
  const unit = georeference.scale === 1 ? '' : ', in metres';
  return [`The grid is in ${geodesy().nameOf(georeference.system)}${unit}, from (${from}) to (${to}).`];
}

export function check(fileOrName: string, flags: { set: readonly string[]; json?: boolean }): Promise<number> {
  return withCase(fileOrName, flags.set, async ({ name, value }) => {
    const problem = readProblem(value);
    const { memory, warnings } = await tryCase(problem);
    for (const warning of warnings) say(`Warning: ${warning}`);
    const lines = [
      `${name} is valid: ${problem.equation.name}, ${problem.grid.cells.join(' x ')} cells, ${problem.scheme.name}.`,
      ...describePlace(problem.grid),
      `Memory: ${size(memory.f32)} in f32 and ${size(memory.f64)} in f64. The largest GPU buffer is ${size(memory.largestBuffer)} in one slab.`,
    ];
    console.log(
      flags.json ? JSON.stringify({ memory, warnings, case: resolveCase(problem) }, null, 2) : lines.join('\n'),
    );
    return EXIT.ok;
  });
}
