import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bowshock, readJson } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';

const folder = scratchFolder();
const flow = {
  equation: 'euler',
  grid: { cells: [20, 24], lower: [-2.5, 0], upper: [0, 3] },
  freestream: { mach: 4 },
  bodies: [{ shape: 'circle', radius: 1 }],
  boundaries: { y: ['wall', 'freestream'] },
  time: { end: 1.2 },
  output: { formats: ['npy'] },
};
writeFileSync(join(folder, 'case.json'), JSON.stringify(flow));
const ON_CPU = ['--backend', 'wasm', '--threads', '1'];

test('a doubt is printed and summarised, outlasts an idle resume, and goes when a longer run settles it', async () => {
  const warnings = () => readJson(join(folder, 'out/summary.json')).warnings;
  const { status, stderr } = await bowshock(folder, ['run', 'case.json', '--out', 'out', ...ON_CPU]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/Warning: The .* has not settled/);
  const first = warnings();
  expect(first).toEqual([expect.stringContaining('has not settled')]);

  await bowshock(folder, ['resume', 'out']);
  expect(warnings()).toEqual(first);
  await bowshock(folder, ['resume', 'out', '--set', 'time.end=25']);
  expect(warnings()).toEqual([]);
});

test("a doubt is in a sweep's table, beside its own case", async () => {
  const { stdout } = await bowshock(folder, [
    'sweep',
    'case.json',
    '--vary',
    'time.end=1.2,25',
    '-o',
    'all',
    ...ON_CPU,
  ]);
  expect(stdout).toMatch(/warnings\n1\.2 .* 1\n25 /);
  const [header, early, late] = readFileSync(join(folder, 'all/sweep.csv'), 'utf8').split('\n');
  expect(header).toMatch(/,warnings$/);
  expect(early).toContain('has not settled');
  expect(late).toMatch(/,$/);
});
