/** A program for mpirun: solves the jobs of a JSON file in one start of MPI, and writes what each gave beside it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { onRanks } from '../../../dist/host/run/ranks.js';
import { startSimulation } from '../../../dist/host/run/start.js';

async function outcomeOf(ranks, caseObject, options) {
  const simulation = await startSimulation(caseObject, options, undefined, ranks);
  const failure = await simulation.step(caseObject.time.steps).catch((error) => {
    if (error.name !== 'RunError') throw error;
    return error.message;
  });
  const { time, steps, guard, residualHistory, warnings, bodies, problem, progress } = simulation;
  const fields = {};
  for (const name of simulation.fields) {
    fields[name] = ranks.gather((await simulation.read(name)).data).flatMap((rows) => [...rows]);
  }
  const [surface, stagnation] = bodies.length > 0 ? [await simulation.surface(), await simulation.stagnation()] : [];
  const lines = [...problem.measure.lines.values()].flat().map((point) => point.slice(0, problem.grid.cells.length));
  const probes = await simulation.probe(lines);
  const sums = {
    totals: await simulation.totals(),
    forces: bodies.length > 0 ? await simulation.forces() : undefined,
    errors: caseObject.exact && (await simulation.errors()),
  };
  const held = Math.max(...ranks.gather(simulation.plan.layout.plane));
  simulation.destroy();
  const moment = { time, steps, rate: progress.rate, guard, residualHistory };
  return { exact: { failure, ...moment, warnings, fields, surface, stagnation, probes }, sums, held };
}

process.exitCode = await onRanks({ mpi: true }, async (ranks) => {
  const outcomes = [];
  for (const job of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
    outcomes.push(await outcomeOf(ranks, job.caseObject, job.options));
  }
  if (ranks.rank === 0) writeFileSync(process.argv[3], JSON.stringify(outcomes));
  return 0;
});
