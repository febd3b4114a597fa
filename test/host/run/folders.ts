import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { scratchFolder } from '../../support/scratch.js';
import { PYTHON } from '../../support/tools.js';

/** A new folder with these files. An object is written as JSON. */
export function folderWith(files: Record<string, string | Uint8Array | object>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  }
  return (...names: string[]) => join(folder, ...names);
}

/** The contents of every file under a folder. */
export function filesIn(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const names = files.map(({ parentPath, name }) => relative(folder, join(parentPath, name)));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'base64')]));
}

/** All but those with timings in them. */
export function resultsIn(folder: string) {
  const isTimed = (name: string) => ['summary.json', 'checkpoint.bowshock'].includes(name);
  return Object.fromEntries(Object.entries(filesIn(folder)).filter(([name]) => !isTimed(name)));
}

/** Runs Python with NumPy and VTK, and returns the JSON that it prints. */
export function python(folder: string, script: string) {
  return JSON.parse(execFileSync(PYTHON, ['-c', script], { cwd: folder, encoding: 'utf8' }));
}
