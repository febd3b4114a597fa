/** Which flags give headless Chrome a GPU, and what to do when they do not. */
import { BackendError } from '../../src/base/backend-error.js';
import type { GpuHost } from '../gpu/backend.js';
import { DeadlineError, passOver, withinDeadline } from '../gpu/deadline.js';
import { chromeHost } from './chrome.js';
import { LIMIT_REMEDY, startSeconds } from './start-limit.js';
import { NO_CHOICE, hardwareEnvironment, mayHaveGpu, type Environment } from './vulkan-drivers.js';

const GPU_FLAGS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  // Headless Chrome hides a hardware GPU without these, and its software adapter with them.
  linux: ['--enable-features=Vulkan', '--use-angle=vulkan', '--disable-vulkan-surface'],
  // Chrome ignores `powerPreference` here, and would leave a laptop's discrete GPU idle.
  win32: ['--force_high_performance_gpu'],
};
const SOFTWARE_FLAGS = ['--use-webgpu-adapter=swiftshader'];
/** The last attempt has nothing to fall back on, and so is given longer. */
const LAST_PATIENCE = 3;

async function attempt(
  who: string,
  flags: readonly string[],
  seconds: number,
  environment: Environment,
): Promise<GpuHost> {
  const killer = new AbortController();
  const opening = chromeHost(flags, { environment, signal: killer.signal });
  return withinDeadline(opening, seconds, who, (late) => late.close()).catch((error: unknown) => {
    if (error instanceof DeadlineError) killer.abort();
    throw error;
  });
}

/** Undefined if Chrome offers no adapter on the system's drivers, or hangs on them. */
export function openOnGpu(): Promise<GpuHost | undefined> {
  const flags = GPU_FLAGS[process.platform] ?? [];
  return attempt("Chrome on the system's GPU driver", flags, startSeconds(), hardwareEnvironment()).catch(
    (error: unknown) => (error instanceof DeadlineError ? passOver(error) : undefined),
  );
}

/** On a GPU if Chrome can use one, and else on its own software driver. */
export async function openChrome(): Promise<GpuHost> {
  const host = mayHaveGpu() ? await openOnGpu() : undefined;
  if (host) return host;
  return attempt('Chrome', SOFTWARE_FLAGS, LAST_PATIENCE * startSeconds(), NO_CHOICE).catch((error: unknown) => {
    if (!(error instanceof DeadlineError)) throw error;
    throw new BackendError(`${error.message} Use the back end "gpu" or "wasm". ${LIMIT_REMEDY}`);
  });
}
