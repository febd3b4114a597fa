/** Makes the gallery's missing pictures, or those of the cases named. The name "readme" is the README's picture. */
import { Buffer } from 'node:buffer';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';
import { launchChrome } from '../../dist/host/node/chrome.js';

const inDemos = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const CARD = { size: [400, 250], cells: 40_000, type: 'image/webp' };
const README = {
  size: [1280, 600],
  cells: 1e9,
  type: 'image/png',
  look: { field: 'rho', range: [0, 3.4] },
};

const cases = readdirSync(inDemos('cases')).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
const named = process.argv.slice(2);
const wanted = named.length ? named : cases.filter((name) => !existsSync(inDemos(`pictures/${name}.webp`)));
const unknown = wanted.find((name) => name !== 'readme' && !cases.includes(name));
if (unknown) throw new Error(`demos/cases has no case called "${unknown}".`);

const options = { configFile: inDemos('vite.config.ts'), logLevel: 'warn' };
const server = await (
  await createServer({ ...options, server: { host: '127.0.0.1', port: 0, watch: null, hmr: false } })
).listen();
const browser = await launchChrome();
try {
  const page = await browser.newPage();
  await page.goto(`${server.resolvedUrls.local[0]}photographer/index.html`);
  await page.waitForFunction('globalThis.photograph', { timeout: 120_000 });
  for (const name of wanted) {
    const [file, ...sitting] =
      name === 'readme'
        ? ['../docs/images/bow-shock.png', 'three-cylinders', README]
        : [`pictures/${name}.webp`, name, CARD];
    try {
      const url = await page.evaluate((...input) => globalThis.photograph(...input), ...sitting);
      writeFileSync(inDemos(file), Buffer.from(url.split(',')[1], 'base64'));
      console.log(file);
    } catch (error) {
      console.error(`${name}: ${error.message}`);
      process.exitCode = 1;
    }
  }
} finally {
  await Promise.all([browser.close(), server.close()]);
}
