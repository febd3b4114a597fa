import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { scratchFolder } from './scratch.js';

/** Turns on the C compiler, with an empty cache, whose folder it returns. A script takes the place of `cc`. */
export function useCompiler(script?: string) {
  const home = scratchFolder();
  if (script) {
    writeFileSync(join(home, 'compiler'), `#!/bin/sh\n${script}\n`);
    chmodSync(join(home, 'compiler'), 0o755);
  }
  vi.stubEnv('XDG_CACHE_HOME', home);
  vi.stubEnv('BOWSHOCK_CC', script ? join(home, 'compiler') : 'cc');
  return join(home, 'bowshock-native');
}
