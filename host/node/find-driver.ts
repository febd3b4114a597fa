import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { subfolders } from './find-chrome.js';

const MESA = /(lvp|intel|radeon)[^/]*$/;

/** False on Linux with no Vulkan driver installed, where asking for a GPU only costs time and prints warnings. */
export function mayHaveDriver(): boolean {
  const { VK_ICD_FILENAMES, VK_DRIVER_FILES, VK_ADD_DRIVER_FILES, XDG_DATA_DIRS = '' } = process.env;
  if (process.platform !== 'linux' || VK_ICD_FILENAMES || VK_DRIVER_FILES || VK_ADD_DRIVER_FILES) return true;
  const roots = ['/etc', '/etc/xdg', '/usr/local/etc', '/usr/share', '/usr/local/share', '/run/opengl-driver/share'];
  return [...roots, join(homedir(), '.local', 'share'), ...XDG_DATA_DIRS.split(':').filter(Boolean)].some(
    (root) => subfolders(join(root, 'vulkan', 'icd.d')).some((file) => existsSync('/dev/dri') || !MESA.test(file)),
  );
}
