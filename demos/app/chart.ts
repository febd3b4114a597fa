import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { brief, h } from './dom.js';

export const SERIES_COLORS = ['#ffa94d', '#4dabf7', '#69db7c', '#f783ac', '#b197fc', '#ffe066'];

export interface Series {
  readonly label: string;
  readonly values: readonly (number | null)[];
  readonly isDashed?: boolean;
  /** A place in the list of colours. By default, the series' own. */
  readonly color?: number;
}

function format(value: number | null): string {
  if (value === null) return '';
  const size = Math.abs(value);
  return size > 0 && (size < 1e-3 || size >= 1e5)
    ? Number(brief(value)).toExponential().replace('+', '')
    : brief(value, 5);
}

/** uPlot never finishes the ticks of a range that rounding has closed, or of decades far beyond these. */
const NARROWEST_SHARE = 1e-3;
const DECADES = 20;

/** Values that differ by little more than rounding are drawn as the flat line that they are. */
function roomyRange(_: uPlot, low: number | null, high: number | null): uPlot.Range.MinMax {
  if (low === null || high === null) return [null, null];
  const span = Math.max(high - low, NARROWEST_SHARE * Math.abs(high)) || 1;
  return [(low + high) / 2 - 0.6 * span, (low + high) / 2 + 0.6 * span];
}

/** Lines over one abscissa, in a box that the style sheet sizes. */
export class Chart {
  readonly element: HTMLElement;
  private readonly caption = h('figcaption');
  private readonly box = h('div', { className: 'chart-box' });
  private plot?: uPlot;
  private key = '';

  constructor(private readonly settings: { readonly isLogarithmic?: boolean; readonly range?: [number, number] } = {}) {
    this.element = h('figure', { className: 'chart' }, this.caption, this.box);
    new ResizeObserver(() => this.plot?.setSize(this.size)).observe(this.box);
  }

  private get size(): { width: number; height: number } {
    return { width: this.box.clientWidth || 300, height: this.box.clientHeight || 150 };
  }

  set(title: string, abscissa: readonly number[], series: readonly Series[]): void {
    const { isLogarithmic, range } = this.settings;
    const usable = (value: number | null): number | null =>
      Number.isFinite(value) && (!isLogarithmic || Math.abs(Math.log10(Number(value))) < DECADES) ? value : null;
    const data = [abscissa, ...series.map(({ values }) => values.map(usable))] as uPlot.AlignedData;
    const key = JSON.stringify([title, series.map(({ label }) => label)]);
    if (key === this.key) return this.plot?.setData(data);
    this.key = key;
    this.plot?.destroy();
    const strokes = series.map(({ color }, place) => SERIES_COLORS[(color ?? place) % SERIES_COLORS.length]);
    const keys = series.map(({ label, isDashed }, place) => {
      const entry = h('span', { className: isDashed ? 'dashed' : '' }, label);
      entry.style.setProperty('--series', strokes[place]);
      return entry;
    });
    this.caption.replaceChildren(h('strong', {}, title), ...keys.filter((entry) => entry.textContent));
    const axis: uPlot.Axis = {
      stroke: '#98a1b3',
      font: '11px system-ui, sans-serif',
      grid: { stroke: '#ffffff12', width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map(format),
    };
    this.plot = new uPlot(
      {
        ...this.size,
        padding: [8, 12, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: { x: { time: false }, y: isLogarithmic ? { distr: 3 } : { range: range ?? roomyRange } },
        axes: [
          { ...axis, size: 24 },
          { ...axis, size: 52, space: 26 },
        ],
        series: [
          {},
          ...series.map(({ isDashed }, place) => ({
            stroke: strokes[place],
            width: 1.6,
            dash: isDashed ? [5, 4] : [],
            points: { show: false },
          })),
        ],
      },
      data,
      this.box,
    );
  }
}
