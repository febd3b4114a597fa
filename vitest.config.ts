import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // Packing rebuilds dist/, which the other tests are running from.
    include: mode === 'package' ? ['test/*/package.check.ts'] : ['test/**/*.test.ts'],
    // Dawn is reported to crash in worker threads.
    pool: 'forks',
    maxWorkers: 2,
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
}));
