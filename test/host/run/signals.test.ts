import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { readCheckpoint } from '../../../host/node/files.js';
import { COMMAND, readJson, readNpy } from '../../support/command.js';
import { folderWith } from './folders.js';

const ENDLESS = {
  equation: 'burgers',
  grid: { cells: 16 },
  initial: { u: '1 + 0.1 * sin(2*pi*x)' },
  boundaries: 'periodic',
  scheme: 'rusanov',
  time: { end: 1e9 },
  output: { times: [1], formats: ['npy'] },
};

function start(caseObject: object, args: string[], outputs: 'open' | 'closed') {
  const at = folderWith({ 'case.json': caseObject });
  const child = spawn(process.execPath, [COMMAND, ...args, 'case.json', '-b', 'reference', '-o', 'out'], { cwd: at() });
  onTestFinished(() => void child.kill('SIGKILL'));
  for (const stream of [child.stdout, child.stderr]) stream[outputs === 'open' ? 'resume' : 'destroy']();
  return { at, child, exit: once(child, 'exit') };
}

it.each([
  ['SIGINT', 'closed', ['run'], 'out'],
  ['SIGTERM', 'closed', ['run'], 'out'],
  ['SIGHUP', 'closed', ['run'], 'out'],
  ['SIGHUP', 'open', ['run'], 'out'],
  ['SIGHUP', 'closed', ['sweep', '--vary', 'time.cfl=0.5,0.6'], 'out/cases/time.cfl=0.5'],
])('%s with the outputs %s leaves a checkpoint of the last step of a %j', async (signal, outputs, args, folder) => {
  const { at, child, exit } = start(ENDLESS, args, outputs);
  while (!existsSync(at(folder, 'frames/0000/u.npy')) && child.exitCode === null) await sleep(5);
  child.kill(signal);
  expect(await exit).toEqual([130, null]);
  const { moment, arrays } = await readCheckpoint(at(folder, 'checkpoint.bowshock'));
  expect(moment.steps).toBeGreaterThan(10);
  expect(readJson(at(folder, 'summary.json'))).toMatchObject({ status: 'interrupted', steps: moment.steps });
  expect(arrays.get('state/u').data).toEqual(readNpy(at(folder, 'final/u.npy')).data);
  expect(existsSync(at('out/.bowshock-lock'))).toBe(false);
});

it('a sweep that nobody listens to runs to its end', async () => {
  const { at, exit } = start({ ...ENDLESS, time: { end: 2 } }, ['sweep', '--vary', 'time.cfl=0.5,0.6'], 'closed');
  expect(await exit).toEqual([0, null]);
  expect(readJson(at('out/sweep.json')).cases.map(({ status }) => status)).toEqual(['ok', 'ok']);
});
