import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { benchOn } from '../../validation/bench.js';
import { pageOf } from '../../validation/page.js';
import { atLeast, atMost, near, nearTheory, roughly } from '../../validation/section.js';
import { sections } from '../../validation/sections/index.js';
import { hostFor } from '../support/run.js';

const page = readFileSync(new URL('../../docs/validation.md', import.meta.url), 'utf8');

test.each(sections)('$title: as in the papers, and on the page', async (section) => {
  const rows = await section.compare(benchOn(await hostFor('gpu'), true));
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.filter(({ holds }) => !holds)).toEqual([]);
  for (const { quantity } of rows) expect(page, 'run "npm run validate"').toContain(`| ${quantity} `);
});

test('a figure outside its bound, or no number at all, is marked as broken', () => {
  const rowsOf = (ours: number) => [
    near('a', 1, ours, '5%'),
    nearTheory('b', 2, ours, 1, 0.05),
    roughly('c', 0.9, ours, 0.01, 0.15),
    atMost('d', '', ours, 1),
    atLeast('e', '', -ours, -1),
  ];
  const verdicts = (ours: number) =>
    pageOf([{ section: sections[0], rows: rowsOf(ours) }], '').match(/\w+(?=\** \|$)(?<=agrees|differs|broken)/gm);
  expect(verdicts(1)).toEqual(['agrees', 'differs', 'differs', 'agrees', 'agrees']);
  for (const wrong of [1.06, NaN]) expect(verdicts(wrong)).toEqual(Array(5).fill('broken'));
});

test('a section that was not run keeps its text and its counts', () => {
  const [first, second] = sections;
  const rewritten = pageOf([{ section: first, rows: [near('a', 1, 2, 0.1)] }, { section: second }], '', page);
  expect(rewritten).toContain(`## ${second.title}\n${page.split(`## ${second.title}\n`)[1].split('\n## ')[0]}`);
  expect(rewritten.match(/(?<=\) \| )\d+ \| \d+ \| \d+/g)).toEqual(['0 | 0 | 1', '6 | 0 | 0']);
});
