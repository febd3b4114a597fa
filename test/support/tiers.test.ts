import { readFileSync, readdirSync } from 'node:fs';
import { expect, it } from 'vitest';

/** How a test reaches the tools of tools.js. */
const NEEDS_A_TOOL = /support\/(mpirun|tools)\.js|\bpython\(|['"`](gdal\w+|mpirun)\b/;

it('no quick test needs a tool that only the full tier installs', () => {
  const folder = new URL('../', import.meta.url);
  const needy = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.test.ts') && !file.endsWith('tiers.test.ts'))
    .filter((file) => NEEDS_A_TOOL.test(readFileSync(new URL(file, folder), 'utf8')));
  expect(needy.length).toBeGreaterThan(0);
  expect(needy.filter((file) => !file.endsWith('.full.test.ts'))).toEqual([]);
});
