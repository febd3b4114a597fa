import type { FloatArray } from '../../src/base/precision.js';
import { boxOf, mapSize } from '../../src/io/picture/heat-map.js';
import { shadedRelief } from '../../src/io/picture/relief.js';
import { wholeSurvey } from '../../src/io/picture/survey.js';
import { wettingOf, type Flood, type Terrain } from '../../src/io/picture/water.js';
import type { Simulation } from '../api/simulation.js';
import type { Part } from '../mpi/part.js';
import { jointSurvey } from './joint-picture.js';

/** Reads what a run's pictures of water need beside their own fields. The terrain is shaded once. */
export class Floods {
  private terrain?: Terrain;

  constructor(
    private readonly simulation: Simulation,
    private readonly part?: Part,
  ) {}

  /** `known` has the fields that are read already. */
  async of(names: readonly string[], known: Map<string, FloatArray>): Promise<Record<string, Flood>> {
    const { simulation } = this;
    const floods: Record<string, Flood> = {};
    for (const name of names) {
      const wetting = wettingOf(simulation.problem.equation, simulation.problem.grid, name);
      if (!wetting) continue;
      const depth = known.get(wetting.depth) ?? (await simulation.read(wetting.depth)).data;
      known.set(wetting.depth, depth);
      floods[name] = { ...(this.terrain ??= await this.readTerrain()), depth, kind: wetting.kind };
    }
    return floods;
  }

  private async readTerrain(): Promise<Terrain> {
    const { grid } = this.simulation.problem;
    const { data: bed } = await this.simulation.read('bed');
    if (grid.cells.length === 1) return { bed };
    const survey = this.part ? jointSurvey(this.part, grid) : wholeSurvey(grid);
    return { relief: shadedRelief(grid, bed, mapSize(boxOf(grid)), survey) };
  }
}
