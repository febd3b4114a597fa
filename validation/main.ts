import { readFile, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { messageOf } from '../src/base/backend-error.js';
import { isDawnInstalled } from '../host/node/dawn.js';
import { PACKAGE_ROOT } from '../host/node/package-root.js';
import { nodePlatform } from '../host/node/platform.js';
import { benchOn } from './bench.js';
import { pageOf, type Outcome } from './page.js';
import type { Row } from './section.js';
import { sections } from './sections/index.js';

function failedRun(error: unknown): Row[] {
  return [{ quantity: 'The runs', paper: '', ours: messageOf(error).split('\n')[0], bound: 'finish', holds: false }];
}

const words = process.argv.slice(2).map((word) => word.toLowerCase());
const chosen = sections.filter(
  ({ title }) => !words.length || words.some((word) => title.toLowerCase().includes(word)),
);
if (chosen.length === 0) {
  console.error(`No title has these words. Take some from:\n${sections.map(({ title }) => `  ${title}`).join('\n')}`);
  process.exit(2);
}

const host = await nodePlatform.open(isDawnInstalled() ? 'gpu' : 'chrome');
const outcomes: Outcome[] = [];
for (const section of sections) {
  if (!chosen.includes(section)) {
    outcomes.push({ section });
    continue;
  }
  console.error(`${section.title}...`);
  const rows = await section.compare(benchOn(host, false)).catch(failedRun);
  outcomes.push({ section, rows });
  for (const { quantity, paper, ours, bound } of rows.filter(({ holds }) => !holds)) {
    console.error(`  Broken: ${quantity}. Paper ${paper}, ours ${ours}, bound ${bound}.`);
    process.exitCode = 1;
  }
}
const { name, isSoftware } = host.adapter;
host.close();

const filepath = fileURLToPath(new URL('docs/validation.md', PACKAGE_ROOT));
const page = pageOf(outcomes, isSoftware ? `${name}, a software adapter` : name, await readFile(filepath, 'utf8'));
await writeFile(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
console.error(`Wrote ${outcomes.flatMap(({ rows = [] }) => rows).length} comparisons to docs/validation.md.`);
