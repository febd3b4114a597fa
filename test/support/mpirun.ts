import { spawn } from 'node:child_process';
import { MPIRUN_FLAGS } from '../../bench/mpirun.js';

/** `ended` rejects if Open MPI is not installed. */
export function startMpirun(cwd: string, args: string[], env = {}) {
  const child = spawn('mpirun', [...MPIRUN_FLAGS, '--mca', 'mpi_yield_when_idle', '1', ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 200_000,
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  const ended = new Promise<{ status: number; stdout: string; stderr: string }>((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, ended };
}

/** Runs a Node script, such as the built command, on this many ranks. */
export function mpirun(cwd: string, ranks: number, args: string[], env = {}) {
  return startMpirun(cwd, ['-n', String(ranks), process.execPath, ...args], env).ended;
}
