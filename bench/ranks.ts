/** The figures of docs/mpi.md. Run it from a clone, with nothing else running: `node dist/bench/ranks.js --help`. */
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { formatTable } from '../host/run/report.js';
import { readProblem } from '../src/case/problem.js';
import { lower } from '../src/compile/passes.js';
import { createSpace } from '../src/compile/space.js';
import { costOf } from '../src/ir/plan/cost.js';
import { MPIRUN_FLAGS } from './mpirun.js';
import type { Timing } from './rank-timing.js';
import { modelledSeconds, type Traffic } from './scaling-model.js';
import { FILTERED, RICHTMYER, weakBlast } from './workloads.js';

const flags = new Command('node dist/bench/ranks.js')
  .option('--cells <count>', 'along each side of the cube', Number, 128)
  .option('--backend <name>', 'for each rank; wasm has one thread', 'wasm')
  .parse()
  .opts<{ cells: number; backend: string }>();

const SCHEMES = { 'Default scheme': {}, 'Rotated Richtmyer': RICHTMYER, 'With the switched filter': FILTERED };
const GPUS = [1, 2, 4, 8, 16, 32, 64];
/** The model's cube, which all GPUs share or each has to itself. */
const SIDE = 768;

function timingOn(ranks: number, caseObject: object): Timing {
  const job = JSON.stringify({ caseObject, flags: { backend: flags.backend, threads: 1 } });
  const program = [process.execPath, fileURLToPath(new URL('rank-timing.js', import.meta.url)), job];
  // Bound to one core, a rank would share it with its own compiler and collector.
  const launch = [...MPIRUN_FLAGS, '--bind-to', 'none', '--mca', 'mpi_yield_when_idle', '1', '-n', String(ranks)];
  return JSON.parse(execFileSync('mpirun', [...launch, ...program], { encoding: 'utf8' })) as Timing;
}

/** The milliseconds of a step, and the share of the ideal speed, for one cube and for a cube on each GPU. */
function modelRows(caseObject: object, measured: Traffic): string[][] {
  const problem = readProblem(caseObject);
  const plan = lower(problem, createSpace(problem));
  const [x, y] = plan.layout.halo;
  const bytes = (measured.bytes * (SIDE + 2 * x) * (SIDE + 2 * y)) / plan.layout.strides[2];
  const stateBytes = costOf(plan).bytesPerCell * SIDE ** 3;
  const secondsFor = (gpus: number, cubes: number): number =>
    modelledSeconds(gpus, cubes * stateBytes, { ...measured, bytes });
  return GPUS.map((gpus) => [
    String(gpus),
    ...[1, gpus].flatMap((cubes) => {
      const seconds = secondsFor(gpus, cubes);
      return [(1000 * seconds).toFixed(1), ((secondsFor(1, 1) * cubes) / gpus / seconds).toFixed(2)];
    }),
  ]);
}

const results = Object.entries(SCHEMES).map(([name, changes]) => {
  const caseObject = { ...weakBlast(flags.cells), ...changes };
  const [one, two] = [1, 2].map((ranks) => timingOn(ranks, caseObject));
  const rates = [one, two].map(({ seconds }) => (flags.cells ** 3 / seconds / 1e6).toPrecision(3));
  const { bytes, exchanges, reductions } = two.traffic;
  const counts = [Math.round(bytes), exchanges, reductions].map((count) => String(Number(count.toFixed(2))));
  return { caseObject, two, row: [name, ...rates, (one.seconds / two.seconds).toFixed(2), ...counts] };
});

const heading = ['Scheme', 'One rank, M/s', 'Two ranks', 'Ratio', 'Bytes across a cut', 'Exchanges', 'Reductions'];
const modelHeading = ['GPUs', `${SIDE}^3 in all, ms`, 'Efficiency', `${SIDE}^3 each, ms`, 'Efficiency'];
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}, ${flags.backend}, ${flags.cells}^3

${formatTable([heading, ...results.map(({ row }) => row)])}

A model, not a measurement, of the default scheme:

${formatTable([modelHeading, ...modelRows(results[0].caseObject, results[0].two.traffic)])}`);
