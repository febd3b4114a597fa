/** Installs the package as a user would. It needs the npm registry, and the git URL gives the last commit. */
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, inject, it } from 'vitest';
import { readJson } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';
import { SOD } from '../gpu/cases.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

function shell(cwd: string, command: string) {
  const { status, stdout, stderr } = spawnSync(command, { cwd, shell: true, encoding: 'utf8', timeout: 200_000 });
  expect(status, [command, stdout, stderr].join('\n')).toBe(0);
  return stdout;
}

const program = (backend: string) => `
  import { createSimulation, type Case } from 'bowshock';
  import * as node from 'bowshock/node';

  const sod: Case = ${JSON.stringify(SOD)};
  const simulations = [await createSimulation(sod), await node.createSimulation(sod, { backend: '${backend}' })];
  for (const simulation of simulations) {
    await simulation.runUntil(0.2);
    console.log(simulation.backend, (await simulation.read('p')).data[90].toFixed(2));
    simulation.destroy();
  }
  // @ts-expect-error The types are real.
  export const wrong: Case = { equation: 1 };`;

it.each([
  ['npm pack', inject('tarball'), '', 'gpu'],
  ['a git URL, without Dawn', `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`, '--omit=optional', 'chrome'],
])('installed from %s, the command and the library run a case', (_, source, flags, backend) => {
  const app = scratchFolder();
  writeFileSync(join(app, 'package.json'), JSON.stringify({ type: 'module' }));
  shell(app, `npm install --prefer-offline --no-audit ${flags} "${source}"`);

  shell(app, 'npx --no-install bowshock run sod --out results');
  expect(readJson(join(app, 'results', 'summary.json'))).toMatchObject({ status: 'ok', time: 0.2 });
  expect(existsSync(join(app, 'results', 'final', 'rho.png'))).toBe(true);

  writeFileSync(join(app, 'main.ts'), program(backend));
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  shell(app, `node "${tsc}" --strict --module nodenext --target es2022 main.ts`);
  // The program must also end by itself, with no device or browser left to hold it.
  expect(shell(app, 'node main.js')).toMatch(new RegExp(`^\\w+ 0\\.30\\n${backend} 0\\.30\\n$`));
});
