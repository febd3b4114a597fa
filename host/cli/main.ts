#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { VERSION } from '../node/package-root.js';
import { EXIT, explain } from '../run/exit.js';
import { outliveClosedOutputs } from '../run/signals.js';
import { withRankFlags } from './rank-flags.js';

function wholeNumber(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1.');
}

function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('Give a positive number.');
}

function repeated(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text, earlier: string[]) => [...earlier, text]).default([], 'none');
}

/** Commands load on demand, so that each pays only for its own start. */
function action<Input extends unknown[]>(load: () => Promise<(...input: Input) => Promise<number>>) {
  return async (...input: Input): Promise<void> => {
    process.exitCode = await (await load())(...input);
  };
}

const program = new Command('bowshock')
  .description('Solves shock waves and other hyperbolic conservation laws with WebGPU.')
  .version(VERSION)
  .exitOverride()
  .addHelpText(
    'after',
    '\nTry: bowshock run riemann2d-4 --out results\nExit status: 0 success, 2 bad input, 3 a run that failed, 130 interrupted.',
  );

const CASE = ['<case>', 'a YAML or JSON file, or a built-in name'] as const;
const SET = repeated('--set <key=value>', 'change a key of the case, as in time.end=1; may be repeated');
const CHECKPOINTS = [
  '--checkpoint-every <seconds>',
  'the time between checkpoints (default: 300)',
  positiveNumber,
] as const;

function solverCommand(name: string, description: string, backend?: string): Command {
  return program
    .command(name)
    .description(description)
    .option('-b, --backend <name>', 'auto, gpu, chrome, native, wasm or reference', backend)
    .option('--precision <name>', 'f32, or f64 on the CPU')
    .option('--threads <count>', 'the most threads for native and wasm (default: one per core)', wholeNumber)
    .option('--slabs <count>', 'cut the grid into this many slabs (default: the fewest that fit)', wholeNumber)
    .addOption(SET);
}

function caseCommand(name: string, description: string): Command {
  return solverCommand(name, description, 'auto')
    .argument(...CASE)
    .option('-o, --out <dir>', 'the folder for results (default: out/<case>)');
}

withRankFlags(caseCommand('run', 'solve a case, and write arrays, pictures and a summary'))
  .option('-f, --force', 'replace the results of an earlier run in the folder')
  .option(...CHECKPOINTS)
  .action(action(async () => (await import('./commands/run.js')).run));

withRankFlags(solverCommand('resume', 'go on from the checkpoint of a run, by default as it was started'))
  .argument('<dir>', "the run's folder")
  .option(...CHECKPOINTS)
  .action(action(async () => (await import('./commands/resume.js')).resume));

withRankFlags(
  solverCommand('sweep', 'solve a case for several values of its keys, and give a table and a plot', 'auto'),
)
  .argument(...CASE)
  .addOption(repeated('--vary <key=values>', 'as in freestream.mach=2,2.5,3; several give every combination'))
  .option('--warm', 'start each case from the result of the one before, along the first --vary')
  .option('--plot <column>', 'the result to plot (default: the first)')
  .option('-o, --out <dir>', 'the folder for results (default: out/<case>-sweep)')
  .option('-f, --force', 'run the finished cases again too')
  .option(...CHECKPOINTS)
  .option('--json', 'print JSON')
  .action(action(async () => (await import('./sweep/sweep.js')).sweep));

program
  .command('init')
  .description('write a commented case to start from')
  .argument('[file]', 'its name', 'case.yaml')
  .option('-f, --force', 'replace the file if it exists')
  .action(action(async () => (await import('./commands/init.js')).init));

program
  .command('check')
  .description('check a case and its files, and print the memory that it needs')
  .argument(...CASE)
  .addOption(SET)
  .option('--json', 'print JSON, with the defaults written out')
  .action(action(async () => (await import('./commands/check.js')).check));

program
  .command('explain')
  .description('print the plan that a case compiles to: kernels, halos, buffers, and bytes and operations per cell')
  .argument(...CASE)
  .addOption(SET)
  .option('--wgsl <dir>', 'write the shaders that a hardware GPU gets')
  .option('--after <pass>', "print the kernels' operations after a pass of the compiler, such as record or halo")
  .action(action(async () => (await import('./commands/explain.js')).explainCase));

function studyCommand(name: string, description: string): Command {
  return caseCommand(name, description)
    .option(
      '--levels <count>',
      "the number of grids: the case's own, and each half of the last (default: 4)",
      wholeNumber,
    )
    .addOption(
      new Option('--cells <counts...>', 'the cells along x of each grid, as in 50,100,200').conflicts('levels'),
    )
    .option('--json', 'print JSON');
}

studyCommand('converge', 'solve a case on several grids, and give its errors and orders').action(
  action(async () => (await import('./commands/converge.js')).converge),
);

studyCommand('compare', 'solve a case with several schemes, and give error against cost')
  .requiredOption('--schemes <schemes...>', 'names, or YAML mappings with options')
  .option('--field <name>', 'the field of the table and the plots (default: the first)')
  .option('--reference-cells <count>', 'with no exact solution: the cells along x of the reference run', wholeNumber)
  .action(action(async () => (await import('./commands/compare.js')).compare));

program
  .command('analyze')
  .description("compute a scheme's stability limit, amplification and phase error")
  .argument('<scheme>', 'a name, or a YAML mapping with options')
  .option('-d, --dimensions <count>', '1, 2 or 3 (default: 2, or 1 for a 1D scheme or equation)')
  .option('--equation <name>', 'a system to linearise, as in a case (default: a scalar, in every direction)')
  .option('--state <mapping>', 'the state to linearise about, as in "{ u: 2, p: 1 }"')
  .option('--dissipation <name>', 'as in a case')
  .option('--courant <numbers>', 'at which to follow waves (default: 0.45 and 0.9 of the declared limit)')
  .option('--direction <vector>', 'in which waves run, as in 2,1 (default: the x axis and the diagonal)')
  .option('--error <size>', 'the error that the points per wavelength are for (default: 0.01)')
  .option('--periods <count>', 'the periods after which that error is reached (default: 1)')
  .option('-o, --out <dir>', 'the folder for results (default: out/<scheme>)')
  .option('--json', 'print JSON')
  .action(action(async () => (await import('./commands/analyze.js')).analyze));

program
  .command('list')
  .description('show the built-in cases, equations, schemes, dissipation, boundaries, shapes and exact solutions')
  .option('--json', 'print JSON')
  .action(action(async () => (await import('./commands/list.js')).list));

program
  .command('serve')
  .description('open the wind tunnel to a browser on this machine')
  .option('-p, --port <number>', 'the port on 127.0.0.1 (default: 8400, or any that is free)')
  .action(action(async () => (await import('./commands/serve.js')).serve));

program
  .command('bench')
  .description("measure a GPU or the CPU: cell updates per second, and the share of the device's copy bandwidth")
  .option('-b, --backend <name>', 'gpu, chrome, native or wasm (default: gpu if Dawn is installed)')
  .option(
    '--cells <count>',
    'cells along a side of the 2D grid (default: 2048; 512 in software; 1024 on the CPU)',
    wholeNumber,
  )
  .option('--threads <count>', 'the most threads for native and wasm', wholeNumber)
  .option('--seconds <time>', 'the time to spend on each row', positiveNumber, 2)
  .option('--json', 'print JSON')
  .action(action(async () => (await import('./commands/bench.js')).bench));

program
  .command('doctor')
  .description('check this GPU against the reference, and print a report to paste into a bug report')
  .option('-b, --backend <name>', 'gpu or chrome (default: gpu if Dawn is installed)')
  .option('--json', 'print JSON')
  .action(action(async () => (await import('./commands/doctor.js')).doctor));

outliveClosedOutputs();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  } else {
    process.exitCode = explain(error);
  }
}
