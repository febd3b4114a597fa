import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { resume } from '../../../host/cli/commands/resume.js';
import { run } from '../../../host/cli/commands/run.js';
import { sweep } from '../../../host/cli/sweep/sweep.js';
import { FolderLock, LOCK_FILE } from '../../../host/run/folder/lock.js';
import { OutputFolder } from '../../../host/run/output-folder.js';
import { filesIn, folderWith } from './folders.js';

afterEach(() => void vi.restoreAllMocks());

const take = (folder: string) => FolderLock.take(folder, 'run', () => undefined);
const edit = (file: string, changes: object) =>
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), ...changes }));

/** A lock that nothing touches any more. */
async function leftBehind(changes: object) {
  const at = folderWith({});
  const lock = await take(at());
  edit(at(LOCK_FILE), changes);
  await lock.release();
  expect(existsSync(at(LOCK_FILE))).toBe(true);
  return at;
}

it('a folder in use refuses a run, a resume and a sweep, and is free afterwards', async () => {
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const flags = { backend: 'reference', set: ['grid.cells=8'], force: true };
  const at = folderWith({});
  const out = at('cases/time.cfl=0.5');
  await run('sod', { ...flags, out });
  await OutputFolder.with(out, { command: 'sweep' }, async () => {
    const before = filesIn(at());
    const inUse = new RegExp(`is in use by "bowshock sweep", process ${process.pid} on`);
    await expect(run('sod', { ...flags, out })).rejects.toThrow(inUse);
    await expect(resume(out, { set: [] })).rejects.toThrow(inUse);
    for (const folder of [out, at()]) {
      await expect(sweep('sod', { ...flags, out: folder, vary: ['time.cfl=0.5'] })).rejects.toThrow(inUse);
    }
    expect(filesIn(at())).toEqual(before);
  });
  expect(await resume(out, { set: [] })).toBe(0);
});

it('of many that find the lock of a dead process, one gets the folder', async () => {
  const at = await leftBehind({ pid: spawnSync(process.execPath, ['--version']).pid });
  const outcomes = await Promise.all(Array.from({ length: 8 }, () => take(at())));
  const locks = outcomes.filter((each) => each instanceof FolderLock);
  expect(locks).toHaveLength(1);
  await locks[0].release();
  expect(filesIn(at())).toEqual({});
});

it.concurrent.each([
  ['a process whose pid has been given to another', { started: '1' }, 0],
  ['another machine, long ago', { pidSpace: 'node17' }, 7200],
  ['another machine, just now', { pidSpace: 'node17' }, 0],
])('the lock of %s is taken over', async (_, changes, age) => {
  const at = await leftBehind(changes);
  utimesSync(at(LOCK_FILE), Date.now() / 1000 - age, Date.now() / 1000 - age);
  const lock = await take(at());
  expect(lock).toBeInstanceOf(FolderLock);
  await lock.release();
});

it.concurrent('a run on another machine keeps its lock, but not that of a copy of its folder', async () => {
  const at = folderWith({ 'out/a': '' });
  const lock = await take(at('out'));
  cpSync(at('out'), at('copy'), { recursive: true });
  edit(at('out', LOCK_FILE), { pidSpace: 'node17', host: 'node17' });
  expect(await take(at('out'))).toMatchObject({ host: 'node17' });
  const second = await take(at('copy'));
  expect(second).toBeInstanceOf(FolderLock);
  await Promise.all([lock.release(), second.release()]);
});

it('a command that was taken for dead writes no more', async () => {
  const at = folderWith({});
  const late = OutputFolder.with(at(), { command: 'run' }, (folder) => {
    edit(at(LOCK_FILE), { token: 'another' });
    return folder.write('forces.csv', '');
  });
  await expect(late).rejects.toThrow(/another command has taken it over/);
  expect([existsSync(at('forces.csv')), existsSync(at(LOCK_FILE))]).toEqual([false, true]);
});
