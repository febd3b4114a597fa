import type { Analysis } from 'bowshock';
import { SERIES_COLORS } from './chart.js';
import { brief, h } from './dom.js';

function shape(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** The Courant numbers along x and y at which no wave grows. */
export function drawRegion({ edge, growth }: NonNullable<Analysis['region']>): HTMLElement {
  const reach = Math.max(1, Math.ceil(2 * Math.max(...edge.flat().map(Math.abs)) - 0.02) / 2);
  const scale = 100 / reach;
  const ticks = [-1, -0.5, 0, 0.5, 1].flatMap((share) => {
    const at = 100 * share;
    return [
      shape('path', { d: `M${at} -105V105M-105 ${at}H105`, stroke: share ? '#ffffff12' : '#ffffff40' }),
      shape('text', { x: at, y: 119, 'text-anchor': 'middle' }, brief(share * reach)),
      shape('text', { x: -110, y: 3 - at, 'text-anchor': 'end' }, brief(share * reach)),
    ];
  });
  const points = edge.map(([x, y]) => `${x * scale},${-y * scale}`).join(' ');
  const [color] = SERIES_COLORS;
  const region = shape('polygon', { points, fill: color, 'fill-opacity': 0.2, stroke: color, 'stroke-width': 1.6 });
  const title = growth ? `Growth under ${100 * growth}% per step` : 'Stable region';
  return h(
    'figure',
    { className: 'chart' },
    h('figcaption', {}, h('strong', {}, `${title}, in Courant numbers along x and y`)),
    shape(
      'svg',
      { viewBox: '-140 -110 270 235', class: 'chart-box', role: 'img', 'aria-label': title },
      ...ticks,
      region,
    ),
  );
}
