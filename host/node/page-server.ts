import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { bytesOf } from '../../src/io/formats/bytes.js';

export interface PageServer {
  /** An empty page. The folder's scripts lie under it. */
  readonly url: string;
  /** Gives the page an array to read or fill, for as long as `use` takes. */
  share<Result>(array: Float32Array, use: (url: string) => Promise<Result>): Promise<Result>;
  /** The same for as long as the server runs. Returns the URL. */
  keep(array: ArrayBufferView): string;
  close(): void;
}

/** Serves scripts and arrays on loopback, since WebGPU needs a secure origin. Only who knows the URL gets an answer. */
export async function servePage(folder: URL): Promise<PageServer> {
  const root = `/${randomUUID()}/`;
  const arrays = new Map<string, Uint8Array>();

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname, searchParams } = new URL(request.url ?? '', 'http://localhost');
    const name = pathname.startsWith(root) ? pathname.slice(root.length) : undefined;
    const array = arrays.get(name ?? '');
    if (array && request.method === 'PUT') {
      array.set(await buffer(request), Number(searchParams.get('at')));
      response.end();
    } else if (array) {
      response.end(array.subarray(0, Number(searchParams.get('bytes') ?? Infinity)));
    } else if (name === '') {
      response.setHeader('content-type', 'text/html').end('<!doctype html><link rel="icon" href="data:,">');
    } else if (name && /^\w[\w/-]*\.js$/.test(name)) {
      const script = await readFile(new URL(name, folder));
      response.setHeader('content-type', 'text/javascript').end(script);
    } else {
      response.writeHead(404).end();
    }
  }
  const server = createServer((request, response) =>
    answer(request, response).catch(() => response.writeHead(404).end()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${root}`;
  const keep: PageServer['keep'] = (array) => {
    const name = randomUUID();
    arrays.set(name, bytesOf(array));
    return url + name;
  };
  return {
    url,
    keep,
    async share(array, use) {
      const address = keep(array);
      return use(address).finally(() => arrays.delete(address.slice(url.length)));
    },
    close: () => server.close().closeAllConnections(),
  };
}
