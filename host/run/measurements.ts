import { brief } from '../../src/base/errors.js';
import { columnsOfRows, encodeCsv } from '../../src/io/formats/csv.js';
import { AXIS_NAMES } from '../../src/mesh/grid/grid.js';
import type { Vector } from '../../src/mesh/shapes/shape.js';
import { gaugedNames } from '../../src/physics/model/fields.js';
import type { Forces, Stagnation } from '../../src/post/measure/gauges.js';
import type { Samples } from '../../src/post/measure/sampler.js';
import type { Simulation } from '../api/simulation.js';
import type { Results } from './results.js';
import { FILES, hasForces, lineFile } from './run-files.js';
import type { RunNotes } from './run-notes.js';

type Row = Record<string, number>;

/** What the summary tells of the last state. */
export interface Measured {
  readonly forces?: Forces;
  readonly stagnation?: Stagnation;
  readonly probes?: Record<string, Row>;
}

/** By default a history has this many rows each time that the number of steps doubles. */
const ROWS_PER_DOUBLING = 128;

/** The number of steps at which the histories next get a row. A resumed run keeps to the same ones. */
export function nextRowAt(simulation: Simulation): number {
  const { steps, problem } = simulation;
  if (!hasForces(problem) && problem.measure.points.size === 0) return Infinity;
  // Even, so that a scheme that alternates its sweeps is always seen in the same phase.
  const every = problem.measure.every ?? Math.max(2, 2 ** Math.floor(Math.log2(steps / ROWS_PER_DOUBLING)));
  return every * (Math.floor(steps / every) + 1);
}

function probeAt(simulation: Simulation, points: Iterable<Vector>): Promise<Samples> {
  return simulation.probe([...points].map((point) => point.slice(0, simulation.problem.grid.cells.length)));
}

async function measureNow(simulation: Simulation): Promise<Measured> {
  const { points } = simulation.problem.measure;
  const columns = Object.entries(points.size > 0 ? await probeAt(simulation, points.values()) : {});
  const rowOf = (place: number): Row => Object.fromEntries(columns.map(([field, values]) => [field, values[place]]));
  return {
    forces: hasForces(simulation.problem) ? await simulation.forces() : undefined,
    probes: points.size > 0 ? Object.fromEntries([...points.keys()].map((name, n) => [name, rowOf(n)])) : undefined,
  };
}

function rowsOf({ steps, time, problem }: Simulation, { forces, probes }: Measured): RunNotes['measured'] {
  const rowOf = (entries: (readonly [string, number | undefined])[]): Row[] => [
    { step: steps, time, ...Object.fromEntries(entries.filter(([, value]) => value !== undefined)) },
  ];
  const components = (force: readonly number[], suffix = ''): [string, number][] =>
    force.map((value, axis) => [`f${AXIS_NAMES[axis]}${suffix}`, value]);
  return {
    forces: forces
      ? rowOf([
          ...components(forces.force),
          ['drag', forces.drag],
          ['lift', forces.lift],
          ['cd', forces.dragCoefficient],
          ['cl', forces.liftCoefficient],
          ...(forces.bodies.length > 1 ? forces.bodies.flatMap((each, body) => components(each, `_${body}`)) : []),
        ])
      : [],
    probes: probes
      ? rowOf(
          Object.entries(probes).flatMap(([name, values]) =>
            gaugedNames(problem.equation).map((field) => [`${name}_${field}`, values[field]] as const),
          ),
        )
      : [],
  };
}

export async function recordRow(simulation: Simulation, { measured }: RunNotes): Promise<void> {
  const { forces, probes } = rowsOf(simulation, await measureNow(simulation));
  measured.forces.push(...forces);
  measured.probes.push(...probes);
}

/** Writes the histories, which end with the last state, and that state's surface and lines. */
export async function writeMeasurements(simulation: Simulation, { folder, notes }: Results): Promise<Measured> {
  const now = await measureNow(simulation);
  const last = rowsOf(simulation, now);
  for (const history of ['forces', 'probes'] as const) {
    const rows = [...notes.measured[history].filter(({ step }) => step < simulation.steps), ...last[history]];
    if (rows.length > 0) await folder.write(FILES[history], encodeCsv(columnsOfRows(rows)));
  }
  for (const [name, points] of simulation.problem.measure.lines) {
    await folder.write(lineFile(name), encodeCsv(await probeAt(simulation, points)));
  }
  if (!now.forces) return now;
  await folder.write(FILES.surface, encodeCsv(await simulation.surface()));
  return { ...now, stagnation: await simulation.stagnation() };
}

export function describeMeasured({ forces, stagnation }: Measured): string | undefined {
  if (!forces) return undefined;
  const { drag, dragCoefficient } = forces;
  const rounded = (value: number): string => brief(Number(value.toPrecision(4)));
  const coefficient = dragCoefficient === undefined ? '' : `, drag coefficient ${rounded(dragCoefficient)}`;
  const standoff = stagnation?.standoff === undefined ? '' : `, shock stand-off ${rounded(stagnation.standoff)}`;
  return `Drag ${rounded(drag)}${coefficient}${standoff}.`;
}
