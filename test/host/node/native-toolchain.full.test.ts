import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { createSimulation as createInBrowser } from '../../../host/api/index.js';
import { createSimulation } from '../../../host/node/index.js';
import { openToolchain } from '../../../host/node/native-toolchain.js';
import { blast } from '../../backends/wasm/cases.js';
import { useCompiler } from '../../support/compiler.js';

const SMALL = blast([20], { scheme: 'lax-friedrichs' });
const sourceOf = (value) => `void prepare(char *memory) { *memory = ${value}; } void tile(void) {}`;
const COUNTING = '[ -f source.c ] && echo >> "$0.count"\nexec cc "$@"';
const beside = (cache, name) => join(dirname(cache), name);
const compilations = (cache) => fs.readFileSync(beside(cache, 'compiler.count'), 'utf8').length;

async function resultOf(toolchain, value) {
  const [library, memory] = [await toolchain.load(sourceOf(value), {}), new Uint8Array(1)];
  toolchain.startThreads(1).run(library, memory, 0, false);
  library.unload();
  return memory[0];
}

/** Adds an entry, and returns its library's file. */
async function entryOf(toolchain, cache, value) {
  const before = fs.readdirSync(cache);
  expect(await resultOf(toolchain, value)).toBe(value);
  return join(
    cache,
    fs.readdirSync(cache).find((name) => name.endsWith('.so') && !before.includes(name)),
  );
}

describe('the cache', () => {
  it('is private, compiles a source once, and compiles it again for another compiler or processor', async () => {
    const cache = useCompiler(COUNTING.replace('"$@"', '"$@" $OTHER'));
    for (let opening = 0; opening < 2; opening++) expect(await resultOf(await openToolchain({}), 1)).toBe(1);
    expect(compilations(cache)).toBe(2);
    const modes = ['.', ...fs.readdirSync(cache)].map((name) => fs.statSync(join(cache, name)).mode & 0o777);
    expect(modes).toEqual(Array(5).fill(0o700));
    vi.stubEnv('OTHER', '-D__OTHER_INSTRUCTIONS__');
    await resultOf(await openToolchain({}), 1);
    expect(compilations(cache)).toBe(4);
  });

  it('rebuilds an entry that is cut short, swapped, open to others, a folder or without its checksum', async () => {
    const cache = useCompiler(COUNTING);
    const toolchain = await openToolchain({});
    const [file, other] = [await entryOf(toolchain, cache, 1), await entryOf(toolchain, cache, 2)];
    const checksumOf = (library) => library.replace(/so$/, 'sha256');
    const faults = [
      () => fs.truncateSync(file, 900),
      () => [String, checksumOf].forEach((name) => fs.copyFileSync(name(other), name(file))),
      () => fs.chmodSync(file, 0o777),
      () => [fs.rmSync, fs.mkdirSync].forEach((act) => act(file)),
      () => fs.rmSync(checksumOf(file)),
    ];
    for (const fault of faults) {
      const before = compilations(cache);
      fault();
      expect(await resultOf(toolchain, 1)).toBe(1);
      expect(compilations(cache)).toBe(before + 1);
    }
  });

  it('drops its oldest entries when it is full, and old drafts', async () => {
    const cache = useCompiler();
    fs.mkdirSync(join(cache, 'draft-old'), { recursive: true, mode: 0o700 });
    fs.utimesSync(join(cache, 'draft-old'), 1, 1);
    for (let entry = 0; entry <= 2000; entry++) fs.writeFileSync(join(cache, `${entry}.so`), '');
    fs.utimesSync(join(cache, '7.so'), 1, 1);
    await openToolchain({});
    const names = fs.readdirSync(cache);
    expect([names.length, names.includes('7.so'), names.includes('draft-old')]).toEqual([1002, false, false]);
  });
});

describe('wasm serves, with one warning that says why,', () => {
  const opened = (folder) => [fs.mkdirSync(folder, { recursive: true }), fs.chmodSync(folder, 0o777)];
  it.each([
    ['with no compiler', () => vi.stubEnv('BOWSHOCK_CC', join(useCompiler(), 'absent')), /did not start \(ENOENT/],
    ['with a compiler that fails', () => useCompiler('echo "error: no licence" >&2; exit 1'), /no licence/],
    ['with a cache that others can write', () => opened(useCompiler()), /others can write to .*bowshock-native/],
    ['with a cache that others can replace', () => opened(dirname(useCompiler())), /others can write to/],
    ['with a file for a cache', () => fs.writeFileSync(useCompiler(), ''), /EEXIST/],
    [
      'for kernels that do not compile',
      () => useCompiler('grep -qs Vector source.c && exit 3\nexec cc "$@"'),
      /status 3/,
    ],
  ])('%s', async (name, arrange, reason) => {
    arrange();
    const warn = vi.spyOn(console, 'warn').mockClear().mockReturnValue();
    const simulation = await createSimulation(SMALL, { backend: 'native' });
    await simulation.step(3);
    expect(simulation).toMatchObject({ backend: name.includes('kernels') ? 'native' : 'wasm', steps: 3 });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(reason)]]);
    simulation.destroy();
  });
});

it('the browser entry refuses native', async () => {
  await expect(createInBrowser(SMALL, { backend: 'native' })).rejects.toThrow(/for Node only/);
});

describe('auto', () => {
  it('starts no compiler for a short run', async () => {
    const cache = useCompiler('echo >> "$0.count"');
    const clock = vi.spyOn(performance, 'now').mockReturnValue(1);
    const simulation = await createSimulation(SMALL, { precision: 'f64' });
    await simulation.step(20).finally(() => clock.mockRestore());
    await new Promise((resolve) => setTimeout(resolve, 200));
    simulation.destroy();
    expect(fs.readdirSync(dirname(cache))).toEqual(['compiler']);
  });

  it.each(['', 'simulation.destroy()', 'process.exit()'])('leaves no compiler or draft after "%s"', async (end) => {
    // It hangs in a pass of its own, as cc does in cc1.
    const cache = useCompiler(
      '[ -f source.c ] || exec cc "$@"\nsleep 600 &\necho $! > "$0.tmp"; mv "$0.tmp" "$0.pid"\nwait',
    );
    const pidFile = beside(cache, 'compiler.pid');
    const program = `
      import { existsSync } from 'node:fs';
      import { createSimulation } from '${new URL('../../../dist/host/node/index.js', import.meta.url)}';
      const simulation = await createSimulation(${JSON.stringify(blast([20000]))}, { precision: 'f64', threads: 1 });
      while (!existsSync(${JSON.stringify(pidFile)})) await simulation.step();
      ${end}`;
    await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], { timeout: 100_000 });
    const stateOf = (pid) =>
      promisify(execFile)('ps', ['-o', 'stat=', '-p', pid]).then(
        ({ stdout }) => stdout,
        () => 'Z',
      );
    await expect.poll(() => stateOf(fs.readFileSync(pidFile, 'utf8').trim()), { timeout: 20_000 }).toMatch(/^Z/);
    expect(fs.readdirSync(cache)).toEqual([]);
  });
});
