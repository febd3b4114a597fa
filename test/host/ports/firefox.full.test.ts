import { launch } from 'puppeteer-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { magnitude, maxDifference } from '../../support/compare.js';
import { serveLibrary } from '../../support/library-page.js';
import { solve } from '../../support/run.js';
import { findFirefox, findLavapipe } from '../../support/tools.js';

/** WebGPU on any driver. All requests go to the test's own server, which forwards none. */
function preferencesFor({ hostname, port }: URL) {
  return {
    'dom.webgpu.enabled': true,
    'gfx.webgpu.ignore-blocklist': true,
    'network.proxy.type': 1,
    'network.proxy.http': hostname,
    'network.proxy.http_port': Number(port),
    'network.proxy.ssl': hostname,
    'network.proxy.ssl_port': Number(port),
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.trr.mode': 5,
    'network.dns.disablePrefetch': true,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'datareporting.healthreport.uploadEnabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
  };
}

const TUNNEL = {
  equation: 'euler',
  grid: { cells: [60, 40], lower: [-3, -2], upper: [3, 2] },
  freestream: { mach: 2.5 },
  bodies: [{ shape: 'circle', center: [0.5, 0], radius: 0.7 }],
  time: { steps: 200 },
};

let browser, page;
beforeAll(async () => {
  const url = await serveLibrary();
  browser = await launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    extraPrefsFirefox: preferencesFor(new URL(url)),
    env: { ...process.env, VK_DRIVER_FILES: findLavapipe() },
    timeout: 120_000,
    protocolTimeout: 0,
  });
  page = await browser.newPage();
  await page.goto(url);
  await page.evaluate(`import('./bowshock.js').then((library) => void Object.assign(globalThis, library))`);
});
afterAll(() => browser?.close());

it('runs a 2D case, and draws it', async () => {
  const { backend, rho, range, grays, across } = await page.evaluate(async (tunnel) => {
    const simulation = await createSimulation(tunnel, { backend: 'gpu' });
    await simulation.step(tunnel.time.steps);
    const canvas = Object.assign(document.createElement('canvas'), { width: 600, height: 400 });
    const view = new View(document.body.appendChild(canvas), simulation, { colormap: 'gray' });
    await view.draw();
    const redAt = (position) =>
      canvas.getContext('2d').getImageData(...view.pixelAt(position).map(Math.floor), 1, 1).data[0];
    return {
      backend: simulation.backend,
      // Through the body, and over the edge between the picture's two triangles.
      across: Array.from({ length: 80 }, (_, n) => redAt([0.1 + n / 100, -0.3])),
      rho: [...(await simulation.read('rho')).data],
      range: view.range,
      grays: [
        [-2.5, 0],
        [-0.35, 0],
      ].map(redAt),
    };
  }, TUNNEL);
  const { fields } = await solve(TUNNEL, 'wasm');
  expect(backend).toBe('gpu');
  expect(maxDifference(rho, fields.rho)).toBeLessThan(1e-3 * magnitude(fields.rho));
  expect(range[1]).toBeCloseTo(magnitude(fields.rho), 2);
  const [stream, shocked] = grays;
  expect(shocked - stream).toBeGreaterThan(120);
  expect([...new Set(across)]).toEqual([209]);
});

it('takes 200 steps of a small grid in at most 15 waits', async () => {
  const waits = await page.evaluate(async () => {
    const wave = { equation: 'burgers', grid: { cells: [64] }, initial: { u: 'x' }, time: { steps: 200 } };
    const simulation = await createSimulation(wave, { backend: 'gpu' });
    const { mapAsync } = GPUBuffer.prototype;
    let count = 0;
    GPUBuffer.prototype.mapAsync = function (...input) {
      count++;
      return mapAsync.apply(this, input);
    };
    await simulation.step(200).finally(() => (GPUBuffer.prototype.mapAsync = mapAsync));
    return count;
  });
  expect(waits).toSatisfy((count) => count > 0 && count <= 15);
});

it("passes the doctor's checks", async () => {
  const { isSound, report } = await page.evaluate('diagnose()');
  expect(isSound, report).toBe(true);
});
