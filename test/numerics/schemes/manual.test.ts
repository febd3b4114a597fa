import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { defineScheme, operators } from '../../../host/api/index.js';
import { range } from '../../../src/base/lists.js';
import { linearSchemeOf } from '../../../src/case/linearize.js';
import { limitAt } from '../../../src/numerics/step/scheme.js';
import { stabilityLimit } from '../../../src/post/analysis/stability.js';
import { solve } from '../../support/run.js';
import { expectGpuToAgree, measuredOrder, roughGas } from './flows.js';
import { variants } from './variants.js';

const path = new URL('../../../docs/schemes.md', import.meta.url).pathname;
const manual = readFileSync(path, 'utf8');
const distinct = (items: string[]) => [...new Set(items)];

/** All norms are one in 1D. */
function limitsOf({ dimensions, scheme }) {
  if (scheme.hasNoLimit) return 'none';
  const limits = range(scheme.period ?? 1).map((phase) => limitAt(scheme, phase));
  const normOf = (norm: string) => (dimensions > 1 ? { maximum: ' max', euclidean: ' length', sum: ' sum' }[norm] : '');
  const text = distinct(limits.map(({ courant, norm }) => `${Number(courant.toFixed(3))}${normOf(norm)}`)).join(', ');
  return text + (scheme.weakInstability ? ' †' : '');
}

function orderOf({ scheme: { order, nonlinearOrder = order, spaceOrder = order } }) {
  const inSpace = Number.isFinite(spaceOrder) ? spaceOrder : 'spectral';
  const notes = [
    nonlinearOrder < order && `${nonlinearOrder} if nonlinear`,
    spaceOrder > order && `${inSpace} in space`,
  ];
  return [order, ...notes.filter(Boolean).map((note) => `(${note})`)].join(' ');
}

function scopeOf({ equation, scheme }) {
  const notes = [{ burgers: 'scalar laws', advection: 'linear' }[equation], scheme.needsPeriodic && 'periodic'];
  return notes.some(Boolean) ? ` (${notes.filter(Boolean).join(', ')} only)` : '';
}

function rowOf({ entry, described, forms }, place: number) {
  const isFirst = variants[place - 1]?.entry !== entry;
  const [{ scheme }] = forms;
  return [
    `\`${entry.name}\`${described && ` with \`${described}\``}${scheme.nonConservative ? ' ‡' : ''}${scopeOf(forms[0])}`,
    distinct(forms.map(orderOf)).join(', '),
    ...[1, 2, 3].map((count) => forms.filter(({ dimensions }) => dimensions === count).map(limitsOf)[0] ?? '–'),
    ...(isFirst ? [entry.advice, entry.source] : ['', '']),
  ];
}

test('the table of schemes is current (vitest -u rewrites it)', async () => {
  const heading = ['Scheme', 'Order', 'Limit, 1D', '2D', '3D', 'When to choose it', 'Source'];
  const table = [heading, heading.map(() => '-'), ...variants.map(rowOf)].map((row) => `| ${row.join(' | ')} |\n`);
  const page = manual.replace(/(<!-- generated[^>]*>\n\n)(\|.*\n)+/, (_, marker) => marker + table.join(''));
  expect(page).toContain(table.at(-1));
  await expect(await format(page, { ...(await resolveConfig(path)), filepath: path })).toMatchFileSnapshot(path);
});

test("the manual's new scheme is short, second order, stable to its limit, and runs on the GPU", async () => {
  const [, code] = /## A new scheme[^]*?```js\n([^]*?)```/.exec(manual);
  expect(code.trim().split('\n').length).toBeLessThan(20);
  const build = new Function('defineScheme', 'operators', `${code.replace(/^import .*$/m, '')}; return scheme;`);
  const scheme = build(defineScheme, operators);
  expect(await measuredOrder(2, { scheme }, 4)).toBeCloseTo(2, 0.5);
  expect(stabilityLimit(linearSchemeOf({ scheme, dimensions: 2 })).courant).toBeCloseTo(1, 2);
  await expectGpuToAgree({
    ...roughGas(2),
    scheme: { name: 'composite', high: scheme },
    dissipation: 'jameson',
    time: { steps: 4 },
  });
});

const still = { name: 'still', order: 1, limit: { norm: 'sum', courant: 1 }, step: ({ u, direct }) => direct(u) };

test.each([
  [{ name: 'a\n*/' }, /^scheme.name: /],
  [{ order: undefined }, /^scheme.order: missing/],
  [{ limit: 1 }, /^scheme.limit: .*norm, courant/],
  [{ limit: () => ({ norm: 'max', courant: 1 }) }, /^scheme.limit.norm: .*"maximum"/],
  [{ step: undefined }, /^scheme.step: /],
  [{ step: ({ u }) => u }, /^scheme.step: .*Return conservative/],
  [{ step: ({ u, flux, conservative }) => conservative([flux(0, u), flux(1, u)]) }, /^scheme.step: .*mu or delta/],
  [{ step: ({ u, conservative }) => conservative([operators.mu(0, u)]) }, /^scheme.step: .*one flux per axis/],
  [{ dimensions: [1] }, /^scheme: "still" is defined in 1D only.*"split"/],
])('a definition with %o is refused', async (change, message) => {
  const run = async () =>
    solve({ ...roughGas(2), scheme: defineScheme({ ...still, ...change }), time: { steps: 1 } }, 'f64');
  await expect(run()).rejects.toThrow(message);
});
