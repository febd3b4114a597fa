import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, it, onTestFinished } from 'vitest';
import { COMMAND, bowshock, readJson, readNpy } from '../../support/command.js';
import { maxDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';
import { FAILING_INFLOW, FILTERED, SOD, smoothCase } from '../gpu/cases.js';

const WAVE = smoothCase('euler', [12, 7], { ...FILTERED, time: { end: 0.3 } });

function workplace(caseObject) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'case.json'), JSON.stringify(caseObject, null, 1));
  return {
    folder,
    out: (...names: string[]) => join(folder, 'results', ...names),
    run: (...flags: string[]) => bowshock(folder, ['run', 'case.json', '--out', 'results', ...flags]),
  };
}

describe('bowshock run', () => {
  it.each(['reference', 'gpu', 'chrome', 'auto'])('writes arrays, pictures and a summary on %s', async (backend) => {
    const { run, out } = workplace(WAVE);
    const { status, stdout, stderr } = await run('--backend', backend);
    expect({ status, stdout }).toEqual({ status: 0, stdout: '' });

    const [summary, expected] = [readJson(out('summary.json')), await solve(WAVE, 'f64')];
    expect(summary).toMatchObject({ status: 'ok', scheme: 'rotated-richtmyer', time: 0.3, frames: [] });
    expect(summary).toMatchObject({
      steps: expected.steps,
      backend: backend === 'auto' ? expect.any(String) : backend,
    });
    expect(summary.seconds).toMatchObject({ setup: expect.any(Number), stepping: expect.any(Number) });
    expect(stderr).toContain(`back end ${summary.backend}`);
    for (const field of ['rho', 'u', 'v', 'p']) {
      const { data, shape } = readNpy(out('final', `${field}.npy`));
      expect(shape).toEqual([7, 12]);
      expect(maxDifference(data, expected.fields[field])).toBeLessThan(1e-5);
    }
    expect(decode(readFileSync(out('final', 'rho.png'))).width).toBeGreaterThan(100);
  });

  it("writes frames at exact times, and a forced run replaces them but keeps the user's files", async () => {
    const { run, out } = workplace({ ...WAVE, output: { every: 0.1, formats: ['npy'] } });
    await run('-b', 'reference');
    expect(readJson(out('summary.json')).frames).toEqual([0, 0.1, 0.2, 0.3]);
    const early = await solve({ ...WAVE, time: { end: 0.1 } }, 'f64');
    expect(readNpy(out('frames', '0001', 'p.npy')).data).toEqual(early.fields.p);

    writeFileSync(out('final', 'notes.txt'), '');
    await run(
      '--force',
      '-b',
      'reference',
      '--set',
      'output.times=0.05',
      '--set',
      'equation=burgers',
      '--set',
      'initial={u: 1}',
    );
    expect(readJson(out('summary.json')).frames).toEqual([0.05]);
    expect(readdirSync(out('frames'))).toEqual(['0000']);
    expect(readdirSync(out('final'))).toEqual(['notes.txt', 'u.npy']);
  });

  it.each(['reference', 'gpu'])('exits 3 on a failure on %s, and writes the last good state', async (backend) => {
    const { run, out } = workplace(FAILING_INFLOW);
    const { status, stderr } = await run('-b', backend);
    expect(status).toBe(3);
    expect(stderr).toMatch(/step 3, from t = 0\.04: p became negative at x = -0\.0416667, y = 0\.8125/);
    expect(stderr).not.toMatch(/^\s+at /m);
    const error = { step: 3, time: 0.04, variable: 'p', cell: [-1, 6] };
    expect(readJson(out('summary.json'))).toMatchObject({ status: 'failed', steps: 2, time: 0.04, error });
    expect(maxDifference(readNpy(out('final', 'p.npy')).data, Array(96).fill(1))).toBeLessThan(1e-6);
  });

  it('stops cleanly on an interrupt', async () => {
    const { folder, out } = workplace({ ...SOD, time: { steps: 1e9 } });
    const child = spawn(process.execPath, [COMMAND, 'run', 'case.json', '-b', 'reference', '-o', 'results'], {
      cwd: folder,
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    child.stderr.on('data', (text) => /% +t = /.test(text) && !child.killed && child.kill('SIGINT'));
    expect((await once(child, 'exit'))[0]).toBe(130);
    expect(readJson(out('summary.json')).status).toBe('interrupted');
    expect(readNpy(out('final', 'rho.npy')).shape).toEqual([128]);
  });

  it('exits 3 with a remedy when the back end is missing', async () => {
    const env = { BOWSHOCK_CHROME: 'no-such-browser' };
    const { status, stderr } = await bowshock(workplace(SOD).folder, ['run', 'case.json', '-b', 'chrome'], env);
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^Error: BOWSHOCK_CHROME .* unset it\.\n$/)]);
  });
});

it.concurrent.each([
  ['a key', { tiem: 1 }, [], /case\.json:\d+: tiem: unknown key\. Did you mean "time"/],
  ['a name', { equation: 'eulr' }, [], /case\.json:2: equation: .*Did you mean "euler"/],
  ['an expression', { initial: { rho: 'coss(x)', p: 1 } }, [], /case\.json:9: initial\.rho: .*Did you mean "cos"/],
  ['an initial state', { initial: { rho: 1, p: -1 } }, [], /case\.json:10: initial\.p: .*Make it non-negative/],
  ['a setting', {}, ['--set', 'time.end=soon'], /with --set: time\.end: expected a finite number/],
  ['a back end', {}, ['-b', 'chrom'], /--backend: .*Did you mean "chrome"/],
  ['an option', {}, ['--backnd', 'gpu'], /Did you mean --backend/],
  ['a folder', {}, ['--out', 'case.json/results'], /--out: cannot write to the folder/],
])('%s that is wrong exits 2 with its place and a remedy, and no stack trace', async (_, changes, flags, message) => {
  const { run, out } = workplace({ ...SOD, ...changes });
  const { status, stdout, stderr } = await run('-b', 'reference', ...flags);
  expect({ status, stdout, wrote: existsSync(out()) }).toEqual({ status: 2, stdout: '', wrote: false });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe('the other commands', () => {
  const command = (...args: string[]) => bowshock(scratchFolder(), args);

  it.each([
    [['--help'], 0, 'stdout', /run .*list.*bench/s],
    [['list'], 0, 'stdout', /riemann2d-4 .*rotated-richtmyer .*sensor, averaging.*switched-shuman /s],
    [[], 2, 'stderr', /Usage/],
    [['run', 'sodd'], 2, 'stderr', /Did you mean "sod"/],
    [['bench', '-b', 'gpu', '--cells', '100000'], 2, 'stderr', /--cells: .* needs \d+ MiB/],
  ])('%j exits %i', async (args, status, stream, text) => {
    expect(await command(...args)).toMatchObject({ status, [stream]: expect.stringMatching(text) });
  });

  it('list --json names and describes each entry', async () => {
    const { equations } = JSON.parse((await command('list', '--json')).stdout);
    expect(equations).toContainEqual({ name: 'euler', summary: expect.stringContaining('gamma') });
  });

  it.each(['gpu', 'chrome'])('bench --json on %s reports the baseline beside the product', async (backend) => {
    const { stdout } = await command('bench', '-b', backend, '--cells', '16', '--seconds', '0.01', '--json');
    const report = JSON.parse(stdout);
    expect(report).toMatchObject({ backend, adapter: { name: expect.any(String) } });
    expect(report.rows).toContainEqual(expect.objectContaining({ name: 'hand-written baseline', cells: [16, 16] }));
    const product = { name: 'rotated-richtmyer, filtered', cells: [16, 16], dispatchesPerStep: 4 };
    expect(report.rows).toContainEqual(expect.objectContaining(product));
    for (const { updatesPerSecond, bytesPerCellStep, bandwidthShare } of report.rows) {
      expect((bandwidthShare * report.copyBytesPerSecond) / (updatesPerSecond * bytesPerCellStep)).toBeCloseTo(1, 9);
    }
  });
});
