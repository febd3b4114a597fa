/** The page's half of the `chrome` back end. It and what it imports load straight from dist/, with no packages. */
import type { Program } from '../../shaders/program.js';
import type { Changes, Moment, Progress } from '../../src/ir/runtime/engine.js';
import type { HaloExchange } from '../../src/ir/runtime/halo-exchange.js';
import type { AdapterInfo } from '../engine/backend.js';
import { describeDevice, requestDevice } from './device.js';
import { GpuEngine } from './engine.js';
import { measureRates } from './stopwatch.js';
import type { Transport } from './transport.js';

let device: GPUDevice;
const engines: GpuEngine[] = [];
/** Chrome limits the size of a request's body. */
const PIECE_VALUES = 2 ** 22;

async function receive(url: string): Promise<Float32Array> {
  return new Float32Array(await (await fetch(url)).arrayBuffer());
}

export async function open(): Promise<AdapterInfo | undefined> {
  // The first request can come before the browser's GPU process is ready.
  const opened = (await requestDevice(navigator.gpu)) ?? (await requestDevice(navigator.gpu, { orCompatible: true }));
  if (!opened) return undefined;
  device = opened;
  return describeDevice(device);
}

/** The staging buffer goes to Node and back at this address. Node has given the page `deliver`, which carries it out. */
function transportAt(url: string): Transport {
  const { deliver } = globalThis as unknown as { deliver(exchanges: readonly HaloExchange[]): Promise<void> };
  return async (exchanges, staging) => {
    await send(new Float32Array(staging.buffer, staging.byteOffset, staging.length), url);
    await deliver(exchanges);
    staging.set(new Uint32Array((await receive(`${url}?bytes=${staging.byteLength}`)).buffer));
  };
}

export async function start(
  program: Program,
  stateUrl: string,
  coefficientsUrl: string,
  stagingUrl: string | null,
): Promise<number> {
  const [state, coefficients] = [await receive(stateUrl), await receive(coefficientsUrl)];
  const transport = stagingUrl === null ? undefined : transportAt(stagingUrl);
  return engines.push(await GpuEngine.start(device, program, state, coefficients, transport)) - 1;
}

export function advance(engine: number, steps: number, target: number | null): Promise<Progress> {
  return engines[engine].advance(steps, target ?? undefined);
}

export async function change(
  engine: number,
  urls: Partial<Record<'distance' | 'places' | 'numbers' | 'indices' | 'values', string>>,
  rows: number,
  parameters: Changes['parameters'],
): Promise<void> {
  const [distance, places, numbers, indices, values] = await Promise.all(
    [urls.distance, urls.places, urls.numbers, urls.indices, urls.values].map(async (url) =>
      url ? receive(url) : undefined,
    ),
  );
  const table = places && numbers && { rows, places: new Uint32Array(places.buffer), numbers };
  const patch = indices && values && { indices: new Uint32Array(indices.buffer), values };
  return engines[engine].change({ distance, table, patch, parameters });
}

/** The values take the place of their indices. */
export async function sendValues(engine: number, url: string): Promise<void> {
  await send(await engines[engine].readValues(new Uint32Array((await receive(url)).buffer)), url);
}

export async function write(
  engine: number,
  url: string | null,
  moment: Moment,
  rateMargin: number | null,
): Promise<Progress> {
  return engines[engine].write(url ? await receive(url) : undefined, moment, rateMargin ?? undefined);
}

export async function sendState(engine: number, url: string): Promise<void> {
  await send(await engines[engine].readState(), url);
}

async function send(state: Float32Array, url: string): Promise<void> {
  for (let first = 0; first < state.length; first += PIECE_VALUES) {
    await fetch(`${url}?at=${4 * first}`, {
      method: 'PUT',
      body: new Blob([state.slice(first, first + PIECE_VALUES)]),
    });
  }
}

export function largestWorkgroup(): number {
  return device.limits.maxComputeInvocationsPerWorkgroup;
}

export function measure(program: Program): Promise<number[]> {
  return measureRates(device, program);
}

export function destroy(engine: number): void {
  engines[engine].destroy();
}

export async function call(moduleUrl: string, name: string, input: unknown): Promise<unknown> {
  return (await import(/* @vite-ignore */ moduleUrl))[name](device, input);
}
