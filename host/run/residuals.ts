import { encodeCsv } from '../../src/io/formats/csv.js';
import { drawLinePlot } from '../../src/io/picture/line-plot.js';
import type { Simulation } from '../api/simulation.js';
import { OutputFolder } from './output-folder.js';
import { FILES } from './run-files.js';
import type { RunNotes } from './run-notes.js';

/** Every checkpoint holds the history, so a longer one is thinned. */
const MOST_ROWS = 50_000;

/** Adds the residuals of the steps since the last call to the notes. */
export function noteResiduals(simulation: Simulation, notes: RunNotes): void {
  const { steps, residuals } = simulation.residualHistory;
  const last = notes.residuals.at(-1)?.[0] ?? 0;
  const all = notes.residuals.concat(
    steps.map((step, place): [number, number] => [step, residuals[place]]).filter(([step]) => step > last),
  );
  const stride = 2 ** Math.ceil(Math.log2(Math.max(simulation.steps / MOST_ROWS, 1)));
  notes.residuals = all.filter(([step]) => step % stride === 0 || step === simulation.steps);
}

export async function writeResiduals(
  folder: OutputFolder,
  { residuals }: RunNotes,
  title: string,
  draws: boolean,
): Promise<void> {
  if (residuals.length === 0) return;
  const [step, residual] = [0, 1].map((column) => Float64Array.from(residuals, (row) => row[column]));
  await folder.write(FILES.residuals, encodeCsv({ step, residual }));
  if (!draws) return;
  const series = [{ x: step, y: residual.map(Math.log10), label: 'residual' }];
  await folder.write(FILES.convergence, drawLinePlot({ series, xLabel: 'step', yLabel: 'log10 residual', title }));
}
