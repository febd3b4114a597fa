import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { launchChrome } from '../../../host/node/chrome.js';
import { resumeSimulation } from '../../../host/node/index.js';
import { servePage } from '../../../host/node/page-server.js';
import { scratchFolder } from '../../support/scratch.js';

it('a page takes a dropped GeoTIFF and NetCDF of both kinds, and saves a run that it and Node both resume', async () => {
  const outDir = scratchFolder();
  const entry = fileURLToPath(new URL('../../../dist/host/api/index.js', import.meta.url));
  const lib = { entry, formats: ['es'], fileName: () => 'bowshock.js' };
  // The test's server takes no dots in names.
  const rollupOptions = { output: { chunkFileNames: 'part-[hash].js' } };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    build: { outDir, minify: false, lib, rollupOptions },
  });
  const loadedWith = (name: string) => {
    const chunk = output.find(({ fileName }) => fileName === name);
    return [...chunk.moduleIds, ...chunk.imports.flatMap(loadedWith)];
  };
  expect(loadedWith('bowshock.js').filter((id) => /geotiff|h5wasm|netcdf|formats\/(stl|table)/.test(id))).toEqual([]);

  const [server, browser] = await Promise.all([servePage(pathToFileURL(`${outDir}/`)), launchChrome()]);
  onTestFinished(() => browser.close().finally(server.close));
  const page = await browser.newPage();
  await page.goto(server.url);
  const lake = {
    define: { tiff: { file: 'maps/bed.tif' }, classic: { file: 'ramp-3.nc' }, hdf: { file: 'ramp-4.nc' } },
    equation: { name: 'shallow-water', bed: 'tiff + classic - hdf' },
    grid: { cells: [3, 2], lower: [100, 200], upper: [130, 220] },
    initial: { h: 'x / 5 - bed' },
    scheme: 'rusanov',
    time: { end: 1 },
  };
  const bytesOf = (name: string) => [...readFileSync(new URL(`fixtures/${name}`, import.meta.url))];
  const { unbroken, resumed, saved } = await page.evaluate(`(async () => {
    const { createSimulation, resumeSimulation } = await import('./bowshock.js');
    const adapter = (await navigator.gpu.requestAdapter()) ?? (await navigator.gpu.requestAdapter());
    const [device, drop] = [await adapter.requestDevice(), new DataTransfer()];
    drop.items.add(new File([Uint8Array.of(${bytesOf('ramp-float.tif')})], 'bed.tif'));
    drop.items.add(new File([Uint8Array.of(${bytesOf('ramp-3.nc')})], 'ramp-3.nc'));
    drop.items.add(new File([Uint8Array.of(${bytesOf('ramp-4.nc')})], 'ramp-4.nc'));
    const first = await createSimulation(${JSON.stringify(lake)}, { device, files: drop.files });
    await first.step(3);
    const saved = await first.checkpoint();
    const second = await resumeSimulation(new Blob([saved]), { device });
    const finish = async (each) => (await each.step(4), [each.time, ...(await each.read('h')).data]);
    return { unbroken: await finish(first), resumed: await finish(second), saved: [...saved] };
  })()`);
  expect(resumed).toEqual(unbroken);
  const here = await resumeSimulation(Uint8Array.from(saved), { backend: 'wasm' });
  expect([...(await here.read('bed')).data]).toEqual([1, 2, 3, 11, 12, 13]);
  await here.step(4);
  expect([here.time, ...(await here.read('h')).data]).toEqual(unbroken.map((value) => expect.closeTo(value, 4)));
});
