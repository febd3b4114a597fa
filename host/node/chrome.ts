import { launch, type Browser } from 'puppeteer-core';
import type { Program } from '../../shaders/program.js';
import { BackendError, messageOf } from '../../src/base/backend-error.js';
import type { Engine } from '../../src/ir/runtime/engine.js';
import type { HaloExchange } from '../../src/ir/runtime/halo-exchange.js';
import type { GpuHost } from '../gpu/backend.js';
import type * as PageModule from '../gpu/page.js';
import { longestStaging, type Transport } from '../gpu/transport.js';
import { CHROME_REMEDY, findChrome } from './find-chrome.js';
import { BUILD_ROOT } from './package-root.js';
import { servePage } from './page-server.js';
import type { Environment } from './vulkan-drivers.js';

type Page = typeof PageModule;

export interface LaunchOptions {
  readonly environment?: Environment;
  /** Kills the browser and its helpers, which may be past answering. */
  readonly signal?: AbortSignal;
}

export async function launchChrome(
  flags: readonly string[] = [],
  { environment, signal }: LaunchOptions = {},
): Promise<Browser> {
  const executablePath = findChrome();
  if (!executablePath) throw new BackendError(`Chrome was not found. ${CHROME_REMEDY}`);
  const args = [
    '--enable-unsafe-webgpu',
    '--disable-component-update',
    '--disable-quic',
    // One step of a large grid on a software adapter can outlast the watchdog's patience.
    '--disable-gpu-watchdog',
    ...flags,
    // Chrome does not start as root with its sandbox.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  // Signals are left to the caller, which wants the last state before the browser goes.
  const options = {
    executablePath,
    args,
    pipe: true,
    protocolTimeout: 0,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  };
  return launch({ ...options, env: { ...process.env, ...environment }, signal }).catch((error: unknown) => {
    throw new BackendError(`${executablePath} did not start (${messageOf(error).split('\n')[0]}). ${CHROME_REMEDY}`);
  });
}

/** A WebGPU device in headless Chrome. Plans are compiled here, and only shaders and arrays cross to the page. */
export async function chromeHost(flags: readonly string[], options: LaunchOptions): Promise<GpuHost> {
  const browser = await launchChrome(flags, options);
  const server = await servePage(BUILD_ROOT);
  const close = (): void => {
    server.close();
    browser.close().catch(() => undefined);
  };
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    const inPage = <Name extends keyof Page>(
      name: Name,
      ...input: Parameters<Page[Name]>
    ): Promise<Awaited<ReturnType<Page[Name]>>> =>
      page
        // As text, because test runners and bundlers rewrite `import` inside functions.
        .evaluate(`import("./host/gpu/page.js").then((page) => page.${name}(...${JSON.stringify(input)}))`)
        .catch((error: unknown) => {
          throw new BackendError(`In Chrome: ${messageOf(error).split('\n')[0]}`);
        }) as Promise<Awaited<ReturnType<Page[Name]>>>;

    const offer = <Result>(array: Float32Array | undefined, use: (url?: string) => Promise<Result>): Promise<Result> =>
      array ? server.share(array, use) : use();

    /** Returns the address of an array that lasts as long as the browser, which then has one engine. */
    const openStaging = async (program: Program, transport: Transport): Promise<string> => {
      const staging = new Uint32Array(longestStaging(program));
      await page.exposeFunction('deliver', (exchanges: HaloExchange[]) => transport(exchanges, staging));
      return server.keep(staging);
    };

    const adapter = await inPage('open');
    if (!adapter) throw new BackendError('Chrome offers no WebGPU adapter. Update it, or use another back end.');
    return {
      name: 'chrome',
      adapter,
      largestWorkgroup: await inPage('largestWorkgroup'),
      async start(program, state, coefficients, transport): Promise<Engine> {
        const stagingUrl = transport ? await openStaging(program, transport) : null;
        const id = await server.share(state, (stateUrl) =>
          server.share(coefficients, (coefficientsUrl) =>
            inPage('start', program, stateUrl, coefficientsUrl, stagingUrl),
          ),
        );
        const { length } = state;
        return {
          advance: (steps, target) => inPage('advance', id, steps, target ?? null),
          async readState() {
            const array = new Float32Array(length);
            await server.share(array, (url) => inPage('sendState', id, url));
            return array;
          },
          async readValues(indices) {
            const array = new Float32Array(indices.slice().buffer);
            await server.share(array, (url) => inPage('sendValues', id, url));
            return array;
          },
          change({ distance, table, patch, parameters = {} }) {
            const arrays = Object.entries({
              distance: distance as Float32Array | undefined,
              places: table && new Float32Array(table.places.buffer),
              numbers: table && Float32Array.from(table.numbers),
              indices: patch && new Float32Array(patch.indices.buffer),
              values: patch && Float32Array.from(patch.values),
            });
            const offerFrom = (place: number, urls: object): Promise<void> =>
              place < arrays.length
                ? offer(arrays[place][1], (url) => offerFrom(place + 1, { ...urls, [arrays[place][0]]: url }))
                : inPage('change', id, urls, table?.rows ?? 0, parameters);
            return offerFrom(0, {});
          },
          write: (next, moment, rateMargin) =>
            offer(next as Float32Array, (url) => inPage('write', id, url ?? null, moment, rateMargin ?? null)),
          destroy: () => void inPage('destroy', id).catch(() => undefined),
        };
      },
      measure: (program) => inPage('measure', program),
      call: <Result>(module: URL, name: string, input: unknown) =>
        inPage('call', server.url + module.href.slice(BUILD_ROOT.href.length), name, input) as Promise<Result>,
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
