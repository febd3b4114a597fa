import type { Analysis } from 'bowshock';
import { Chart, type Series } from './chart.js';
import { segments } from './controls.js';
import { brief, fill, h } from './dom.js';
import { methodControls } from './method-controls.js';
import type { Method } from './session.js';
import { drawRegion } from './stability-region.js';

type Mode = Analysis['waves'][number]['modes'][number];

function figures({ stability, onePercentLimit, waves, linear }: Analysis): HTMLElement {
  const points = waves[0].pointsPerWavelength.total;
  const limit = stability.wavenumber.length > 0 ? brief(stability.courant) : `none up to ${brief(stability.courant)}`;
  const facts = {
    Verdict: stability.verdict.replace('-', ' '),
    ...(stability.verdict === 'stable'
      ? { [`Courant limit (${stability.norm} norm)`]: limit }
      : { 'Courant number for 1% growth': brief(onePercentLimit) }),
    'Cells per wave for 1% error': points === null ? 'over a million' : brief(points),
    'The step is': linear ? 'linear' : 'linearised',
  };
  const items = Object.entries(facts).map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value)));
  return h('dl', { className: 'figures' }, ...items);
}

function seriesOf({ waves }: Analysis, quantity: (mode: Mode) => number): Series[] {
  const courants = [...new Set(waves.map(({ courant }) => courant))];
  return waves.map(({ courant, direction, modes }) => {
    const isDashed = Boolean(direction[1]);
    const label = `${brief(courant, 2)}${isDashed ? ', diagonal' : ''}`;
    return { label, values: modes.map(quantity), isDashed, color: courants.indexOf(courant) };
  });
}

/** The von Neumann analysis of any scheme, in a worker. */
export function mountAnalysis(page: HTMLElement): void {
  let method: Method = { scheme: 'rotated-richtmyer' };
  /** Until some are chosen, the analysis takes two, or the one that a scheme is defined in. */
  let dimensions: number | undefined;
  let shownDimensions = 2;
  let worker: Worker | undefined;
  const [controls, results] = [h('div', { className: 'controls box' }), h('div', { id: 'findings' })];
  const [amplitude, phase] = [new Chart(), new Chart({ range: [0, 1.3] })];

  const show = (analysis: Analysis): void => {
    if (analysis.dimensions !== shownDimensions) {
      shownDimensions = analysis.dimensions;
      redraw();
    }
    const wavenumbers = analysis.waves[0].modes.map(({ wavenumber }) => wavenumber);
    const charts = h(
      'div',
      { className: 'charts' },
      amplitude.element,
      phase.element,
      analysis.region && drawRegion(analysis.region),
    );
    fill(results, figures(analysis), charts);
    amplitude.set(
      'Amplitude per step',
      wavenumbers,
      seriesOf(analysis, (mode) => mode.amplitude),
    );
    phase.set(
      'Speed over true speed',
      wavenumbers,
      seriesOf(analysis, (mode) => 1 + mode.phaseError),
    );
  };
  const analyse = (): void => {
    if (results.ariaBusy === 'true') worker?.terminate();
    if (!worker || results.ariaBusy === 'true')
      worker = new Worker(new URL('./analysis-worker.ts', import.meta.url), { type: 'module' });
    results.ariaBusy = 'true';
    worker.onmessage = ({ data }: MessageEvent<{ analysis?: Analysis; error?: string }>) => {
      results.ariaBusy = 'false';
      if (data.analysis) show(data.analysis);
      else fill(results, h('p', { className: 'fault', role: 'alert' }, data.error));
    };
    worker.postMessage([method.scheme, { dimensions, dissipation: method.dissipation }]);
  };
  const redraw = (): void => {
    const pick = (name: string): void => {
      dimensions = shownDimensions = parseInt(name);
      analyse();
    };
    const change = (chosen: Method): void => {
      method = chosen;
      analyse();
    };
    fill(
      controls,
      segments(['1D', '2D', '3D'], `${shownDimensions}D`, pick),
      ...methodControls(() => method, change, redraw, { prefix: 'Analysed ' }),
    );
  };
  const lead =
    'What a scheme does to a wave that is carried along, computed from the definition that the GPU runs. ' +
    'The curves go over the wavenumber, in radians per cell, for two Courant numbers.';
  fill(
    page,
    h('h1', {}, 'Stability and phase'),
    h('p', { className: 'lead' }, lead),
    h('div', { className: 'split' }, controls, results),
  );
  redraw();
  analyse();
}
