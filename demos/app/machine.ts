import { byId, messageOf } from './dom.js';
import { notify } from './notices.js';

/** What the app runs on. */
export interface Machine {
  readonly kind: 'hardware' | 'software' | 'cpu';
  readonly name: string;
  /** It draws, and runs the steps too unless the kind is `cpu`. */
  readonly device?: GPUDevice;
  /** The most cells at which a built-in case opens. */
  readonly comfortableCells: number;
  /** The cells beyond which the app asks first. */
  readonly hugeCells: number;
  /** The bytes of the largest state that the app offers. */
  readonly largestState: number;
}

const SIZES = {
  hardware: { comfortableCells: 1e6, hugeCells: 9e6 },
  software: { comfortableCells: 17_000, hugeCells: 1e6 },
  cpu: { comfortableCells: 40_000, hugeCells: 1e6 },
};
/** WebAssembly addresses 4 GiB, and a run holds several copies of the state. */
const LARGEST_CPU_STATE = 2 ** 28;
/** Slabs lift the limit of a buffer. No device tells its memory, but any that is in use holds a few of these. */
const STATE_IN_SLABS = 2 ** 29;

/** A broken driver may never answer. */
const START_SECONDS = 20;

/** A device, or the reason why there is none. */
async function requestDevice(): Promise<GPUDevice | string> {
  if (!isSecureContext) return 'WebGPU needs a page on https or localhost';
  if (!navigator.gpu) return 'This browser has no WebGPU';
  const request = (featureLevel: string): Promise<GPUAdapter | null> =>
    navigator.gpu.requestAdapter({ powerPreference: 'high-performance', featureLevel });
  // The first request can come before the browser's GPU process is ready.
  const adapter = (await request('core')) ?? (await request('core')) ?? (await request('compatibility'));
  if (!adapter) return 'This browser offers no WebGPU adapter (hardware acceleration may be off)';
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  return adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
}

export async function openMachine(): Promise<Machine> {
  const query = new URLSearchParams(location.search);
  const deadline = new Promise<string>((resolve) =>
    setTimeout(resolve, 1000 * START_SECONDS, `WebGPU gave no answer within ${START_SECONDS} s`),
  );
  const answer = await Promise.race([requestDevice(), deadline]).catch(
    (error: unknown) => `WebGPU did not start (${messageOf(error)})`,
  );
  const device = typeof answer === 'string' ? undefined : answer;
  if (!device) notify('machine', `${answer}, so the solver runs on the CPU, with fewer cells.`);
  const info = device?.adapterInfo;
  const adapter = [info?.vendor, info?.architecture].filter(Boolean).join(' ') || 'unknown adapter';
  const isSoftware = info?.isFallbackAdapter || /swiftshader|llvmpipe/i.test(adapter);
  const kind = !device || query.get('backend') === 'wasm' ? 'cpu' : isSoftware ? 'software' : 'hardware';
  const name = { cpu: 'CPU, WebAssembly', software: `WebGPU in software, ${adapter}`, hardware: `WebGPU, ${adapter}` }[
    kind
  ];
  Object.assign(byId('machine'), { textContent: name, className: kind });
  const { maxBufferSize = 0, maxStorageBufferBindingSize = 0 } = device?.limits ?? {};
  const largestBuffer = Math.min(maxBufferSize, maxStorageBufferBindingSize);
  return {
    kind,
    name,
    device,
    ...SIZES[kind],
    comfortableCells: Number(query.get('cells')) || SIZES[kind].comfortableCells,
    largestState: kind === 'cpu' ? LARGEST_CPU_STATE : Math.max(STATE_IN_SLABS, largestBuffer),
  };
}

export function placeOn({ kind, device }: Machine): { device?: GPUDevice } {
  return kind === 'cpu' ? {} : { device };
}
