import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CaseError } from '../../../src/base/errors.js';
import { BUILD_ROOT } from '../../node/package-root.js';
import { EXIT } from '../../run/exit.js';
import { say } from '../../run/report.js';

const APP_ROOT = new URL('app/', BUILD_ROOT);
const USUAL_PORT = 8400;
const TYPES = new Map([
  ['html', 'text/html; charset=utf-8'],
  ['js', 'text/javascript'],
  ['css', 'text/css'],
  ['svg', 'image/svg+xml'],
  ['webp', 'image/webp'],
]);
const HEADERS = {
  // An isolated page may share memory, which gives the wasm back end its threads.
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
};

async function answer({ url = '', method }: IncomingMessage, response: ServerResponse): Promise<void> {
  const [path] = url.split('?');
  // No folder's name has a dot, so none leads out of the app.
  const [, name, extension] = /^\/((?:[\w-]+\/)*[\w.-]+\.(\w+))$/.exec(path === '/' ? '/index.html' : path) ?? [];
  const type = TYPES.get(extension);
  const isRead = method === 'GET' || method === 'HEAD';
  const content = isRead && type && (await readFile(new URL(name, APP_ROOT)).catch(() => undefined));
  if (content) response.writeHead(200, { ...HEADERS, 'content-type': type }).end(content);
  else response.writeHead(isRead ? 404 : 405).end();
}

/** Serves the built app to this machine alone, until the process is stopped. */
export async function serve({ port }: { port?: string }): Promise<number> {
  if (port !== undefined && !(/^\d{1,5}$/.test(port) && Number(port) < 2 ** 16)) {
    throw new CaseError(['--port'], 'not a port. Give a whole number up to 65535, or 0 for any that is free.');
  }
  if (!existsSync(new URL('index.html', APP_ROOT))) throw new Error('The app is not built. Run "npm run build".');
  const server = createServer((request, response) => void answer(request, response));
  const listen = (number: number): Promise<unknown> => once(server.listen(number, '127.0.0.1'), 'listening');
  await listen(Number(port ?? USUAL_PORT)).catch(({ code }: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(0);
    throw new CaseError(['--port'], `${port} is ${code === 'EADDRINUSE' ? 'in use' : 'not allowed'}. Give another.`);
  });
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  say('Open this address in a browser. Ctrl+C stops the server.');
  return EXIT.ok;
}
