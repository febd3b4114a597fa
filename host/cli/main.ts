#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { CaseError } from '../../src/errors.js';
import { messageOf } from '../backend-error.js';
import { PACKAGE_ROOT } from '../node/package-root.js';
import { EXIT } from './exit.js';
import { say } from './report.js';

function wholeNumber(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1.');
}

function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('Give a positive number.');
}

const append = (text: string, earlier: string[]): string[] => [...earlier, text];

/** Commands load on demand, so that each pays only for its own start. */
function action<Input extends unknown[]>(load: () => Promise<(...input: Input) => Promise<number>>) {
  return async (...input: Input): Promise<void> => {
    process.exitCode = await (await load())(...input);
  };
}

const { version } = JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')) as { version: string };
const program = new Command('bowshock')
  .description('Solves shock waves and other hyperbolic conservation laws with WebGPU.')
  .version(version)
  .exitOverride()
  .addHelpText(
    'after',
    '\nTry: bowshock run riemann2d-4 --out results\nExit status: 0 success, 2 bad input, 3 a run that failed.',
  );

function caseCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<case>', 'a YAML or JSON file, or a built-in name')
    .option('-o, --out <dir>', 'the folder for results (default: out/<case>)')
    .option('-b, --backend <name>', 'auto, gpu, chrome, wasm or reference', 'auto')
    .option('--precision <name>', 'f32, or f64 on the CPU')
    .option('--threads <count>', 'the most threads for wasm (default: one per core)', wholeNumber)
    .option('--set <key=value>', 'change a key of the case, as in time.end=1; may be repeated', append, []);
}

caseCommand('run', 'solve a case, and write arrays, pictures and a summary').action(
  action(async () => (await import('./run.js')).run),
);

program
  .command('list')
  .description('show the built-in cases, equations, schemes, dissipation and boundaries')
  .option('--json', 'print JSON')
  .action(action(async () => (await import('./list.js')).list));

program
  .command('bench')
  .description("measure a GPU: cell updates per second, and the share of the device's copy bandwidth")
  .option('-b, --backend <name>', 'gpu or chrome (default: gpu if Dawn is installed)')
  .option('--cells <count>', 'cells along a side of the 2D grid (default: 2048, or 512 in software)', wholeNumber)
  .option('--seconds <time>', 'the time to spend on each row', positiveNumber, 2)
  .option('--json', 'print JSON')
  .action(action(async () => (await import('./bench.js')).bench));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  } else {
    say(`Error: ${messageOf(error)}`);
    if (process.env.BOWSHOCK_DEBUG) console.error(error);
    process.exitCode = error instanceof CaseError ? EXIT.badInput : EXIT.failed;
  }
}
