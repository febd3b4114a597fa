/** Test files share their process and its modules, so each must leave them as it found them. */
import { afterAll, vi } from 'vitest';
import { cleanUp } from './cleanup.js';

afterAll(async () => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  await cleanUp();
});
