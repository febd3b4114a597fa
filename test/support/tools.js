/** What the full tier of tests needs besides Node and Chrome. A new tool is one more row of `TOOLS`. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Tools from npm go here, so that a plain `npm ci` does not fetch them. */
export const TOOL_FOLDER = fileURLToPath(new URL('../../.cache/tools', import.meta.url));
const DENO_VERSION = '2.9.6';
const VULKAN_MANIFESTS = '/usr/share/vulkan/icd.d';

export const DENO = join(TOOL_FOLDER, 'node_modules', '.bin', 'deno');
export const PYTHON = process.env.BOWSHOCK_PYTHON ?? '/usr/bin/python3';

/** Whether the command succeeds, and prints something that matches. */
export function answers(command, args, pattern = /^/) {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
  const { status, stdout } = spawnSync(command, args, { encoding: 'utf8', env });
  return status === 0 && pattern.test(stdout);
}

export function findFirefox() {
  const names = process.env.BOWSHOCK_FIREFOX ? [process.env.BOWSHOCK_FIREFOX] : ['firefox-esr', 'firefox'];
  const files = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => resolve(folder, name)));
  return files.find((file) => existsSync(file) && answers(file, ['--version']));
}

/** The manifest of Mesa's software Vulkan driver. */
export function findLavapipe() {
  const name = existsSync(VULKAN_MANIFESTS) && readdirSync(VULKAN_MANIFESTS).find((file) => file.startsWith('lvp_'));
  return name ? join(VULKAN_MANIFESTS, name) : undefined;
}

const pythonModule = (module, debian) => ({
  name: `Python's ${module}`,
  isThere: () => answers(PYTHON, ['-c', `import ${module}`]),
  debian,
});

export const TOOLS = [
  { name: 'Open MPI', isThere: () => answers('mpirun', ['--version'], /Open MPI/), debian: 'openmpi-bin' },
  pythonModule('numpy', 'python3-numpy'),
  pythonModule('vtkmodules.vtkIOXML', 'python3-vtk9'),
  pythonModule('netCDF4', 'python3-netcdf4'),
  { name: 'A C compiler', isThere: () => answers('cc', ['--version']), debian: 'build-essential' },
  { name: 'GDAL', isThere: () => answers('gdalinfo', ['--version']), debian: 'gdal-bin' },
  { name: "Mesa's lavapipe", isThere: findLavapipe, debian: 'mesa-vulkan-drivers' },
  { name: 'Firefox', isThere: findFirefox, debian: 'firefox-esr' },
  { name: 'Deno', isThere: () => answers(DENO, ['--version'], RegExp(DENO_VERSION)), npm: `deno@${DENO_VERSION}` },
];
