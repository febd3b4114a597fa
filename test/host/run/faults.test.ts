import { chmodSync, readFileSync, readdirSync } from 'node:fs';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { resume } from '../../../host/cli/commands/resume.js';
import { run } from '../../../host/cli/commands/run.js';
import { deviceHost } from '../../../host/gpu/backend.js';
import { readCheckpoint } from '../../../host/node/files.js';
import { nodePlatform } from '../../../host/node/platform.js';
import { readJson } from '../../support/command.js';
import { folderWith, resultsIn } from './folders.js';

/** A disk with room for so many more files. The one after them is cut off after a few bytes. */
const disk = vi.hoisted(() => ({ room: Infinity }));
vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const writeFile = async (handle, content) => {
    if (disk.room-- > 0) return real.writeFile(handle, content);
    await real.writeFile(handle, 'BOW');
    throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
  };
  return { ...real, writeFile };
});

const TUBE = {
  equation: 'euler',
  grid: { cells: 32 },
  initial: { rho: 1, p: 'x < 0.5 ? 2 : 1' },
  boundaries: 'wall',
  scheme: 'rusanov',
  time: { end: 1 },
  output: { every: 0.25, formats: ['vtk'] },
};
const ALWAYS = { set: [], checkpointEvery: 1e-9 };

let said = '';
beforeEach(() => {
  said = '';
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((said += text)));
});
afterEach(() => void vi.restoreAllMocks());

it('a disk that fills at any point gives a clear error, and leaves a run that resumes to the same result', async () => {
  const at = folderWith({ 'case.json': TUBE });
  const runTo = (out: string) => run(at('case.json'), { ...ALWAYS, backend: 'reference', out: at(out) });
  await runTo('unbroken');
  for (const room of [1, 2, 5, 8, 9, 10, 13]) {
    [disk.room, said] = [room, ''];
    expect(await runTo(`out${room}`)).toBe(3);
    expect(said).toMatch(/cannot write .*: the disk is full\. Free some space\.\n.*bowshock resume/);
    expect(readdirSync(at(`out${room}`), { recursive: true }).join()).not.toContain('.part');
    disk.room = Infinity;
    expect(await resume(at(`out${room}`), ALWAYS)).toBe(0);
    expect(resultsIn(at(`out${room}`))).toEqual(resultsIn(at('unbroken')));
  }
});

it('an unwritable folder is named before the first step, and keeps its checkpoint', async () => {
  const at = folderWith({ 'case.json': TUBE });
  await run(at('case.json'), { set: [], backend: 'reference', out: at('out') });
  const saved = readFileSync(at('out', 'checkpoint.bowshock'));
  chmodSync(at(), 0o755);
  chmodSync(at('out'), 0o555);
  // Permissions do not hold for root.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  const error = await resume(at('out'), { set: ['time.end=2'] }).catch(String);
  if (isRoot) process.seteuid(0);
  chmodSync(at('out'), 0o755);
  expect(error).toMatch(/^CaseError: .*cannot write to the folder \(EACCES.*Check its permissions/);
  expect(readFileSync(at('out', 'checkpoint.bowshock'))).toEqual(saved);
});

/** Each device in turn is destroyed when its run has got to the next of these steps. */
function destroyDevicesAt(steps: number[]) {
  const open = nodePlatform.open;
  vi.spyOn(nodePlatform, 'open').mockImplementation(async () => {
    const [host, fatal] = [await open('gpu'), steps.shift() ?? Infinity];
    const start: ReturnType<typeof deviceHost>['start'] = async (...given) => {
      const engine = await host.start(...given);
      const advance = engine.advance.bind(engine);
      engine.advance = async (count, target) => {
        if (count > 0 && (await advance(0)).steps >= fatal) engine.device.destroy();
        return advance(count, target);
      };
      return engine;
    };
    return { ...host, start };
  });
}

it('a destroyed device is named, and the run goes on from its checkpoint to the same result', async () => {
  const at = folderWith({ 'case.json': TUBE });
  const runTo = (out: string) => run(at('case.json'), { ...ALWAYS, backend: 'gpu', out: at(out) });
  await runTo('unbroken');
  destroyDevicesAt([15, 30, 0, 0, 0, 0]);
  expect(await runTo('out')).toBe(3);
  expect(said).toMatch(/Warning: The GPU device was lost.* Resuming from the checkpoint of step \d\d/);
  expect(said).toMatch(/The run failed: The GPU device was lost.*\n.*bowshock resume/);
  expect((await readCheckpoint(at('out', 'checkpoint.bowshock'))).moment.steps).toBeGreaterThanOrEqual(30);

  expect(await resume(at('out'), ALWAYS)).toBe(0);
  expect(readJson(at('out', 'summary.json'))).toMatchObject({ status: 'ok', backend: 'gpu' });
  expect(resultsIn(at('out'))).toEqual(resultsIn(at('unbroken')));
});
