import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, truncateSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { readCheckpoint } from '../../../host/node/files.js';
import { COMMAND, bowshock, readJson } from '../../support/command.js';
import { folderWith, resultsIn } from './folders.js';

const WAVES = {
  equation: 'euler',
  grid: { cells: 64 },
  initial: { rho: '1 + 0.2 * sin(2*pi*x)', u: 1, p: '1 + 0.1 * cos(2*pi*x)' },
  boundaries: 'periodic',
  scheme: 'lwlf3',
  time: { end: 0.2 },
  output: { every: 0.1, formats: ['vtk', 'csv'] },
};

function workplace(caseObject = WAVES) {
  const at = folderWith({ 'case.json': caseObject });
  const command = (...args: string[]) => bowshock(at(), args);
  const run = (out: string, ...more: string[]) => command('run', 'case.json', '-b', 'reference', '-o', out, ...more);
  const start = (...args: string[]) => {
    const child = spawn(process.execPath, [COMMAND, ...args], { cwd: at(), stdio: ['ignore', 'ignore', 'pipe'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    return { child, exit: once(child, 'exit'), hasSpoken: once(child.stderr, 'data') };
  };
  return { at, command, run, start };
}

async function until(condition: () => boolean) {
  while (!condition()) await sleep(2);
}

it('a resume keeps earlier frames, honours a new end and interval, and can change the back end', async () => {
  const { at, command, run } = workplace();
  await run('out');
  const before = resultsIn(at('out', 'frames'));
  const { status, stderr } = await command('resume', 'out', '--set', 'time.end=0.8', '--set', 'output.every=0.25');
  expect(status, stderr).toBe(0);
  const frames = [0, 0.1, 0.2, 0.25, 0.5, 0.75];
  expect(readJson(at('out', 'summary.json'))).toMatchObject({ backend: 'reference', time: 0.8, frames });
  expect(resultsIn(at('out', 'frames'))).toMatchObject(before);
  await run('unbroken', '--set', 'time.end=0.8', '--set', `output.times=${frames}`);
  expect(resultsIn(at('out'))).toEqual(resultsIn(at('unbroken')));

  await command('resume', 'out', '-b', 'wasm', '--set', 'time.end=1');
  expect(readJson(at('out', 'summary.json'))).toMatchObject({
    backend: 'wasm',
    precision: 'f32',
    frames: [...frames, 1],
    version: readJson(new URL('../../../package.json', import.meta.url)).version,
    case: { equation: { name: 'euler', gamma: 1.4 }, time: { end: 1, cfl: 0.9 }, output: { every: 0.25 } },
  });
});

it('refuses to overwrite, to go back, or to read a cut checkpoint, and then changes nothing', async () => {
  const { at, command, run } = workplace();
  await run('out');
  const before = resultsIn(at('out'));
  const refusal = (message: RegExp) => ({ status: 2, stderr: expect.stringMatching(message) });
  expect(await run('out')).toMatchObject(refusal(/--out: out holds the results of an earlier run\. Add --force/));
  expect(await command('resume', 'out', '--set', 'time.end=0.1')).toMatchObject(refusal(/time\.end: .* reached 0\.2/));
  expect(await command('resume', '.')).toMatchObject(refusal(/no checkpoint\.bowshock/));
  truncateSync(at('out', 'checkpoint.bowshock'), 2000);
  expect(await command('resume', 'out')).toMatchObject(
    refusal(/^Error: out: the checkpoint is damaged: it is cut short/),
  );
  expect(resultsIn(at('out'))).toEqual(before);
});

it('twenty kills at random moments, a SIGINT and a SIGTERM each leave a run that resumes to the same result', async () => {
  const { at, command, run, start } = workplace({ ...WAVES, time: { end: 5000 } });
  const checkpoint = at('out', 'checkpoint.bowshock');
  const signals = [...Array(20).fill('SIGKILL'), 'SIGINT', 'SIGTERM'];
  const delays = fc.sample(fc.noBias(fc.integer({ min: 0, max: 150 })), { seed: 8, numRuns: signals.length });
  const reached = [];
  for (const [round, signal] of signals.entries()) {
    const first = ['run', 'case.json', '-b', 'reference', '-o', 'out', '--checkpoint-every', '0.003'];
    const { child, exit, hasSpoken } = start(...(round ? ['resume', 'out'] : first));
    await hasSpoken;
    await until(() => existsSync(checkpoint));
    // Some rounds wait for a new frame, so that the kills are spread over the run however slow the machine is.
    const frames = () => (existsSync(at('out', 'frames')) ? readdirSync(at('out', 'frames')).length : 0);
    const goal = (await readCheckpoint(checkpoint)).notes.frames.length + 3;
    if (round % 2) await until(() => frames() >= goal || child.exitCode !== null);
    await sleep(delays[round] / (round % 2 ? 10 : 1));
    child.kill(signal);
    expect(await exit).toEqual(signal === 'SIGKILL' ? [null, signal] : [130, null]);
    const { moment } = await readCheckpoint(checkpoint);
    reached.push(moment.clock[0]);
    if (signal !== 'SIGKILL') {
      expect(readJson(at('out', 'summary.json'))).toMatchObject({ status: 'interrupted', steps: moment.steps });
    }
  }
  expect(reached).toEqual(reached.toSorted((a, b) => a - b));
  expect(new Set(reached).size).toBeGreaterThanOrEqual(10);

  const end = `time.end=${Math.ceil(reached.at(-1) + 0.1)}`;
  expect((await command('resume', 'out', '--set', end)).status).toBe(0);
  await run('unbroken', '--set', end);
  expect(resultsIn(at('out'))).toEqual(resultsIn(at('unbroken')));
});

it('a grid large enough for the writing thread reports a file that the system cuts off, and goes on later', async () => {
  const large = { ...WAVES, grid: { cells: 70000 }, time: { steps: 2 }, output: { every: 1e-5, formats: ['vtk'] } };
  const { at, command, run } = workplace(large);
  await run('out');
  const saved = readFileSync(at('out', 'checkpoint.bowshock'));
  const more = ['resume', 'out', '--set', 'time.steps=5'];
  const limited = await new Promise((resolve) =>
    execFile(
      'sh',
      ['-c', 'ulimit -f 200; exec "$@"', 'sh', process.execPath, COMMAND, ...more],
      { cwd: at() },
      (error, _, stderr) => resolve([error?.code, stderr]),
    ),
  );
  expect(limited).toEqual([3, expect.stringMatching(/cannot write out.checkpoint\.bowshock: the file is larger/)]);
  expect(readFileSync(at('out', 'checkpoint.bowshock')).equals(saved)).toBe(true);
  await command(...more);
  await run('unbroken', '--set', 'time.steps=5');
  expect(Object.keys(resultsIn(at('out')))).toContain('frames/0001/fields.vti');
  expect(resultsIn(at('out'))).toEqual(resultsIn(at('unbroken')));
});
