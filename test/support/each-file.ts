/** Test files share their process and its modules, so each must leave them as it found them. */
import { afterAll, vi } from 'vitest';
import { cleanUp } from './cleanup.js';

// Or long runs on `auto` would start compilers, and fill the user's cache. See `useCompiler`.
process.env.BOWSHOCK_CC = 'none';

afterAll(async () => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  await cleanUp();
});
