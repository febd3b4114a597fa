/** The ratios of docs/performance.md. Run it from a clone, with nothing else running: `npm run bench -- --help`. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { requestDawnDevice } from '../host/node/dawn.js';
import { createSimulation, type SimulationOptions } from '../host/node/index.js';
import { BUILD_ROOT, PACKAGE_ROOT } from '../host/node/package-root.js';
import { formatTable, say } from '../host/run/report.js';
import { messageOf } from '../src/base/backend-error.js';
import { range } from '../src/base/lists.js';
import {
  RATIO_HEADING,
  measureCpuRatios,
  ratioCells,
  requireBackend,
  updateRatesOver,
  type Run,
} from './comparisons.js';
import { createBaseline } from './hand-written.js';
import { bestRates } from './timing.js';
import { FILTERED, bareWave, baselineCase, fourShocks, weakBlast } from './workloads.js';

const flags = new Command('npm run bench --')
  .option('--clawpack <binary>', 'Clawpack classic, in a folder where it solves riemann2d-4 at 400^2')
  .option('--athena <binary>', 'Athena++, built for its blast problem')
  .option('--athena-input <file>', 'its input for blast3d at 64^3')
  .option('--doubled', 'the peers are set up for 800^2 and 128^3')
  .option('--reference <file>', 'a converged density of riemann2d-4 on 200^2 cells, as .npy')
  .option('--slab-cells <count>', 'the cells along each side of the cube that is cut into slabs', '128')
  .option('--only <parts...>', 'some of: cpu, peers, c, threads, scaling, guard, slabs, gpu, start')
  .parse()
  .opts<{
    clawpack?: string;
    athena?: string;
    athenaInput?: string;
    doubled?: boolean;
    reference?: string;
    slabCells: string;
    only?: string[];
  }>();

const SECONDS = 2.5;
/** A software adapter takes half a second for a step at 128^3, and a few samples of it differ by 20%. */
const SLAB_SECONDS = 12;
const ONE_THREAD: SimulationOptions = { backend: 'wasm', threads: 1 };
/** Through Chrome, a software adapter's times repeat far better than through Dawn. */
const BACKENDS = { wasm: ONE_THREAD, WebGPU: { backend: 'chrome' } } as const;
/** The peers draw no pictures. */
const ARRAYS_ONLY = ['--set', 'output.formats=[npy]'];
const scratch = mkdtempSync(join(tmpdir(), 'bowshock-bench-'));
const rows = [RATIO_HEADING];

function record(name: string, unit: string, own: number, other?: number): void {
  rows.push(ratioCells({ name, unit, own, other }));
  say(rows[rows.length - 1].join('  '));
}

/** The shortest time from a program's start to its end. */
function secondsOf(runs: number, program: string, input: readonly string[], cwd = scratch): number {
  const times = range(runs).map(() => {
    const began = performance.now();
    execFileSync(program, input, { cwd, stdio: 'pipe', maxBuffer: 2 ** 28 });
    return (performance.now() - began) / 1000;
  });
  return Math.min(...times);
}

/** The best times of a run: the whole process, and its set-up and stepping alone. */
function commandSeconds(runs: number, ...input: string[]): { process: number; solving: number; backend: string } {
  const command = fileURLToPath(new URL('command/main.js', BUILD_ROOT));
  const times = range(runs).map(() => {
    const folder = mkdtempSync(join(scratch, 'run-'));
    const whole = secondsOf(1, process.execPath, [command, 'run', ...input, '--out', folder]);
    const { seconds, backend } = JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8')) as {
      backend: string;
      seconds: Record<'setup' | 'stepping', number>;
    };
    return { whole, solving: seconds.setup + seconds.stepping, backend };
  });
  const best = (part: 'whole' | 'solving'): number => Math.min(...times.map((time) => time[part]));
  return { process: best('whole'), solving: best('solving'), backend: times[0].backend };
}

function updateRates(...runs: Run[]): Promise<number[]> {
  return updateRatesOver(SECONDS, runs);
}

async function densityError(file: string): Promise<number> {
  const simulation = await createSimulation({ ...fourShocks(200), time: { end: 0.25 } }, ONE_THREAD);
  await simulation.runUntil();
  const { data } = await simulation.read('rho').finally(() => simulation.destroy());
  const bytes = readFileSync(file);
  const header = bytes.toString('latin1', 0, 128);
  if (!/'<f[48]'.*False.*\(200, 200\)/.test(header)) throw new Error(`${file} is not 200 x 200 floats in C order.`);
  const Floats = header.includes('<f4') ? Float32Array : Float64Array;
  const exact = [...new Floats(Uint8Array.from(bytes.subarray(-data.length * Floats.BYTES_PER_ELEMENT)).buffer)];
  return exact.reduce((sum, value, cell) => sum + Math.abs(value - data[cell]), 0) / exact.reduce((a, b) => a + b);
}

const parts: Record<string, () => Promise<void>> = {
  async cpu() {
    for (const { name, unit, own, other } of await measureCpuRatios(800, 128, 2)) record(name, unit, own, other);
  },

  async peers() {
    const { clawpack, athena, athenaInput, reference } = flags;
    if (Boolean(athena) !== Boolean(athenaInput)) throw new Error('Give --athena and --athena-input together.');
    const peers = {
      'riemann2d-4': clawpack ? secondsOf(2, resolve(clawpack), [], dirname(clawpack)) : undefined,
      blast3d: athena && athenaInput ? secondsOf(2, resolve(athena), ['-i', resolve(athenaInput)]) : undefined,
    };
    const grids: Record<string, number[]> = { 'riemann2d-4': [400, 400], blast3d: [64, 64, 64] };
    for (const [name, peer] of Object.entries(peers)) {
      const cells = grids[name].map((count) => (flags.doubled ? 2 * count : count));
      for (const backend of ['native', 'wasm']) {
        for (const precision of ['f32', 'f64']) {
          const options = ['-b', backend, '--threads', '1', '--precision', precision, '--set', `grid.cells=[${cells}]`];
          const own = commandSeconds(3, name, ...options, ...ARRAYS_ONLY);
          const title = `${name}, ${cells.join(' x ')}, ${backend}, ${precision}`;
          requireBackend(own.backend, backend);
          record(`${title}, set-up and stepping, against its peer`, 's', own.solving, peer);
          record(`${title}, whole process, against its peer`, 's', own.process, peer);
        }
      }
    }
    if (reference) record('riemann2d-4 at 200^2, density error', 'e-3', 1e3 * (await densityError(reference)));
  },

  async c() {
    const [cells, steps] = [512, 100];
    const simulation = await createSimulation(bareWave(cells), ONE_THREAD);
    await simulation.step(steps);
    const { data } = await simulation.read('rho').finally(() => simulation.destroy());
    const [own] = await updateRates([bareWave(cells), ONE_THREAD]);
    // The second has fused multiply-add and, with AVX-512, twice the registers. WebAssembly has neither.
    for (const options of [['-O3'], ['-O3', '-march=native']]) {
      const [source, binary] = [fileURLToPath(new URL('bench/richtmyer.c', PACKAGE_ROOT)), join(scratch, 'richtmyer')];
      execFileSync('cc', [...options, '-fno-tree-vectorize', source, '-o', binary, '-lm']);
      const times = range(8).map(() => {
        const [seconds, ...density] = String(execFileSync(binary, [String(steps)]))
          .trim()
          .split('\n')
          .map(Number);
        const agrees = range(cells).every((cell) => Math.abs(density[cell] - data[cell]) < 1e-5);
        if (!agrees) throw new Error('The loop in C does not take the same steps.');
        return seconds;
      });
      const other = (steps * cells ** 2) / Math.min(...times) / 1e6;
      record(`bare rotated Richtmyer, 512^2, against C ${options.join(' ')}`, 'M/s', own, other);
    }
  },

  async threads() {
    for (const [name, workload] of Object.entries({
      'default scheme': fourShocks,
      'bare rotated Richtmyer': bareWave,
    })) {
      const [two, one] = await updateRates(
        [workload(1024), { backend: 'wasm', threads: 2 }],
        [workload(1024), ONE_THREAD],
      );
      record(`${name}, 1024^2, two threads against one`, 'M/s', two, one);
    }
  },

  async scaling() {
    for (const [name, options] of Object.entries(BACKENDS)) {
      const [side, edge] = name === 'wasm' ? [400, 64] : [256, 40];
      const sizes = [[fourShocks, side, 2] as const, [weakBlast, edge, 3] as const];
      for (const [workload, cells, power] of sizes) {
        const larger = Math.round(cells * 10 ** (1 / power));
        const [large, small] = await updateRates([workload(larger), options], [workload(cells), options]);
        record(`${name}, cost of a cell, ${larger}^${power} against ${cells}^${power}`, 'ns', 1e3 / large, 1e3 / small);
      }
    }
  },

  async guard() {
    for (const [name, options] of Object.entries(BACKENDS)) {
      for (const [scheme, changes] of Object.entries({ 'default scheme': {}, 'filtered step': FILTERED })) {
        const caseObject = { ...fourShocks(384), ...changes };
        const [on, off] = await updateRates([caseObject, options], [{ ...caseObject, guard: false }, options]);
        record(`${name}, ${scheme}, cost with an idle guard against none`, 'ns', 1e3 / on, 1e3 / off);
      }
    }
  },

  async slabs() {
    const cells = Number(flags.slabCells);
    const workloads = { 'default scheme': weakBlast(cells), 'filtered step': { ...weakBlast(cells), ...FILTERED } };
    for (const [name, options] of Object.entries(BACKENDS)) {
      for (const [scheme, workload] of Object.entries(workloads)) {
        const counts = [1, 2, 3];
        const rates = await updateRatesOver(
          SLAB_SECONDS,
          counts.map((slabs) => [workload, { ...options, slabs }]),
        );
        for (const slabs of counts.slice(1)) {
          const title = `${name}, ${scheme}, ${cells}^3, cost in ${slabs} slabs against one`;
          record(title, 'ns', 1e3 / rates[slabs - 1], 1e3 / rates[0]);
        }
      }
    }
  },

  async gpu() {
    const cells = 512;
    const { device, close } = await requestDawnDevice();
    try {
      const [simulation, baseline] = [
        await createSimulation(baselineCase(cells), { device }),
        await createBaseline(device, cells),
      ];
      const rates = await bestRates([(steps) => simulation.step(steps), baseline.run], SECONDS);
      const [own, other] = rates.map((rate) => (rate * cells ** 2) / 1e6);
      record(`filtered step against hand-written WGSL, on ${simulation.adapter?.name}`, 'M/s', own, other);
    } finally {
      close();
    }
  },

  start: async () => record('bowshock run sod, start to finish', 's', commandSeconds(5, 'sod').process),
};

try {
  for (const name of flags.only ?? Object.keys(parts)) {
    if (!Object.hasOwn(parts, name)) throw new Error(`--only takes ${Object.keys(parts).join(', ')}.`);
    await parts[name]();
  }
  console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}\n\n${formatTable(rows)}`);
} catch (error) {
  say(`Error: ${messageOf(error)}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
