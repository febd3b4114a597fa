import { readFileSync, readdirSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const common = {
  // Dawn is reported to crash in worker threads.
  pool: 'forks',
  maxWorkers: 2,
  // Lowering makes many short-lived objects.
  execArgv: ['--max-semi-space-size=64'],
  setupFiles: ['test/support/each-file.ts'],
  testTimeout: 240_000,
  hookTimeout: 240_000,
};

const mocking = readdirSync(new URL('test', import.meta.url), { recursive: true })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts'))
  .filter((file) => readFileSync(new URL(file, import.meta.url), 'utf8').includes('vi.mock('));

// Loading and warming up the solver costs more than most files' tests, so only those that mock a module do it afresh.
const projects = [
  { test: { ...common, name: 'shared', include: ['test/**/*.test.ts'], exclude: mocking, isolate: false } },
  { test: { ...common, name: 'mocking', include: mocking } },
];

/** Vitest starts with the largest files, but these two are short and take longest. Begun last, they would idle a core. */
class TablesFirst extends BaseSequencer {
  async sort(files) {
    const isTable = ({ moduleId }) => Number(/\/(validation|every-scheme)\.test\.ts$/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isTable(b) - isTable(a));
  }
}

// Packing rebuilds dist/, which the other tests are running from.
const installing = { ...common, include: ['test/**/package.check.ts'], globalSetup: 'test/support/pack.ts' };

export default defineConfig(({ mode }) => ({
  test: mode === 'package' ? installing : { projects, sequence: { sequencer: TablesFirst } },
}));
