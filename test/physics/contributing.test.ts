import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { equations } from '../../src/physics/equations/index.js';
import { measure, orderOf } from '../support/cases.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const guide = readFileSync(join(root, 'CONTRIBUTING.md'), 'utf8');
const listing = (language: string) => guide.split(`\`\`\`${language}\n`)[1].split('```')[0];

test("the guide's equation converges on its exact solution at second order, on the GPU too", async () => {
  mkdirSync(join(root, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(root, '.cache', 'guide-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  // Its imports are relative to the folder that the guide puts it in.
  const file = join(folder, 'cattaneo.ts');
  writeFileSync(file, listing('ts').replaceAll("from '../", "from '../../src/physics/"));
  equations.push((await import(file)).cattaneo);
  onTestFinished(() => void equations.pop());

  const printed = parse(listing('yaml'));
  expect(await orderOf((cells) => ({ ...printed, grid: { cells } }), 64, 'T')).toBeGreaterThan(1.9);
  const { errors } = await measure(printed, 'gpu');
  expect(errors.T).toBeLessThan(3e-6);
});
