import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Precision } from '../../../src/base/precision.js';
import { read } from '../../../src/base/schema.js';
import { readProblem } from '../../../src/case/problem.js';
import { chooseBackend } from '../../api/choose-backend.js';
import type { Communicator } from '../../mpi/communicator.js';
import { requireAlike } from '../../mpi/part.js';
import { VERSION } from '../../node/package-root.js';
import { nodePlatform } from '../../node/platform.js';
import { EXIT } from '../../run/exit.js';
import { OutputFolder } from '../../run/output-folder.js';
import { onRanks, threadsFor } from '../../run/ranks.js';
import { say, silence } from '../../run/report.js';
import { untilSignal } from '../../run/signals.js';
import { withCase, type CaseSource } from '../commands/case-source.js';
import { tryCase } from '../commands/check.js';
import type { RunFlags } from '../commands/run.js';
import { earlierOutcome, type Outcome } from './outcome.js';
import { atPoint, chainsOf, digestOf, readPoints, shareOut, type Point } from './points.js';
import { requireRoomFor, runPoint, type PointFolder, type Task } from './run-point.js';
import { CASES_FOLDER, TABLE_FILES, Table, quantityNames, type Row } from './table.js';
import { describeChoices, readCombinations, type Choice } from './variations.js';

interface SweepFlags extends RunFlags {
  readonly vary: readonly string[];
  readonly warm?: boolean;
  readonly plot?: string;
  readonly json?: boolean;
}

interface Sweep {
  readonly ranks: Communicator;
  readonly flags: SweepFlags;
  readonly folder: string;
  readonly inputs: ReadonlySet<string>;
  /** The version, back end and precision. */
  readonly solver: string;
  readonly precision: Precision;
}

/** Refuses a back end that cannot be had, before any case fails on it. */
async function findSolver({ backend, precision, slabs }: SweepFlags): Promise<Pick<Sweep, 'solver' | 'precision'>> {
  const chosen = await chooseBackend({ backend, precision, slabs, threads: 1 }, nodePlatform);
  chosen.close();
  return { solver: `version ${VERSION} on ${chosen.name} in ${chosen.precision}`, precision: chosen.precision };
}

function placeOf({ folder, inputs }: Sweep, point: Point): PointFolder {
  return { point, folder: join(folder, CASES_FOLDER, point.name), inputs };
}

/** Goes along a chain, in which each case starts from the last that finished. `otherwise` gets those not yet done. */
async function follow(
  sweep: Sweep,
  chain: readonly Point[],
  otherwise: (task: Task) => Promise<Outcome>,
): Promise<Outcome[]> {
  const { flags, solver } = sweep;
  const outcomes: Outcome[] = [];
  let neighbour: Task | undefined;
  for (const point of chain) {
    const identity = digestOf(JSON.stringify([solver, point.digest, neighbour?.identity]));
    const task = { ...placeOf(sweep, point), identity, neighbour };
    const outcome = (flags.force ? undefined : await earlierOutcome(task.folder, identity)) ?? (await otherwise(task));
    if (outcome.results) neighbour = task;
    outcomes.push(outcome);
  }
  return outcomes;
}

/** What is finished, as rank 0 sees it. A case that follows an unfinished one may have to start from that. */
async function survey(sweep: Sweep, chains: readonly Point[][]): Promise<Outcome[][]> {
  const found: Outcome[][] = [];
  for (const chain of sweep.ranks.rank === 0 ? chains : []) {
    const outcomes = await follow(sweep, chain, async () => ({ status: 'waiting' }));
    const gap = outcomes.findIndex(({ results }) => !results);
    found.push(outcomes.map((outcome, place) => (gap >= 0 && place > gap ? { status: 'waiting' } : outcome)));
  }
  return sweep.ranks.gather(found)[0];
}

/** Runs this rank's chains. After a signal it starts no more cases. */
async function work(
  sweep: Sweep,
  chains: readonly Point[][],
  points: readonly Point[],
  interrupt: AbortSignal,
): Promise<Outcome[][]> {
  const { ranks, flags } = sweep;
  const run = async (task: Task): Promise<Outcome> => {
    if (interrupt.aborted) return { status: 'waiting' };
    const { point, neighbour } = task;
    const start = neighbour ? `, from ${describeChoices(neighbour.point.choices.slice(0, 1))}` : '';
    const heading = `Case ${points.indexOf(point) + 1} of ${points.length}, ${describeChoices(point.choices)}${start}`;
    if (ranks.size === 1) say(`\n${heading}`);
    // The progress of several ranks could not be told apart.
    silence(ranks.size > 1);
    const outcome = await runPoint(task, flags, interrupt);
    silence(false);
    if (ranks.size > 1) say(`${heading}: ${outcome.status}, on rank ${ranks.rank}.`);
    silence(ranks.rank > 0);
    return outcome;
  };
  const outcomes: Outcome[][] = [];
  for (const chain of chains) outcomes.push(await follow(sweep, chain, run));
  return outcomes;
}

function tellOfTroubles(rows: readonly Row[]): number {
  for (const { point, warnings = [], error } of rows) {
    for (const warning of warnings) say(`Warning: ${describeChoices(point.choices)}: ${warning}`);
    if (error) say(`Failed: ${describeChoices(point.choices)}: ${error}`);
  }
  if (rows.some(({ status }) => status === 'interrupted' || status === 'waiting')) {
    say('The sweep was interrupted. To go on, give the same command again, without --force.');
    return EXIT.interrupted;
  }
  return rows.some(({ status }) => status === 'failed') ? EXIT.failed : EXIT.ok;
}

interface Plan {
  readonly name: string;
  readonly points: readonly Point[];
  readonly chains: readonly Point[][];
  tableOf(rows: Row[]): Table;
}

async function carryOut(sweep: Sweep, { name, points, chains, tableOf }: Plan, folder: OutputFolder): Promise<number> {
  const { ranks, flags } = sweep;
  await folder.requireFree(Object.values(TABLE_FILES));
  const outcomes = await survey(sweep, chains);
  const open = [...chains.keys()].filter((chain) => outcomes[chain].some(({ results }) => !results));
  const waitingIn = (chain: number): Point[] => chains[chain].filter((_, place) => !outcomes[chain][place].results);
  const costs = open.map((chain) => waitingIn(chain).reduce((sum, { cost }) => sum + cost, 0));
  const owners = shareOut(costs, ranks.size);
  const own = open.filter((_, job) => owners[job] === ranks.rank);
  for (const point of own.flatMap(waitingIn)) {
    await atPoint(point.choices, () => tryCase(readProblem(point.value), sweep.precision));
    await requireRoomFor(placeOf(sweep, point));
  }
  ranks.barrier();

  const rows = (): Row[] => outcomes.flat().map((outcome, place) => ({ ...outcome, point: points[place] }));
  // So that the table of an earlier sweep does not outlive its results, should this one be killed.
  if (ranks.rank === 0) await tableOf(rows()).write(folder);
  ranks.barrier();
  const finished = points.length - open.flatMap(waitingIn).length;
  say(`${name}: ${points.length} cases${finished > 0 ? `, of which ${finished} are finished already` : ''}.`);
  if (flags.warm && !points.every(({ isSteady }) => isSteady)) {
    say('Warning: the case has no time.steady. With --warm, its results mean something only if the flow settles.');
  }
  if (flags.warm && open.length > 0 && open.length < ranks.size) {
    say(`Warning: with --warm, cases along ${points[0].choices[0].key} run in turn, so some ranks will be idle.`);
  }

  const ownChains = own.map((chain) => chains[chain]);
  return untilSignal(ranks.size === 1, async (interrupt) => {
    const done = await work(sweep, ownChains, points, interrupt);
    for (const [chain, each] of ranks.gather(own.map((chain, job) => [chain, done[job]] as const)).flat()) {
      outcomes[chain] = each;
    }
    if (ranks.size === 1 && open.length > 0) say('');
    const status = tellOfTroubles(rows());
    if (ranks.rank > 0) return status;
    const table = tableOf(rows());
    const files = await table.write(folder);
    console.log(flags.json ? table.json : table.text);
    say(`See ${files.join(', ')} in ${folder.path}`);
    return status;
  });
}

async function sweepCase(
  ranks: Communicator,
  source: CaseSource,
  combinations: Choice[][],
  given: SweepFlags,
): Promise<number> {
  const points = await readPoints(source, combinations);
  const chains = chainsOf(points, given.warm ?? false);
  const plotted = read(z.optional(z.enum(quantityNames(points))), given.plot, ['options', 'plot']);
  const flags = { ...given, threads: threadsFor(ranks, given.threads) };
  const folder = flags.out ?? join('out', `${source.name}-sweep`);
  const sweep = { ranks, flags, folder, inputs: source.inputs, ...(await findSolver(flags)) };
  const digest = digestOf(JSON.stringify([folder, chains.map((chain) => chain.map((point) => point.digest))]));
  requireAlike(ranks, 'their sweep', `digest ${digest.slice(0, 8)}`, 'Give all the same files and options.');
  requireAlike(ranks, 'their solver', sweep.solver, 'Install one version, and name one back end with --backend.');
  const title = readProblem(points[0].value).title ?? source.name;
  const plan = { name: source.name, points, chains, tableOf: (rows: Row[]) => new Table(rows, title, plotted) };
  return OutputFolder.with(folder, { command: 'sweep', inputs: source.inputs, ranks }, (opened) =>
    carryOut(sweep, plan, opened),
  );
}

export function sweep(fileOrName: string, flags: SweepFlags): Promise<number> {
  return onRanks(flags, async (ranks) => {
    const combinations = readCombinations(flags.vary);
    return withCase(fileOrName, flags.set, (source) => sweepCase(ranks, source, combinations, flags));
  });
}
