import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { checkCase, defineScheme, operators } from '../../host/api/index.js';
import { readProblem } from '../../src/case/problem.js';
import { schemes } from '../../src/numerics/schemes/index.js';
import { solve } from '../support/run.js';
import { PLAIN, caseOf, coveringCases, expectUniformRun, settingsOf, witnessOf } from './pairs.js';

/** One of each kind that the table tells apart. The full tier takes them all. */
const FEW = {
  scheme: ['default', 'ni', 'ww', 'crowley', 'leapfrog', 'lerat'],
  dissipation: ['none', 'switched-shuman', 'jameson', 'burstein'],
};

test.each(coveringCases(FEW))('keeps a uniform state: %s', (_, choice) => expectUniformRun(choice));

test('the matrix in the manual is current (vitest -u rewrites it)', async () => {
  const path = new URL('../../docs/combinations.md', import.meta.url).pathname;
  const listed = (factor, from = 1) =>
    settingsOf(factor)
      .slice(from)
      .map((setting) => [factor, setting]);
  const columns = [
    ...listed('dimensions', 0),
    ...listed('grid'),
    ['equation', 'navier-stokes'],
    ...['bodies', 'run', 'cut'].flatMap((factor) => listed(factor)),
  ];
  const rows = [
    ...['grid', 'bodies', 'run', 'cut'].flatMap((factor) => listed(factor)),
    ...listed('equation', 0),
    ...listed('scheme', 0),
    ...listed('dissipation'),
  ];
  const lines = rows.map(([a, x]) => [
    a === 'scheme' || a === 'dissipation' ? `${a} \`${x}\`` : x,
    ...columns.map(([b, y]) => (a === b ? '' : witnessOf({ [a]: x, [b]: y }) ? '✓' : '–')),
  ]);
  const heading = ['', ...columns.map(([, setting]) => setting)];
  const table = [heading, heading.map(() => '-'), ...lines].map((row) => `| ${row.join(' | ')} |\n`).join('');
  const page = readFileSync(path, 'utf8').replace(/(<!-- generated[^>]*>\n\n)(\|.*\n)+/, (_, marker) => marker + table);
  expect(page).toContain(table);
  await expect(await format(page, { ...(await resolveConfig(path)), filepath: path })).toMatchFileSnapshot(path);
});

test('checkCase tells the menus what the rest of a case rules out, in the words of the refusal', async () => {
  const given = caseOf({ ...PLAIN, dimensions: '2D', grid: 'mapped' });
  const { refusals } = await checkCase(given, { refusals: true });
  const allowed = schemes.map(({ name }) => name).filter((name) => !(name in refusals.scheme));
  expect(allowed).toEqual(['limited-lax-wendroff', 'ni', 'rotated-richtmyer', 'maccormack']);
  expect(Object.keys(refusals.dissipation)).toEqual(['burstein', 'von-neumann-richtmyer']);
  expect(() => readProblem({ ...given, scheme: 'ww' })).toThrow(refusals.scheme.ww);
});

test.each([
  ['stretched', { stretch: { x: 'x + x^2' } }],
  ['mapped', { map: { x: 'x + 0.3 * x * (1 - x) * y' } }],
] as const)("a user's scheme runs on a %s grid once it declares that it holds there", async (kind, shape) => {
  const { meanOver } = operators;
  const definition = {
    name: 'mine',
    order: 2,
    limit: { norm: 'euclidean', courant: 1 },
    step({ u, dt, axes, flux, divergence, stage, conservative }) {
      const across = (axis) => axes.filter((other) => other !== axis);
      const fluxes = (w) => axes.map((axis) => flux(axis, meanOver(across(axis), w)));
      return conservative(fluxes(stage('half', meanOver(axes, u).minus(divergence(fluxes(u), dt.times(0.5))))));
    },
  } as const;
  const given = {
    equation: 'euler',
    grid: { cells: [32, 4], ...shape },
    initial: { rho: '1 + 0.1 * exp(-60 * (x - 0.4)^2)', u: 1, p: 1 },
    time: { end: 0.1 },
  };
  expect(() => readProblem({ ...given, scheme: defineScheme(definition) })).toThrow(`not consistent on a ${kind} grid`);
  const { fields } = await solve({ ...given, scheme: defineScheme({ ...definition, grids: [kind] }) }, 'f64');
  const moved = await solve(
    { ...given, initial: { ...given.initial, rho: given.initial.rho.replace('0.4', '0.5') }, time: { end: 0 } },
    'f64',
  );
  // The hump moves by about its own half width, so a scheme that did nothing would be wrong by 0.06.
  expect(Math.max(...fields.rho.map((rho, cell) => Math.abs(rho - moved.fields.rho[cell])))).toBeLessThan(0.01);
});
