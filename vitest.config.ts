import { readFileSync, readdirSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const common = {
  // Dawn is reported to crash in worker threads.
  pool: 'forks',
  // Lowering makes many short-lived objects.
  execArgv: ['--max-semi-space-size=64'],
  setupFiles: ['test/support/each-file.ts'],
  testTimeout: 240_000,
  hookTimeout: 240_000,
};

const files = readdirSync(new URL('test', import.meta.url), { recursive: true })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts'));
const mocks = (file) => readFileSync(new URL(file, import.meta.url), 'utf8').includes('vi.mock(');

/** A file's name gives its tier. With no mode, a file of either can be run by name. */
const tierOf = (file) => (file.endsWith('.full.test.ts') ? 'full' : 'quick');

function projectsFor(mode) {
  const chosen = files.filter((file) => !['quick', 'full'].includes(mode) || tierOf(file) === mode);
  // Loading and warming up the solver costs more than most files' tests, so only those that mock a module do it afresh.
  return [
    { test: { ...common, name: 'shared', include: chosen.filter((file) => !mocks(file)), isolate: false } },
    { test: { ...common, name: 'mocking', include: chosen.filter(mocks) } },
  ];
}

/** Vitest starts with the largest files, but these two are short and take longest. Begun last, they would idle a core. */
class TablesFirst extends BaseSequencer {
  async sort(files) {
    const isTable = ({ moduleId }) => Number(/\/(validation|every-scheme)\.full\.test\.ts$/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isTable(b) - isTable(a));
  }
}

// Packing rebuilds dist/, which the other tests are running from.
const installing = { ...common, include: ['test/**/package.check.ts'], globalSetup: 'test/support/pack.ts' };

export default defineConfig(({ mode }) => ({
  test: {
    // Here and not in the projects, where --maxWorkers could not change it.
    maxWorkers: 2,
    ...(mode === 'package' ? installing : { projects: projectsFor(mode), sequence: { sequencer: TablesFirst } }),
  },
}));
