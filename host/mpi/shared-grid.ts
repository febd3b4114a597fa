import { CaseError } from '../../src/base/errors.js';
import { range } from '../../src/base/lists.js';
import { requireCombinable } from '../../src/case/features.js';
import type { CheckedCase } from '../../src/case/problem.js';
import { cutOf, cutPlan } from '../../src/compile/decomposition/cut.js';
import type { Link } from '../../src/ir/plan/link.js';
import type { Plan, Split } from '../../src/ir/plan/plan.js';
import { layoutOf, rowsOf } from '../../src/ir/plan/rows.js';
import type { Engine, Progress } from '../../src/ir/runtime/engine.js';
import { AXIS_NAMES } from '../../src/mesh/grid/grid.js';
import type { Space } from '../../src/numerics/step/space.js';
import type { Backend } from '../engine/backend.js';
import { slabsFor } from '../engine/slabs.js';
import { rowsOfRank } from './part.js';

/** This rank's part of a plan. Each rank has its share of the rows, in as many slabs as its back end needs. */
function sharePlan(backend: Backend, link: Link, plan: Plan, space: Space, problem: CheckedCase): Plan {
  requireCombinable(problem, { slabs: true });
  const cut = cutOf(plan, space);
  const { count } = rowsOf(cut, cut.whole);
  const most = Math.max(1, Math.floor(count / cut.leastRows));
  if (link.size > most) {
    const cause = `${count} cells along ${AXIS_NAMES[cut.axis]} are too few for ${link.size} ranks, which need ${cut.leastRows} each`;
    throw new CaseError(['grid', 'cells'], `${cause}. Start at most ${most}, or make the longest axis the last.`);
  }
  const rows = rowsOfRank(link, count);
  backend.checkFits({ ...plan, layout: layoutOf(cut, rows) });
  const slabs = link.gather(slabsFor(backend, plan, cut, rows));
  const owners = slabs.flatMap((each, rank) => each.map(() => rank));
  const own = range(owners.length).filter((slab) => owners[slab] === link.rank);
  const part = cutPlan(plan, cut, slabs.flat(), own);
  backend.checkFits(part);
  return { ...part, split: { ...(part.split as Split), peers: { link, owners } } };
}

/** An engine knows only where its own slabs failed, and how many of their cells it corrected. This one tells of all. */
function withSharedProgress(engine: Engine, link: Link): Engine {
  let correctedBefore = 0;
  const shared = (progress: Progress): Progress => {
    // Through JSON, an infinity comes from a browser as null.
    const all = link.gatherNumbers(Float64Array.of(progress.fault ?? Infinity, progress.correctedCells));
    const [faults, counts] = [0, 1].map((column) => all.filter((_, place) => place % 2 === column));
    return { ...progress, fault: Math.min(...faults), correctedCells: counts.reduce((a, b) => a + b, correctedBefore) };
  };
  return {
    advance: (steps, target) => engine.advance(steps, target).then(shared),
    write(state, moment, rateMargin) {
      correctedBefore = moment.correctedCells;
      return engine.write(state, { ...moment, correctedCells: 0 }, rateMargin).then(shared);
    },
    readState: () => engine.readState(),
    readValues: (indices) => engine.readValues(indices),
    change: (changes) => engine.change(changes),
    destroy: () => engine.destroy(),
  };
}

/** The back end of one rank among several that share a grid. */
export function sharedBackend(backend: Backend, link: Link): Backend {
  return {
    ...backend,
    share: (plan, space, problem) => sharePlan(backend, link, plan, space, problem),
    start: async (plan, data) => withSharedProgress(await backend.start(plan, data), link),
  };
}
