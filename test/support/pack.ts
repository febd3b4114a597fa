import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Packs the package once, for the tests that install it. */
export default function pack(project) {
  const folder = mkdtempSync(join(tmpdir(), 'bowshock-'));
  execSync(`npm pack --pack-destination "${folder}"`, { cwd: project.config.root, stdio: 'pipe' });
  project.provide('tarball', join(folder, readdirSync(folder)[0]));
  return () => rmSync(folder, { recursive: true, force: true });
}
