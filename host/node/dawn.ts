import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { join } from 'node:path';
import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { Queue } from '../../src/base/queue.js';
import { deviceHost, type GpuHost } from '../gpu/backend.js';
import { requestDevice, type DeviceWishes } from '../gpu/device.js';
import { isWorthOpening } from './dawn-probe.js';
import { restWhileWaiting } from './dawn-rest.js';
import { CHROME_REMEDY, findSwiftShader } from './find-chrome.js';
import {
  hardwareEnvironment,
  hasChosenDriver,
  mayHaveGpu,
  quietEnvironment,
  type Environment,
} from './vulkan-drivers.js';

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

function setEnvironment(values: Environment): void {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = value;
  }
}

async function open(environment: Environment, wishes: DeviceWishes): Promise<DawnDevice | undefined> {
  const dawn = (await import(/* @vite-ignore */ DAWN_PACKAGE)) as { create(flags: string[]): GPU };
  const before = Object.fromEntries(Object.keys(environment).map((name) => [name, process.env[name]]));
  setEnvironment(environment);
  try {
    const instance = dawn.create([]);
    const device = await requestDevice(instance, wishes);
    if (!device) return undefined;
    restWhileWaiting(device);
    instances.add(instance);
    void device.lost.then(() => instances.delete(instance));
    return { device, close: () => device.destroy() };
  } finally {
    setEnvironment(before);
  }
}

function dawnFile(): string {
  return createRequire(import.meta.url).resolve(DAWN_PACKAGE);
}

async function openSystemDriver(environment: Environment, wishes: DeviceWishes): Promise<DawnDevice | undefined> {
  return (await isWorthOpening(dawnFile(), environment)) ? open(environment, wishes) : undefined;
}

async function openHardware(wishes: DeviceWishes): Promise<DawnDevice | undefined> {
  return mayHaveGpu() ? openSystemDriver(hardwareEnvironment(), wishes) : undefined;
}

/** Dawn asks for the Vulkan loader by name, which also finds a copy that the process has already loaded. */
function lendVulkanLoader(folder: string): void {
  try {
    process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), constants.dlopen.RTLD_LAZY | LINUX_NO_UNLOAD);
  } catch {
    // Node refuses a library that is no addon, but it stays loaded.
  }
}

async function openSwiftShader(wishes: DeviceWishes): Promise<DawnDevice | undefined> {
  const folder = findSwiftShader();
  if (!folder) return undefined;
  if (process.platform === 'linux') lendVulkanLoader(folder);
  const manifest = join(folder, 'vk_swiftshader_icd.json');
  return open({ ...quietEnvironment(), VK_ICD_FILENAMES: manifest, VK_DRIVER_FILES: manifest }, wishes);
}

/** A software driver of the system's comes after SwiftShader, on which the tests run, unless the user chose it. */
async function openAny(wishes: DeviceWishes): Promise<DawnDevice | undefined> {
  const system = async (): Promise<DawnDevice | undefined> =>
    process.platform === 'linux' ? openSystemDriver(quietEnvironment(), wishes) : undefined;
  if (hasChosenDriver() && !mayHaveGpu()) return (await system()) ?? openSwiftShader(wishes);
  return (await openHardware(wishes)) ?? (await openSwiftShader(wishes)) ?? system();
}

export function isDawnInstalled(): boolean {
  try {
    return Boolean(dawnFile());
  } catch {
    return false;
  }
}

/** The system's best adapter, or else the SwiftShader that comes with Chrome. */
export async function requestDawnDevice({ keepsDefaults = false } = {}): Promise<DawnDevice> {
  const opened = await openings
    .add(() => openAny({ keepsDefaults }))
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
  const opened = await openings
    .add(() => openHardware({ hardwareOnly: true }))
    .catch((error: unknown) => {
      // Dawn is optional, and its binary does not load on every system.
      if (error instanceof BackendError) throw error;
      return undefined;
    });
  return opened && deviceHost(opened.device, opened.close);
}
