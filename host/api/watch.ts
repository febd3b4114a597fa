import type { FloatArray } from '../../src/base/precision.js';
import { seriesWarnings } from '../../src/mesh/formulas/time-series.js';
import { cellWidth } from '../../src/mesh/grid/grid.js';
import type { Reading } from '../../src/post/doubts/drift.js';
import type { Doubt } from '../../src/post/doubts/evidence.js';
import type { Solver } from './solver.js';

/** The factors by which the steps grow between two looks: at the state, and at the forces. */
const [STATE_GAP, FORCE_GAP] = [2, 2 ** (1 / 8)];
const FIRST_LOOK = 8;

/** The next of a fixed series of even step counts, so that what is found depends on no batch and on no resume. */
function milestoneAfter(steps: number, gap: number): number {
  let milestone = FIRST_LOOK;
  while (milestone <= steps) milestone = 2 * Math.ceil((milestone * gap) / 2);
  return milestone;
}

/** Looks for doubts about a run, some tens of times however long it is. Each look needs the engine to itself. */
export class Watch {
  private readonly found = new Map<Doubt | 'drift', string>();
  private readings: Reading[] = [];
  private lookedAt = 0;

  constructor(private readonly solver: Solver) {}

  get warnings(): string[] {
    const { scene, problem, plan } = this.solver;
    const shapes = scene.bodies?.shapes ?? [];
    const buried = [...problem.measure.points].filter(([, point]) =>
      shapes.some(({ distance }) => distance(...point) < 0),
    );
    return [
      ...(scene.placement?.warnings ?? []),
      ...buried.map(
        ([name]) => `The probe ${name} lies in a body, where there is no flow to measure: move it outside.`,
      ),
      ...seriesWarnings(plan.control.series?.tables ?? [], problem.time.end),
      ...this.found.values(),
    ];
  }

  /** The steps at which a run has to pause for a look. Most cases can wait until it stops by itself. */
  get nextPause(): number {
    const { problem, progress, shared } = this.solver;
    if (this.hasForces && shared.stepper.latency > 0) {
      // Each pause costs several waits, and only the forces of a run's last third are compared.
      const { end = Infinity, steps = Infinity } = problem.time;
      const halfway = Math.min(steps, progress.time > 0 ? (progress.steps * end) / progress.time : Infinity) / 2;
      const forces = halfway < Infinity ? milestoneAfter(Math.max(progress.steps, halfway), FORCE_GAP) : Infinity;
      return Math.min(milestoneAfter(progress.steps, STATE_GAP), forces);
    }
    const gap = this.hasForces ? FORCE_GAP : problem.equation.userSource ? STATE_GAP : undefined;
    return gap ? milestoneAfter(progress.steps, gap) : Infinity;
  }

  /** The host still has the first state, so most cases need not ask the device for it. */
  async start(state: FloatArray): Promise<void> {
    const { OF_FIRST_STATE, OF_SIDES } = await doubts();
    await this.examine(OF_FIRST_STATE, async (indices) => Float64Array.from(indices, (index) => state[index]));
    await this.examine(OF_SIDES);
  }

  /** For when the host has changed the flow, so that its past says nothing of what is to come. */
  forgetReadings(): void {
    this.readings = [];
    this.found.delete('drift');
  }

  /** Called at each pause, and where a run stops. */
  async look(isPause: boolean): Promise<void> {
    const { problem, progress } = this.solver;
    const { steps, time, status } = progress;
    const isEnd = time === problem.time.end || steps === problem.time.steps;
    const isDue = isEnd || status === 'steady' || steps >= milestoneAfter(this.lookedAt, STATE_GAP);
    this.found.delete('drift');
    if (this.hasForces && (isPause || isEnd)) await this.readForces(isEnd && status !== 'steady');
    if (!isDue) return;
    this.lookedAt = steps;
    const { LASTING, CURRENT } = await doubts();
    for (const doubt of CURRENT) this.found.delete(doubt);
    await this.examine([...LASTING, ...CURRENT]);
  }

  /** Forces are meant to settle in a stream. Elsewhere, as under a passing blast, their history is the result. */
  private get hasForces(): boolean {
    const { scene, problem } = this.solver;
    return Boolean(scene.freestream?.speed && scene.bodies?.shapes.length && problem.equation.pressureVariable);
  }

  private async readForces(isEnd: boolean): Promise<void> {
    const { scene, snapshot, space } = this.solver;
    const gauges = await scene.gauges();
    const { drag, lift } = await gauges.forces(snapshot, scene.freestream);
    const standoff = (await gauges.stagnation(snapshot, scene.freestream))?.standoff;
    const width = Math.min(...space.axes.map((axis) => cellWidth(space.grid, axis)));
    this.readings.push({ time: snapshot.time, drag, lift, standoff, width });
    const message = isEnd && (await doubts()).drift(this.readings);
    if (message) this.found.set('drift', message);
  }

  private async examine(list: readonly Doubt[], readValues = this.solver.readValues): Promise<void> {
    const { problem, space, plan, progress, coefficients, backend, scene } = this.solver;
    const [{ precision }, distance] = [backend, scene.placement?.distance];
    const evidence = { problem, space, plan, precision, progress, coefficients, distance, readValues };
    for (const doubt of list.filter((each) => !this.found.has(each))) {
      const message = await doubt(evidence);
      if (message) this.found.set(doubt, message);
    }
  }
}

function doubts(): Promise<typeof import('../../src/post/doubts/index.js')> {
  return import('../../src/post/doubts/index.js');
}
