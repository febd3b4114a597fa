import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { launchChrome } from '../../../host/node/chrome.js';
import { servePage } from '../../../host/node/page-server.js';
import { maxDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';
import { SOD } from '../gpu/cases.js';

it("the browser entry bundles without Node, and runs a case on a page's own device", async () => {
  const outDir = scratchFolder();
  const entry = fileURLToPath(new URL('../../../dist/host/api/index.js', import.meta.url));
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    build: { outDir, minify: false, lib: { entry, formats: ['es'], fileName: () => 'bowshock.js' } },
  });
  const modules = output.flatMap((chunk) => [...chunk.moduleIds, ...chunk.imports]);
  expect(modules.filter((id) => /^node:|browser-external|puppeteer|host\/(node|cli)\//.test(id))).toEqual([]);

  const [server, browser] = await Promise.all([servePage(pathToFileURL(`${outDir}/`)), launchChrome()]);
  onTestFinished(() => browser.close().finally(server.close));
  const page = await browser.newPage();
  await page.goto(server.url);
  const { rho, refusal } = await page.evaluate(`(async () => {
    const { createSimulation } = await import('./bowshock.js');
    const adapter = (await navigator.gpu.requestAdapter()) ?? (await navigator.gpu.requestAdapter());
    const [device, sod] = [await adapter.requestDevice(), ${JSON.stringify(SOD)}];
    const simulation = await createSimulation(sod, { backend: 'gpu', device });
    await simulation.runUntil(0.2);
    const tooLarge = createSimulation({ ...sod, grid: { cells: [4096, 4096] } }, { device, slabs: 1 });
    return { rho: [...(await simulation.read('rho')).data], refusal: await tooLarge.catch(String) };
  })()`);
  expect(maxDifference(rho, (await solve(SOD, 'f64')).fields.rho)).toBeLessThan(1e-5);
  // This device has the default limits.
  expect(refusal).toMatch(/limit of 128 MiB for a buffer. Give 3 or more/);
});
