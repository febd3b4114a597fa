import { readFileSync, truncateSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { builtInNames } from '../../../host/node/case-file.js';
import { createSimulation, loadCase } from '../../../host/node/index.js';
import { SCHEMA_FILE } from '../../../host/node/package-root.js';
import { CaseError } from '../../../src/base/errors.js';
import { caseJsonSchema } from '../../../src/case/json-schema.js';
import { readProblem } from '../../../src/case/problem.js';
import { resolveCase } from '../../../src/case/resolve.js';
import { schemes } from '../../../src/numerics/schemes/index.js';
import { folderWith } from '../../host/run/folders.js';
import { bowshock, readJson } from '../../support/command.js';
import { nonEmpty } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { RAMP } from './samples.js';

const LINE = { equation: 'euler', grid: { cells: 16 }, initial: { rho: 1, p: '1 + x' }, time: { end: 0.1 } };
const plain = (value) => JSON.parse(JSON.stringify(value));

describe('the JSON Schema', () => {
  const isValid = new Ajv().compile(plain(caseJsonSchema()));

  it('is what the package ships', () => expect(readJson(SCHEMA_FILE)).toEqual(plain(caseJsonSchema())));

  it('takes every built-in case, as written and resolved', async () => {
    for (const name of nonEmpty(await builtInNames())) {
      const given = await loadCase(name);
      const resolved = resolveCase(readProblem(given));
      expect([isValid(plain(given)), isValid(plain(resolved))], name).toEqual([true, true]);
      expect(resolveCase(readProblem(resolved)), name).toEqual(resolved);
    }
  });

  it('takes every variant of every scheme', () => {
    const variants = schemes.flatMap(({ name, variants = [{}], tunings = [] }) =>
      [...variants, ...tunings].map((options) => ({ name, ...options })),
    );
    expect([...variants, 'lwlf7'].filter((scheme) => !isValid({ ...LINE, scheme }))).toEqual([]);
  });

  it.each([
    { tiem: 1 },
    { equation: 'eulr' },
    { equation: { name: 'euler', gamma: 0.5 } },
    { grid: { cells: [4, 0] } },
    { initial: { rho: { path: 'a.npy' }, p: 1 } },
    { scheme: { name: 'split', scheme: 'nothing' } },
    { boundaries: { x: ['wall'] } },
    { bodies: [{ shape: 'circle' }] },
    { output: { formats: ['hdf'] } },
  ])('refuses %j, as a run does', (changes) => {
    expect([isValid(LINE), isValid({ ...LINE, ...changes })]).toEqual([true, false]);
    expect(() => readProblem({ ...LINE, ...changes })).toThrow(CaseError);
  });
});

it('a resolved case names its defaults, and gives the same run', async () => {
  const given = { ...LINE, scheme: 'composite', dissipation: 'switched-shuman' };
  const resolved = resolveCase(readProblem(given));
  expect(resolved).toMatchObject({
    initial: { u: 0 },
    boundaries: { type: 'outflow' },
    scheme: { high: { name: 'rotated-richtmyer' }, every: 4 },
    dissipation: [{ name: 'switched-shuman', chi: expect.any(Number) }],
  });
  expect(await solve(resolved, 'f64')).toEqual(await solve(given, 'f64'));
});

it('init writes a case that check takes, and check gives its memory', async () => {
  const at = folderWith({});
  expect((await bowshock(at(), ['init'])).status).toBe(0);
  expect(await bowshock(at(), ['init'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/exists\. Add --force/),
  });
  expect(readJson(at(/\$schema=(.*)/.exec(readFileSync(at('case.yaml'), 'utf8'))[1])).title).toBe('Bowshock case');

  const { memory } = JSON.parse((await bowshock(at(), ['check', 'case.yaml', '--json'])).stdout);
  const { plan } = await createSimulation(await loadCase(at('case.yaml')), { backend: 'reference' });
  // Four variables of four bytes, with two layers of ghost cells.
  expect(memory.largestBuffer).toBe(16 * 260 * 132);
  expect(memory.f64).toBe(8 * plan.layout.plane * plan.buffers.reduce((a, b) => a + b));
});

it('check finds a hole in a file, and gives the line of the case', async () => {
  const at = folderWith({
    'lake/case.yaml': `grid: { cells: [3, 2], lower: [100, 200], upper: [130, 220] }
equation: { name: shallow-water, bed: { file: bed.asc } }\ninitial: { h: 1 }\ntime: { end: 1 }`,
    'lake/bed.asc': RAMP.corner.replace(' 13', ' -9999'),
  });
  const stderr = expect.stringMatching(/case\.yaml:2: equation\.bed: "bed\.asc": it has no data at x = 125, y = 215/);
  expect(await bowshock(at(), ['check', 'lake/case.yaml'])).toMatchObject({ status: 2, stderr });
});

describe('limits', () => {
  const lines = (count: number, line: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => line(n)).join('\n');
  const start = async (file: string) => createSimulation(await loadCase(file), { backend: 'reference' });

  it.each([
    ['cells', { ...LINE, grid: { cells: [1e5, 1e5, 1e5] } }, /^grid\.cells: .* Use fewer cells/],
    ['the size of a case', `#${' '.repeat(2 ** 20)}`, /over 1 MiB/],
    ['nesting', `title: ${'['.repeat(40)}${']'.repeat(40)}`, /nested too deeply\. Use at most 32/],
    ['nesting by the thousand', `title: ${'['.repeat(4e5)}`, /nested too deeply/],
    [
      'aliases',
      `a0: &a0 [1]\n${lines(12, (n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`)}`,
      /over 1000 times/,
    ],
    ['an expression', { ...LINE, initial: { rho: `${'x+'.repeat(1001)}1`, p: 1 } }, /more than 2000 symbols/],
    [
      'definitions',
      { ...LINE, define: Object.fromEntries([...Array(501).keys()].map((n) => [`a${n}`, 1])) },
      /than 500/,
    ],
    ['filters', { ...LINE, dissipation: Array(17).fill('shuman') }, /at most 16/],
    ['frames', { ...LINE, output: { every: 1e-9 } }, /more than 100000 frames/],
  ])('on %s', async (_, content, message) => {
    await expect(start(folderWith({ 'case.yaml': content })('case.yaml'))).rejects.toThrow(message);
  });

  it('on the size of a data file', async () => {
    const at = folderWith({ 'case.json': { ...LINE, initial: { rho: { file: 'a.npy' }, p: 1 } }, 'a.npy': '' });
    truncateSync(at('a.npy'), 2 ** 30 + 1);
    await expect(start(at('case.json'))).rejects.toThrow(/"a\.npy": it is over 1 GiB/);
  });
});
