import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, preview } from 'vite';
import { expect, inject, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { until, useBrowser } from '../support/browser.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const shell = (cwd: string, command: string) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
const open = useBrowser();

const MAIN = `
  import { createSimulation } from 'bowshock';
  import { Player, View } from 'bowshock/view';

  const initial = { rho: 'x < 0.5 ? 1 : 0.125', p: 'x < 0.5 ? 1 : 0.1' };
  const sod = { equation: 'euler', grid: { cells: [100] }, initial, time: { end: 0.2 } };
  const simulation = await createSimulation(sod, { backend: 'gpu' });
  const view = new View(document.querySelector('canvas'), simulation);
  await new Player([simulation], { onFrame: () => view.draw(), duration: 1 }).play();
  document.title = (await simulation.read('p')).data[70].toFixed(2);`;

it('a fresh Vite project builds and runs the packed package with no configuration', async () => {
  const app = scratchFolder();
  const files = {
    'package.json': '{ "type": "module" }',
    'index.html':
      '<!doctype html><link rel="icon" href="data:,"><canvas></canvas><script type="module" src="main.js"></script>',
    'main.js': MAIN,
    'solver.js': 'import * as all from "bowshock"; globalThis.all = all;',
    'types.ts': 'export * from "bowshock/view"; export * from "bowshock/formats"; export * from "bowshock/doctor";',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(app, name), text);
  shell(app, `npm install --prefer-offline --no-audit --omit=optional --ignore-scripts "${inject('tarball')}"`);
  const tool = (path: string) => `node "${join(ROOT, 'node_modules', path)}"`;
  shell(app, `${tool('typescript/bin/tsc')} --noEmit --strict --module nodenext --target es2022 types.ts`);
  shell(app, `${tool('vite/bin/vite.js')} build`);

  const server = await preview({ root: app, logLevel: 'silent', preview: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  // The pressure between Sod's rarefaction and shock.
  await until(await open(server.resolvedUrls.local[0]), 'document.title === "0.30"');

  // Every export, and so more than any app takes. Readers of files load only if a case names one.
  const { output } = await build({
    root: app,
    logLevel: 'silent',
    build: { write: false, rolldownOptions: { input: join(app, 'solver.js') } },
  });
  const loadedWith = (chunk) => [
    chunk,
    ...chunk.imports.flatMap((name) => loadedWith(output.find(({ fileName }) => fileName === name))),
  ];
  const chunks = [...new Set(loadedWith(output.find(({ isEntry }) => isEntry)))];
  const size = chunks.reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  console.log(`The solver's entry: ${size} bytes gzipped.`);
  expect(size).toBeLessThan(150_000);
  const modules = output.flatMap((chunk) => chunk.moduleIds ?? []);
  expect(modules.filter((id) => /^node:|browser-external|puppeteer|host\/(node|cli)\//.test(id))).toEqual([]);

  const child = spawn(process.execPath, [
    join(app, 'node_modules/bowshock/dist/command/main.js'),
    'serve',
    '--port',
    '0',
  ]);
  onTestFinished(() => void child.kill());
  const page = await open(`${String(await once(child.stdout, 'data')).trim()}?cells=1500`);
  await until(page, '/Step [1-9]/.test(document.querySelector("#status")?.textContent)');
});
