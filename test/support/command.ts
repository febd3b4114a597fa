import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const COMMAND = fileURLToPath(new URL('../../dist/command/main.js', import.meta.url));

/** Runs the built command in a folder. */
export function bowshock(cwd: string, args: string[], env = {}) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) =>
    execFile(process.execPath, [COMMAND, ...args], { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    ),
  );
}

export const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));

export function readNpy(file: string) {
  const bytes = readFileSync(file);
  const start = 10 + bytes.readUInt16LE(8);
  const header = bytes.toString('latin1', 10, start);
  const { buffer } = Uint8Array.from(bytes.subarray(start));
  const shape = /\((.*)\)/.exec(header)[1].match(/\d+/g).map(Number);
  return { data: header.includes('<f4') ? new Float32Array(buffer) : new Float64Array(buffer), shape };
}
