import { expect, it } from 'vitest';
import { COMMAND, bowshock, readJson, readNpy } from '../../support/command.js';
import { mpirun } from '../../support/mpirun.js';
import { folderWith } from './folders.js';

const valley = {
  define: { rain: { series: { file: 'rain.csv' }, unit: 60, between: 'steps', beyond: 0 } },
  equation: { name: 'shallow-water', bed: '0.01 * (y - 5100000)', manning: 0.03, source: { h: 'rain / 3.6e6' } },
  grid: { cells: [5, 11], lower: [430000, 5100000], upper: [430050, 5100110] },
  initial: { h: 0.02 },
  boundaries: { x: 'wall', y: ['outflow', { type: 'inflow', h: 0.05, v: -1 }] },
  measure: { max: 'h', mean: 'v', arrival: { h: 0.04 } },
  output: { times: [100], formats: 'npy' },
  time: { end: 240 },
};

it('gives the same balance and kept fields in one run, in two, and on two ranks', async () => {
  const path = folderWith({ 'valley.json': valley, 'rain.csv': 'minute,mm/h\n0,0\n1,72\n3,0\n' });
  const run = (out, ...more) => ['run', 'valley.json', '--backend', 'wasm', '--out', out, ...more];
  const outcomes = [
    await bowshock(path(), run('whole')),
    await bowshock(path(), run('parts', '--set', 'time.end=100')),
    await bowshock(path(), ['resume', 'parts', '--set', 'time.end=240']),
    await mpirun(path(), 2, [COMMAND, ...run('ranks', '--mpi')]),
  ];
  for (const { status, stderr } of outcomes) expect(status, stderr).toBe(0);
  expect(outcomes[0].stderr).toMatch(/Balance of h: start 110, sources \+13\.2, y_lower -/);

  const [whole, parts, ranks] = ['whole', 'parts', 'ranks'].map((out) => readJson(path(out, 'summary.json')).balance.h);
  expect(whole.sources).toBeCloseTo(13.2, 4);
  expect(Math.abs(whole.error)).toBeLessThan(1e-6 * whole.end);
  expect(parts).toEqual(whole);
  for (const side of ['y_lower', 'y_upper']) expect(ranks.sides[side]).toBeCloseTo(whole.sides[side], 9);
  expect(ranks.error).toBeCloseTo(whole.error, 9);
  for (const field of ['max_h', 'mean_v', 'arrival_h']) {
    const [first, ...others] = ['whole', 'parts', 'ranks'].map((out) => readNpy(path(out, `final/${field}.npy`)));
    expect(others).toEqual([first, first]);
  }
});
