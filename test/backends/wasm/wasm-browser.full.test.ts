import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { launchChrome } from '../../../host/node/chrome.js';
import { maxDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { blast } from './cases.js';

const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const HEADERS = {
  '/plain': {},
  '/isolated': ISOLATED,
  '/no-workers': { ...ISOLATED, 'content-security-policy': "script-src 'self' 'wasm-unsafe-eval'; worker-src 'none'" },
  '/no-wasm': { 'content-security-policy': "script-src 'self'" },
};
// Without functions of `Math`, which engines round differently.
const CASE = blast([150, 120], { initial: { rho: '1 + x * y', p: 'x + y < 0.7 ? 3 : 1' }, time: { steps: 20 } });

/** The page runs it, since what a debugger evaluates is exempt from the page's policy. */
const SCRIPT = `
  import { createSimulation } from '/bowshock.js';
  let workers = 0, message;
  Object.defineProperty(navigator, 'hardwareConcurrency', { value: 4 });
  globalThis.Worker = class extends Worker {
    constructor(url) { super(url); workers++; }
    postMessage(sent) { super.postMessage(message = sent); }
  };
  globalThis.result = (async () => {
    const simulation = await createSimulation(${JSON.stringify(CASE)}, { backend: 'wasm' });
    await new Promise((resolve) => setTimeout(resolve, 300));
    await simulation.step(${CASE.time.steps});
    const rho = [...(await simulation.read('rho')).data];
    // Only a worker that has taken a tile has written to its row buffers.
    const hasWorked = () => Boolean(message) && new Int32Array(message.memory.buffer, message.scratch, 4096).some(Boolean);
    while (location.pathname === '/isolated' && !hasWorked() && simulation.steps < 5000) await simulation.step(20);
    return { workers, rho, hasWorked: hasWorked() };
  })().catch((error) => ({ error: error.message }));`;

let browser, server, expected;
beforeAll(async () => {
  const entry = fileURLToPath(new URL('../../../host/api/index.ts', import.meta.url));
  const lib = { entry, formats: ['es'], fileName: () => 'bowshock.js' };
  const [{ output }] = await build({ configFile: false, logLevel: 'silent', build: { write: false, lib } });
  const scripts = {
    '/page.js': SCRIPT,
    ...Object.fromEntries(output.map(({ fileName, code }) => [`/${fileName}`, code])),
  };
  server = createServer(({ url }, response) => {
    if (url in scripts) response.writeHead(200, { 'content-type': 'text/javascript' }).end(scripts[url]);
    else
      response
        .writeHead(200, { 'content-type': 'text/html', ...HEADERS[url] })
        .end('<script type="module" src="/page.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  browser = await launchChrome();
  expected = (await solve(CASE, 'wasm')).fields.rho;
});
afterAll(() => browser.close().finally(() => server.close()));

async function visit(path: string) {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  const result = await page.evaluate('result');
  await page.close();
  return result;
}

it.each([
  ['/plain', { workers: 0 }],
  ['/isolated', { workers: 1, hasWorked: true }],
  ['/no-workers', { workers: 1, hasWorked: false }],
])('the bundle on the page %s gives the bits that Node gives', async (path, threads) => {
  const { rho, ...rest } = await visit(path);
  expect(rest).toMatchObject(threads);
  expect(maxDifference(rho, expected)).toBe(0);
});

it('a page that forbids WebAssembly is told so', async () => {
  expect((await visit('/no-wasm')).error).toMatch(/security policy forbids it/);
});
