import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChrome } from '../../host/node/chrome.js';
import { COMMAND } from './command.js';

/** With these, Chrome composites on SwiftShader too, and WebGPU can present to a canvas with no GPU. */
export const CANVAS_FLAGS = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--enable-unsafe-swiftshader',
];

export async function startServer(...flags: string[]) {
  const child = spawn(process.execPath, [COMMAND, 'serve', ...flags]);
  const [line] = await once(child.stdout, 'data');
  return { url: String(line).trim(), stop: () => child.kill() };
}

/** Runs in each page before its scripts, and keeps count of what it does with WebGPU. */
function watchGpu() {
  const seen = (globalThis.gpu = { live: new Set(), made: 0, compiled: 0, largestReadback: 0, device: undefined });
  const after = (type, method, watch) => {
    const original = type.prototype[method];
    type.prototype[method] = function (...input) {
      const result = original.apply(this, input);
      watch(result, this);
      return result;
    };
  };
  const made = (resource, device) => Object.assign(seen, { device, made: seen.made + 1 }).live.add(resource);
  after(GPUDevice, 'createBuffer', made);
  after(GPUDevice, 'createTexture', made);
  after(GPUDevice, 'createShaderModule', () => seen.compiled++);
  for (const type of [GPUBuffer, GPUTexture]) after(type, 'destroy', (_, resource) => seen.live.delete(resource));
  after(GPUBuffer, 'mapAsync', (_, { size }) => (seen.largestReadback = Math.max(seen.largestReadback, size)));
}

/** One browser and one `bowshock serve` for a file. Each test gets pages that must end with a clean console. */
export function useBrowser(flags: string[] = []) {
  let browser, server;
  beforeAll(async () => {
    [browser, server] = await Promise.all([launchChrome(flags), startServer('--port', '0')]);
  });
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });

  return async (address: string, prepare?: () => void) => {
    const page = await browser.newPage();
    const complaints: string[] = [];
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('response', (response) => response.status() >= 400 && complaints.push(response.url()));
    onTestFinished(async () => {
      await page.close();
      expect(complaints).toEqual([]);
    });
    page.setDefaultTimeout(120_000);
    await page.setViewport({ width: 860, height: 480 });
    await page.evaluateOnNewDocument(watchGpu);
    if (prepare) await page.evaluateOnNewDocument(prepare);
    await page.goto(new URL(address, server.url).href);
    return page;
  };
}

export const until = (page, condition, ...input) => page.waitForFunction(condition, { polling: 50 }, ...input);
