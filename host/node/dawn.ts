import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { join } from 'node:path';
import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { Queue } from '../../src/base/queue.js';
import { deviceHost, type GpuHost } from '../gpu/backend.js';
import { requestDevice } from '../gpu/device.js';
import { restWhileWaiting } from './dawn-rest.js';
import { CHROME_REMEDY, findSwiftShader } from './find-chrome.js';
import { mayHaveDriver } from './find-driver.js';

/** A device, and what releases it. */
export interface DawnDevice {
  readonly device: GPUDevice;
  close(): void;
}

// Not a literal, so that the package builds and bundles without its optional dependency.
const DAWN_PACKAGE = 'webgpu' as string;
const LINUX_NO_UNLOAD = 0x1000;

/** Dawn crashes if an instance is collected before its device, and keeps the process alive while one is held. */
const instances = new Set<GPU>();
/** The choice of driver goes through the environment, so devices open one at a time. */
const openings = new Queue();

async function open(hardwareOnly: boolean, keepsDefaults = false): Promise<DawnDevice | undefined> {
  const dawn = (await import(/* @vite-ignore */ DAWN_PACKAGE)) as { create(flags: string[]): GPU };
  const instance = dawn.create([]);
  const device = await requestDevice(instance, hardwareOnly, keepsDefaults);
  if (!device) return undefined;
  restWhileWaiting(device);
  instances.add(instance);
  void device.lost.then(() => instances.delete(instance));
  return { device, close: () => device.destroy() };
}

/** Dawn asks for the Vulkan loader by name, which also finds a copy that the process has already loaded. */
function lendVulkanLoader(folder: string): void {
  try {
    process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), constants.dlopen.RTLD_LAZY | LINUX_NO_UNLOAD);
  } catch {
    // Node refuses a library that is no addon, but it stays loaded.
  }
}

async function openSwiftShader(keepsDefaults: boolean): Promise<DawnDevice | undefined> {
  const folder = findSwiftShader();
  if (!folder) return undefined;
  if (process.platform === 'linux') lendVulkanLoader(folder);
  const before = process.env.VK_ICD_FILENAMES;
  process.env.VK_ICD_FILENAMES = join(folder, 'vk_swiftshader_icd.json');
  try {
    return await open(false, keepsDefaults);
  } finally {
    if (before === undefined) delete process.env.VK_ICD_FILENAMES;
    else process.env.VK_ICD_FILENAMES = before;
  }
}

export function isDawnInstalled(): boolean {
  try {
    return Boolean(createRequire(import.meta.url).resolve(DAWN_PACKAGE));
  } catch {
    return false;
  }
}

/** The system's best adapter, or else the SwiftShader that comes with Chrome. */
export async function requestDawnDevice({ keepsDefaults = false } = {}): Promise<DawnDevice> {
  const opened = await openings
    .add(async () => (mayHaveDriver() ? await open(false, keepsDefaults) : undefined) ?? openSwiftShader(keepsDefaults))
    .catch((error: unknown) => {
      if (error instanceof BackendError) throw error;
      const remedy = 'Run "npm install webgpu", or use the back end "chrome" or "wasm".';
      throw new BackendError(`Dawn did not load (${messageOf(error).split('\n')[0]}). ${remedy}`);
    });
  if (opened) return opened;
  throw new BackendError(`Dawn found no GPU, and no Chrome to borrow a software driver from. ${CHROME_REMEDY}`);
}

export async function openDawn(): Promise<GpuHost> {
  const { device, close } = await requestDawnDevice();
  return deviceHost(device, close);
}

export async function hardwareDawn(): Promise<GpuHost | undefined> {
  const opened = mayHaveDriver() ? await openings.add(() => open(true)).catch(() => undefined) : undefined;
  return opened && deviceHost(opened.device, opened.close);
}
