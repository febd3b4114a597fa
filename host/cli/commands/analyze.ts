import { join } from 'node:path';
import { CaseError, brief } from '../../../src/base/errors.js';
import { analyzeScheme, type Analysis, type AnalysisOptions } from '../../../src/case/analyze.js';
import type { Case } from '../../../src/case/case.js';
import { drawLinePlot } from '../../../src/io/picture/line-plot.js';
import { EXIT } from '../../run/exit.js';
import { formatTable } from '../../run/report.js';
import { publish, type Findings } from './findings.js';
import { readFlag, splitList } from './flag-values.js';

type AnalyzeFlags = { readonly [Key in keyof AnalysisOptions]?: string } & {
  readonly out?: string;
  readonly json?: boolean;
};
type Waves = Analysis['waves'][number];

const digits = (value: number, count: number): string => String(Number(value.toPrecision(count)));
const vectorText = (vector: readonly number[]): string =>
  `(${vector.map((part) => Number(part.toFixed(2)) + 0).join(', ')})`;

function stabilityText({ stability }: Analysis): string {
  const { verdict, courant, growthOrder } = stability;
  if (stability.wavenumber.length === 0) return `stable up to ${digits(courant, 4)}, the largest tried`;
  if (verdict === 'stable') return `stable up to ${digits(courant, 4)}`;
  return `${verdict.replace('-', ' ')}: at any Courant number C some wave grows, per step as C^${growthOrder}`;
}

function wavesRow({ courant, direction, largestGrowth, pointsPerWavelength, modes }: Waves): string[] {
  const [{ amplitudePerPeriod, phaseError }] = modes.filter(({ wavenumber }) => wavenumber >= Math.PI / 8 - 1e-9);
  return [
    digits(courant, 4),
    vectorText(direction),
    digits(largestGrowth, 2),
    `${digits(100 * phaseError, 3)}%`,
    digits(amplitudePerPeriod, 4),
    ...Object.values(pointsPerWavelength).map((points) => (points === null ? 'over 1e6' : points.toFixed(1))),
  ];
}

function textOf(analysis: Analysis): string {
  const { scheme, equation, dimensions, declared, stability, error, periods } = analysis;
  const flow = stability.velocity ? `, at velocity ${vectorText(stability.velocity)}` : '';
  const heading = ['Courant', 'Direction', 'Growth', 'Phase error', 'Amplitude', 'Points: phase', 'Points: total'];
  return [
    `${scheme}, ${equation} in ${dimensions}D. Courant numbers are in the ${declared.norm} norm.`,
    ...(analysis.linear ? [] : ['The step is not linear: these figures are for small waves on smooth data.']),
    '',
    formatTable([
      ['Declared limit', analysis.hasNoLimit ? 'none' : digits(declared.courant, 4)],
      ['Computed', stabilityText(analysis)],
      [
        'First to grow',
        stability.wavenumber.length > 0 ? `wavenumber ${vectorText(stability.wavenumber)}${flow}` : 'none',
      ],
      ['Growth under 1% per step', `up to ${digits(analysis.onePercentLimit, 4)}`],
    ]),
    '',
    formatTable([heading, ...analysis.waves.map(wavesRow)]),
    '',
    'Growth: per step, of the worst wave. Phase error and amplitude: after one period at 16 points per wavelength.',
    `Points: per wavelength, for an error of ${brief(error)} after ${brief(periods)} period${periods === 1 ? '' : 's'}.`,
  ].join('\n');
}

function plotsOf({ scheme, equation, dimensions, waves, region }: Analysis): Findings['plots'] {
  const title = `${scheme}, ${equation} in ${dimensions}D`;
  const curves = (yLabel: string, valueOf: (mode: Waves['modes'][number]) => number): Uint8Array =>
    drawLinePlot({
      // At the shortest wave, a phase is known only up to its sign.
      series: waves.map(({ courant, direction, modes }) => ({
        x: modes.slice(0, -1).map(({ wavenumber }) => wavenumber),
        y: modes.slice(0, -1).map(valueOf),
        label: `Courant ${digits(courant, 3)} along ${vectorText(direction)}`,
      })),
      xLabel: 'wavenumber, radians per cell',
      yLabel,
      title,
    });
  const plots = {
    amplitude: curves('amplification per step', ({ amplitude }) => amplitude),
    phase: curves('speed over true speed', ({ phaseError }) => 1 + phaseError),
  };
  if (!region) return plots;
  const [x, y] = [0, 1].map((axis) => region.edge.map((point) => point[axis]));
  const label = region.growth ? `growth of ${100 * region.growth}% per step` : 'stability limit';
  const labels = { xLabel: 'Courant number along x', yLabel: 'Courant number along y', title };
  return { ...plots, region: drawLinePlot({ series: [{ x, y, label }], ...labels, equalAspect: true }) };
}

export async function analyze(scheme: string, { out, json, ...given }: AnalyzeFlags): Promise<number> {
  try {
    const options = Object.entries(given).map(([key, text]) => [
      key,
      key === 'courant' || key === 'direction' ? splitList(text) : readFlag(key, text),
    ]);
    const analysis = analyzeScheme(readFlag('scheme', scheme) as Case['scheme'], Object.fromEntries(options));
    const folder = out ?? join('out', analysis.scheme);
    const findings = { data: analysis, text: textOf(analysis), plots: plotsOf(analysis), status: EXIT.ok };
    const plots = Object.keys(findings.plots);
    return await publish({ command: 'analyze', folder, name: 'analysis', plots, asJson: json }, async () => findings);
  } catch (error) {
    if (!(error instanceof CaseError) || error.path.length === 0 || error.path[0] === 'scheme') throw error;
    throw new CaseError([], `--${error.message.replace(/^options\./, '')}`);
  }
}
