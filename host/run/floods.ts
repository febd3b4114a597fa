import type { FloatArray } from '../../src/base/precision.js';
import { boxOf, mapSize } from '../../src/io/picture/heat-map.js';
import { shadedRelief } from '../../src/io/picture/relief.js';
import { wholeSurvey } from '../../src/io/picture/survey.js';
import { depthsBy, hasTerrain, wettingOf, type Flood, type Terrain } from '../../src/io/picture/water.js';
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

  /** `known` has those fields, and any others that are read already. */
  async of(names: readonly string[], known: Map<string, FloatArray>): Promise<Record<string, Flood>> {
    const { simulation } = this;
    const floods: Record<string, Flood> = {};
    for (const name of names) {
      const wetting = wettingOf(simulation.problem, name);
      if (!wetting) continue;
      const by = known.get(wetting.by) ?? (await simulation.read(wetting.by)).data;
      known.set(wetting.by, by);
      const depth = depthsBy(wetting.rule, known.get(name) as FloatArray, by);
      floods[name] = { ...(this.terrain ??= await this.readTerrain()), depth, kind: wetting.kind };
    }
    return floods;
  }

  private async readTerrain(): Promise<Terrain> {
    const { grid, equation } = this.simulation.problem;
    if (!hasTerrain(equation)) return {};
    const { data: bed } = await this.simulation.read('bed');
    if (grid.cells.length === 1) return { bed };
    const survey = this.part ? jointSurvey(this.part, grid) : wholeSurvey(grid);
    return { relief: shadedRelief(grid, bed, mapSize(boxOf(grid)), survey) };
  }
}
