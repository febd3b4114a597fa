import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { analyze } from '../../../host/cli/commands/analyze.js';
import { compare } from '../../../host/cli/commands/compare.js';
import { converge } from '../../../host/cli/commands/converge.js';
import { init } from '../../../host/cli/commands/init.js';
import { resume } from '../../../host/cli/commands/resume.js';
import { run } from '../../../host/cli/commands/run.js';
import { sweep } from '../../../host/cli/sweep/sweep.js';
import { OutputFolder } from '../../../host/run/output-folder.js';
import { CaseError } from '../../../src/base/errors.js';
import { readJson, readNpy } from '../../support/command.js';
import { filesIn, folderWith } from './folders.js';

beforeEach(() => {
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  vi.spyOn(console, 'log').mockReturnValue();
});
afterEach(() => void vi.restoreAllMocks());

const CPU = { backend: 'reference', set: [] };
const WAVE = {
  equation: 'burgers',
  grid: { cells: 8 },
  initial: { u: '1 + 0.1 * sin(2*pi*x)' },
  boundaries: 'periodic',
  scheme: 'rusanov',
  time: { end: 0.2 },
  output: { every: 0.2, formats: ['npy'] },
};
const CASES = {
  'wave.json': WAVE,
  'body.json': {
    equation: 'euler',
    grid: { cells: [10, 8], lower: [-2, -2], upper: [3, 2] },
    freestream: { mach: 2 },
    bodies: [{ shape: 'circle', radius: 1 }],
    scheme: 'rusanov',
    measure: { probes: { wake: [2, 0], rake: { from: [2, -1], to: [2, 1] } } },
    time: { end: 0.1 },
    output: { every: 0.1, fields: ['p'], formats: ['npy', 'vtk', 'csv'] },
  },
  'steady.json': {
    ...WAVE,
    grid: { cells: 8, stretch: 'x + x^2' },
    scheme: undefined,
    time: { steps: 4, steady: 1e-3 },
    output: { times: [0], formats: ['png', 'vtk'] },
  },
  'moving.json': {
    equation: 'euler',
    grid: { cells: 8, moving: true },
    initial: { rho: 1, p: '1 + x' },
    boundaries: 'wall',
    time: { steps: 2 },
    output: { formats: ['vtk'] },
  },
};

function put(file: string, content: string) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

describe('files that no command wrote', () => {
  const cases = folderWith(CASES);
  const runOf = (name: string) => (out: string) => run(cases(name), { ...CPU, out, force: true });
  const COMMANDS = {
    'run of a body': runOf('body.json'),
    'steady run': runOf('steady.json'),
    'run of a moving mesh': runOf('moving.json'),
    'run and resume': async (out: string) => (
      await runOf('wave.json')(out),
      resume(out, { set: ['time.end=0.4', 'output.formats=csv'] })
    ),
    sweep: (out: string) => sweep(cases('wave.json'), { ...CPU, out, force: true, vary: ['time.cfl=0.5'] }),
    converge: (out: string) => converge(cases('wave.json'), { ...CPU, out, cells: ['4,8,16'] }),
    compare: (out: string) => compare(cases('wave.json'), { ...CPU, out, cells: ['4'], schemes: ['rusanov'] }),
    analyze: (out: string) => analyze('rusanov', { out, dimensions: '1' }),
    init: (out: string) => init(`${out}/case.yaml`, {}),
  };
  const OTHERS = [
    ...['final/my_plot.png', 'final/notes.npy', 'final/line-mine.csv', 'frames/2024/photo.png', 'frames/2024/u.npy'],
    ...['frames/0000/fields-0001.vti', 'survey.zip.001.part', 'final/u.npy.4242.part', 'cases/mine/summary.json'],
  ];
  const written = new Map<string, string[]>();
  const outcomeOf = (command: string, out: string) => COMMANDS[command](out).catch((error) => error);

  async function namesOf(command: string) {
    if (!written.has(command)) {
      const at = folderWith({});
      expect(await outcomeOf(command, at())).toBe(0);
      const locks = command === 'init' ? [] : ['.bowshock-lock'];
      written.set(command, [...Object.keys(filesIn(at())), ...locks]);
    }
    return written.get(command);
  }
  async function allNames() {
    for (const command of Object.keys(COMMANDS)) await namesOf(command);
    return [...new Set([...[...written.values()].flat(), ...OTHERS])];
  }

  it.each(Object.keys(COMMANDS))('stay whole under every name that a %s does not need', async (command) => {
    const needed = await namesOf(command);
    const mine = (await allNames()).filter((name) => !needed.includes(name));
    const at = folderWith(Object.fromEntries(mine.map((name) => [name, `my ${name}`])));
    const before = filesIn(at());
    expect(await outcomeOf(command, at())).toBe(0);
    if (command !== 'init') expect(await outcomeOf(command, at())).toBe(0);
    expect(filesIn(at())).toMatchObject(before);
  });

  it.each(Object.keys(COMMANDS))(
    'are named before a %s writes anything, under each name that it needs',
    async (command) => {
      for (const name of await namesOf(command)) {
        const at = folderWith({ [name]: 'mine' });
        const error = await outcomeOf(command, at());
        expect(error, name).toBeInstanceOf(CaseError);
        expect(error.message).toContain(at(name));
        expect(readFileSync(at(name), 'utf8')).toBe('mine');
        if (command !== 'run and resume') expect(Object.keys(filesIn(at()))).toEqual([name]);
      }
    },
  );

  it('stay whole through any series of commands, whenever they are put there', async () => {
    const names = await allNames();
    const content = fc.oneof(fc.string({ minLength: 2 }), fc.constantFrom('{"status":"ok"}', 'step,time,fx\n0,0,1\n'));
    const move = fc.record({
      files: fc.array(fc.tuple(fc.constantFrom(...names), content), { maxLength: 4 }),
      command: fc.constantFrom(...Object.keys(COMMANDS)),
    });
    const outcomes = { done: 0, refused: 0 };
    const property = fc.asyncProperty(fc.array(move, { minLength: 3, maxLength: 4 }), async (moves) => {
      const [at, mine] = [folderWith({}), new Map<string, string>()];
      for (const { files, command } of moves) {
        for (const [name, text] of files) put(at(name), mine.set(name, text).get(name));
        const outcome = await outcomeOf(command, at());
        if (outcome !== 0) expect(outcome).toBeInstanceOf(CaseError);
        outcomes[outcome === 0 ? 'done' : 'refused']++;
        for (const [name, text] of mine) expect(readFileSync(at(name), 'utf8'), name).toBe(text);
      }
    });
    await fc.assert(property, { seed: 16, numRuns: 20 });
    expect(Math.min(outcomes.done, outcomes.refused)).toBeGreaterThan(10);
  });
});

describe('a forced run', () => {
  async function afterRun(set = []) {
    const at = folderWith({ 'case.json': WAVE });
    const again = (...more: string[]) => run(at('case.json'), { ...CPU, set: more, out: at('out'), force: true });
    await again(...set);
    return { at, again };
  }

  it('removes what the last one wrote, also in a copy of the folder, and no other command’s files', async () => {
    const { at } = await afterRun(['output.formats=png,csv']);
    await converge(at('case.json'), { ...CPU, out: at('out'), cells: ['4,8,16'] });
    cpSync(at('out'), at('copy'), { recursive: true });
    await run(at('case.json'), { ...CPU, set: ['output.every=null'], out: at('copy'), force: true });
    expect(readdirSync(at('copy'), { recursive: true }).sort()).toEqual([
      ...['.bowshock-files', 'checkpoint.bowshock', 'converge-u.png', 'converge.json'],
      ...['final', 'final/u.npy', 'summary.json'],
    ]);
  });

  it('neither replaces nor removes a result that is an input, by whatever path', async () => {
    const { at, again } = await afterRun();
    const before = filesIn(at('out'));
    symlinkSync(at('out/final/u.npy'), at('start.npy'));
    await expect(again('initial.u={ file: start.npy }')).rejects.toThrow(/final.u\.npy is an input of the case/);
    expect(filesIn(at('out'))).toEqual(before);
    expect(await again('initial.u={ file: out/frames/0001/u.npy }', 'output.every=null')).toBe(0);
    expect(Object.keys(filesIn(at('out/frames')))).toEqual(['0001/u.npy']);
    const more = ['time.end=1', 'output.every=0.2'];
    await expect(resume(at('out'), { set: more })).rejects.toThrow(/0001.u\.npy is not a file that Bowshock wrote/);
  });

  it('takes a result that has been edited, or a link in its place, for the user’s', async () => {
    const { at, again } = await afterRun();
    const edited = readFileSync(at('out/frames/0001/u.npy')).fill(7, 130, 131);
    writeFileSync(at('out/frames/0001/u.npy'), edited);
    await expect(again()).rejects.toThrow(/u\.npy has changed since Bowshock wrote it/);
    await again('output.every=null');
    expect(readFileSync(at('out/frames/0001/u.npy'))).toEqual(edited);
    rmSync(at('out/final'), { recursive: true });
    symlinkSync(at('nowhere'), at('out/final'));
    await expect(again('output.every=null')).rejects.toThrow(/final is not a folder/);
  });

  it('follows no line of a record out of the folder', async () => {
    const { at, again } = await afterRun();
    cpSync(at('out/final/u.npy'), at('u.npy'));
    const record = readFileSync(at('out/.bowshock-files'), 'utf8');
    put(at('out/.bowshock-files'), record + record.replace('"final/u.npy"', '"../u.npy"'));
    await again();
    expect(existsSync(at('u.npy'))).toBe(true);
  });
});

it('a file that appears while a command runs is not replaced, and a bad case leaves no folder', async () => {
  const at = folderWith({ 'case.json': { ...WAVE, initial: { u: 'log(-1)' } } });
  const late = OutputFolder.with(at('out'), { command: 'run' }, async (folder) => {
    await folder.requireFree(['forces.csv']);
    put(at('out/forces.csv'), 'mine');
    await folder.write('forces.csv', 'step');
  });
  await expect(late).rejects.toThrow(/forces\.csv is not a file that Bowshock wrote/);
  expect(readdirSync(at('out')).sort()).toEqual(['.bowshock-files', 'forces.csv']);
  expect(readFileSync(at('out/forces.csv'), 'utf8')).toBe('mine');
  await expect(run(at('case.json'), { ...CPU, out: at('new/deep') })).rejects.toThrow(/initial\.u/);
  expect(existsSync(at('new'))).toBe(false);
});

/**
 * Version 0.1.0 wrote these. `wave` was resumed with other formats, and `study` has converge, compare and analyze.
 * The pictures are cut short, to keep the fixture small.
 */
describe('a folder with no record', () => {
  const MINE = ['final/my_plot.png', 'final/schlieren.npy', 'frames/2024/photo.png', 'residual.csv', 'x.zip.001.part'];
  const unpacked = () => folderWith(unzipSync(readFileSync(new URL('fixtures/results-0.1.0.zip', import.meta.url))));
  function withMine(folder: string) {
    const at = unpacked();
    // With the very bytes of a result, so that only the name tells.
    for (const name of MINE) cpSync(at('body/final/p.npy'), at(folder, name));
    return at;
  }

  it.each([
    ['body', []],
    ['body', ['checkpoint.bowshock']],
    ['body', ['summary.json']],
    ['wave', []],
  ])('%s less %j is replaced whole, and no more than it', async (folder, lost) => {
    const at = withMine(folder);
    for (const name of lost) rmSync(at(folder, name));
    for (const input of ['box.csv', 'level.csv']) rmSync(at(input));
    const flags = { ...CPU, set: ['output.every=null'], out: at(folder) };
    const caseFile = folderWith({ 'case.json': WAVE })('case.json');
    await expect(run(caseFile, flags)).rejects.toThrow(/holds the results of an earlier run/);
    await run(caseFile, { ...flags, force: true });
    const fresh = ['.bowshock-files', 'checkpoint.bowshock', 'final/u.npy', 'summary.json'];
    expect(Object.keys(filesIn(at(folder))).sort()).toEqual([...fresh, ...MINE].sort());
  });

  it('resumes, also past a frame that a kill left unlisted', async () => {
    const at = withMine('body');
    const frames = filesIn(at('body/frames'));
    cpSync(at('body/frames/0002'), at('body/frames/0003'), { recursive: true });
    rmSync(at('body/summary.json'));
    expect(await resume(at('body'), { set: ['time.end=0.3'] })).toBe(0);
    expect(readJson(at('body/summary.json')).frames).toEqual([0, 0.1, 0.2, 0.3]);
    expect(filesIn(at('body/frames'))).toMatchObject(frames);
    expect(readNpy(at('body/frames/0003/mach.npy'))).toEqual(readNpy(at('body/final/mach.npy')));
    expect(MINE.filter((name) => !existsSync(at('body', name)))).toEqual([]);
  });

  it('keeps a file of the user’s that has the name of a result', async () => {
    const at = unpacked();
    put(at('body/forces.csv'), 'measured in the tunnel');
    await expect(resume(at('body'), { set: ['time.end=0.3'] })).rejects.toThrow(/forces\.csv is not a file that/);
  });

  it('of a sweep or a study takes the same command again', async () => {
    const at = unpacked();
    const flags = { ...CPU, out: at('study'), cells: ['4,8,16'] };
    expect(await converge(at('wave.json'), flags)).toBe(0);
    expect(await compare(at('wave.json'), { ...flags, schemes: ['rusanov'] })).toBe(0);
    expect(await analyze('rusanov', { out: at('study'), dimensions: '1' })).toBe(0);
    const vary = ['time.cfl=0.5,0.8,0.9'];
    expect(await sweep(at('wave.json'), { ...CPU, out: at('sweep'), vary, force: true })).toBe(0);
    expect(readJson(at('sweep/sweep.json')).cases).toHaveLength(3);
  });
});

it('init gives a copy of a built-in case a name that does not hide it', async () => {
  const at = folderWith({});
  await init(at('sod'), {});
  expect(readdirSync(at())).toEqual(['sod.yaml']);
  expect(readFileSync(at('sod.yaml'), 'utf8')).toContain(readFileSync('demos/cases/sod.yaml', 'utf8'));
});
