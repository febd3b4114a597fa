/** What Vulkan offers on Linux, read from the loader's manifests without starting any driver. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { subfolders } from './find-chrome.js';

/** Changes to the process's variables. `undefined` unsets one. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** A user's choice of driver would hide Chrome's own. */
export const NO_CHOICE: Environment = { VK_DRIVER_FILES: undefined, VK_ICD_FILENAMES: undefined };

const SOFTWARE_DRIVER = /lvp|swiftshader/;
/** Mesa installs its drivers all together, whatever the hardware. These reach theirs through /dev/dri. */
const DRI_DRIVER = /^(asahi|broadcom|intel|nouveau|panfrost|powervr_mesa|radeon|virtio)_/;

function pathsIn(...variables: string[]): string[] {
  return variables.flatMap((name) => process.env[name]?.split(delimiter) ?? []).filter(Boolean);
}

function chosenDrivers(): string[] {
  return pathsIn(...Object.keys(NO_CHOICE));
}

/** The names of the manifests that the loader will read. */
function driverNames(): string[] {
  const roots = [
    ...['/etc', '/etc/xdg', '/usr/local/etc', '/usr/share', '/usr/local/share', '/run/opengl-driver/share'],
    ...['.config', join('.local', 'share')].map((folder) => join(homedir(), folder)),
    ...pathsIn('XDG_CONFIG_HOME', 'XDG_CONFIG_DIRS', 'XDG_DATA_HOME', 'XDG_DATA_DIRS'),
  ];
  const places = hasChosenDriver()
    ? chosenDrivers()
    : [...pathsIn('VK_ADD_DRIVER_FILES'), ...roots.map((root) => join(root, 'vulkan', 'icd.d'))];
  return places.flatMap((place) => (place.endsWith('.json') ? place : subfolders(place))).map((file) => basename(file));
}

/** Whether the user has told the loader which drivers to take. */
export function hasChosenDriver(): boolean {
  return chosenDrivers().length > 0;
}

/** False where no installed driver can reach a GPU, and asking for one would only cost time. */
export function mayHaveGpu(): boolean {
  if (process.platform !== 'linux') return true;
  const canReach = (name: string): boolean => !DRI_DRIVER.test(name) || existsSync('/dev/dri');
  return driverNames().some((name) => !SOFTWARE_DRIVER.test(name) && canReach(name));
}

/** With no desktop session, Mesa's layer that orders the devices prints errors about Wayland. */
export function quietEnvironment(): Environment {
  const { XDG_RUNTIME_DIR, MESA_VK_DEVICE_SELECT, DRI_PRIME } = process.env;
  return XDG_RUNTIME_DIR || MESA_VK_DEVICE_SELECT || DRI_PRIME ? {} : { NODEVICE_SELECT: '1' };
}

/** Hides lavapipe, Mesa's software driver. Chrome's GPU process spins on it, and Dawn prints its refusal of it. */
export function hardwareEnvironment(): Environment {
  const hidden = [process.env.VK_LOADER_DRIVERS_DISABLE, '*lvp*'].filter(Boolean).join();
  return { ...quietEnvironment(), VK_LOADER_DRIVERS_DISABLE: hidden };
}
