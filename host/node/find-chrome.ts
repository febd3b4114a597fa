import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { BackendError } from '../../src/base/backend-error.js';

const SETTINGS = ['BOWSHOCK_CHROME', 'CHROME_PATH', 'PUPPETEER_EXECUTABLE_PATH'];
const COMMANDS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'chrome', 'chrome.exe'];
const LINUX_FOLDERS = [
  '/opt/google/chrome',
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium-browser',
];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Google Chrome for Testing'];

/** Where Puppeteer keeps the browsers that it downloads. */
export const DOWNLOAD_FOLDER: string = join(homedir(), '.cache', 'puppeteer');

export const CHROME_REMEDY = "Install Chrome or Chromium, or set BOWSHOCK_CHROME to the browser's program.";

export function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function candidates(): string[] {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA } = process.env;
  const downloads = subfolders(join(DOWNLOAD_FOLDER, 'chrome')).reverse().flatMap(subfolders);
  const windows = [PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA].flatMap((root) =>
    root ? ['Google/Chrome', 'Chromium'].map((name) => join(root, name, 'Application')) : [],
  );
  const folders = [...PATH.split(delimiter).filter(Boolean), ...LINUX_FOLDERS, '/snap/bin', ...windows, ...downloads];
  const macFolders = ['/Applications', join(homedir(), 'Applications'), ...downloads];
  return [
    ...folders.flatMap((folder) => COMMANDS.map((command) => join(folder, command))),
    ...macFolders.flatMap((folder) => MAC_APPS.map((app) => join(folder, `${app}.app`, 'Contents', 'MacOS', app))),
  ];
}

/** Looks in the settings, on PATH, and in the usual places of Linux, macOS and Windows. */
export function findChrome(): string | undefined {
  const setting = SETTINGS.find((name) => process.env[name]);
  if (!setting) return candidates().find(existsSync);
  const program = process.env[setting] as string;
  if (existsSync(program)) return program;
  throw new BackendError(`${setting} is "${program}", and there is no such file. Correct it, or unset it.`);
}

/** The folder of the SwiftShader driver that comes with Chrome. */
export function findSwiftShader(): string | undefined {
  const chrome = findChrome();
  // On Linux the command is often a script, away from the program's folder.
  const folders = [...(chrome ? [dirname(realpathSync(chrome))] : []), ...LINUX_FOLDERS];
  const macLibraries = subfolders(join(folders[0], '..', 'Frameworks')).map((framework) =>
    join(framework, 'Libraries'),
  );
  return [...folders, ...subfolders(folders[0]), ...macLibraries].find((folder) =>
    existsSync(join(folder, 'vk_swiftshader_icd.json')),
  );
}
