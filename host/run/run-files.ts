import { readdir } from 'node:fs/promises';
import { range } from '../../src/base/lists.js';
import type { CheckedCase } from '../../src/case/problem.js';
import { frameFileNames, vtkName, vtkPieceName } from '../../src/io/files/frame.js';
import { statisticName } from '../../src/numerics/step/problem.js';
import { primitiveNames } from '../../src/physics/model/fields.js';
import { CHECKPOINT_FILE, SUMMARY_FILE } from './folder/self-describing.js';
import type { OutputFolder } from './output-folder.js';

export const FILES = {
  checkpoint: CHECKPOINT_FILE,
  summary: SUMMARY_FILE,
  series: 'frames.pvd',
  history: 'history.csv',
  forces: 'forces.csv',
  probes: 'probes.csv',
  residuals: 'residual.csv',
  convergence: 'residual.png',
  surface: 'final/surface.csv',
} as const;

export function hasForces({ bodies, equation }: CheckedCase): boolean {
  return (bodies?.shapes.length ?? 0) > 0 && equation.pressureVariable !== undefined;
}

function hasFrames({ output }: CheckedCase, format: string): boolean {
  return output.frameTime(0) !== undefined && output.formats.includes(format);
}

/** Which cases write each file, so that a clash with one of the user's is refused before the first step. */
const IS_WRITTEN: Readonly<Record<keyof typeof FILES, (problem: CheckedCase) => boolean>> = {
  checkpoint: () => true,
  summary: () => true,
  series: (problem) => hasFrames(problem, 'vtk'),
  history: (problem) => hasFrames(problem, 'csv'),
  forces: hasForces,
  probes: ({ measure }) => measure.points.size > 0,
  residuals: ({ time }) => time.steady !== undefined,
  convergence: ({ time, output }) => time.steady !== undefined && output.formats.includes('png'),
  surface: hasForces,
};

export function frameFolder(frame: number): string {
  return `frames/${String(frame).padStart(4, '0')}`;
}

export function lineFile(probe: string): string {
  return `final/line-${probe}.csv`;
}

/** What goes into a folder of fields. */
export interface FrameContents {
  readonly fields: readonly string[];
  readonly formats: readonly string[];
}

export function frameContents({ output, equation }: CheckedCase): FrameContents {
  return { fields: output.fields ?? primitiveNames(equation), formats: output.formats };
}

export function finalContents({ output, equation, bodies, measure }: CheckedCase): FrameContents {
  const asked = [...(output.fields ?? []), ...measure.statistics.map(statisticName)];
  const fields = [...new Set([...primitiveNames(equation), ...(bodies ? ['solid'] : []), ...asked])];
  return { fields, formats: ['npy', ...output.formats] };
}

/** The place in the schedule of the first frame that is not in the past, and not yet written. */
export function firstFrameDue({ output }: CheckedCase, now: number, lastWritten = -Infinity): number {
  let [low, high] = [0, 2 ** 52];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const time = output.frameTime(middle) ?? Infinity;
    if (time < now || time <= lastWritten) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How far a run has got. */
export interface Reached {
  readonly time: number;
  readonly frames: readonly { readonly time: number }[];
}

/** Refuses a run whose results would meet a file that is not its own. */
export async function requireRoomForRun(
  folder: OutputFolder,
  problem: CheckedCase,
  { time, frames }: Reached = { time: 0, frames: [] },
): Promise<void> {
  const { grid, measure, output } = problem;
  const { rank, size } = folder.ranks;
  if (rank > 0) return;
  const filesIn = (subfolder: string, { fields, formats }: FrameContents): string[] =>
    frameFileNames(grid, fields, formats)
      .flatMap((name) =>
        size > 1 && name === vtkName(grid)
          ? [vtkName(grid, true), ...range(size).map((each) => vtkPieceName(grid, each))]
          : [name],
      )
      .map((name) => `${subfolder}/${name}`);
  const due = firstFrameDue(problem, time, frames.at(-1)?.time);
  // Only a frame whose folder is there already can meet anything in it.
  const present = (await readdir(folder.pathOf('frames')).catch(() => [])).map(Number).filter(Number.isInteger);
  const coming = [...new Set([frames.length, ...present])].filter((frame) => {
    const ahead = frame - frames.length;
    return ahead >= 0 && ahead <= (problem.time.steps ?? Infinity) && output.frameTime(due + ahead) !== undefined;
  });
  await folder.requireFree([
    ...(Object.keys(FILES) as (keyof typeof FILES)[]).flatMap((key) => (IS_WRITTEN[key](problem) ? [FILES[key]] : [])),
    ...filesIn('final', finalContents(problem)),
    ...[...measure.lines.keys()].map(lineFile),
    ...coming.flatMap((frame) => filesIn(frameFolder(frame), frameContents(problem))),
  ]);
}

export async function refuseEarlierRun(folder: OutputFolder): Promise<void> {
  const earlier = await folder.firstOwnFile();
  if (earlier === undefined) return;
  const resume = earlier === FILES.checkpoint ? `, go on with "bowshock resume ${folder.path}"` : '';
  const remedy = `Add --force to replace them${resume}, or choose another folder.`;
  throw folder.refusal(`${folder.path} holds the results of an earlier run. ${remedy}`);
}

/** Removes all that a run wrote after it had this many frames, since it would pass for the new run's. */
export function removeAfter(folder: OutputFolder, frames: number): Promise<void> {
  return folder.remove((name) => name !== FILES.checkpoint && !(Number(/^frames\/(\d+)\//.exec(name)?.[1]) < frames));
}

export function removeEarlierRun(folder: OutputFolder): Promise<void> {
  return folder.remove(() => true);
}
