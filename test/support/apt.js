import { execFileSync } from 'node:child_process';
import { answers } from './tools.js';

/** Installs Debian packages. It does nothing where there is no apt, or where a password would be needed. */
export function installWithApt(packages) {
  const isRoot = process.getuid?.() === 0;
  if (!answers('apt-get', ['--version']) || !(isRoot || answers('sudo', ['-n', 'true']))) return;
  const prefix = [...(isRoot ? [] : ['sudo', '-n']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  const apt = (...args) => execFileSync(prefix[0], [...prefix.slice(1), ...args], { stdio: 'inherit' });
  apt('update');
  apt('install', '--yes', '--no-install-recommends', ...packages);
}
