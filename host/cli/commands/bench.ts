import { cpus } from 'node:os';
import * as z from 'zod/mini';
import { RATIO_HEADING, ratioCells } from '../../../bench/comparisons.js';
import { measureCpu, measureGpu, type Report, type Row } from '../../../bench/suite.js';
import { CaseError } from '../../../src/base/errors.js';
import { read } from '../../../src/base/schema.js';
import type { AdapterInfo } from '../../engine/backend.js';
import { isDawnInstalled } from '../../node/dawn.js';
import { nodePlatform } from '../../node/platform.js';
import { EXIT } from '../../run/exit.js';
import { formatTable, say } from '../../run/report.js';

interface BenchFlags {
  readonly backend?: string;
  readonly cells?: number;
  readonly threads?: number;
  readonly seconds: number;
  readonly json?: boolean;
}

type Machine = { readonly adapter: AdapterInfo } | { readonly processor: string; readonly threads: number };

const HEADING = [
  'Step',
  'Cells',
  'Million updates/s',
  'Dispatches + boundary',
  'State transfers + halo',
  'Bytes/cell',
  'Of copy bandwidth',
];

function cellsOf(row: Row): string[] {
  return [
    row.name,
    row.cells.join(' x '),
    (row.updatesPerSecond / 1e6).toFixed(1),
    `${row.dispatchesPerStep} + ${row.boundaryDispatchesPerStep}`,
    row.stateTransfers.toFixed(2) + (row.haloOverlap === undefined ? '' : ` + ${row.haloOverlap.toFixed(2)}`),
    String(row.bytesPerCellStep),
    `${(100 * row.bandwidthShare).toFixed(0)}%`,
  ];
}

async function onGpu(name: 'gpu' | 'chrome', { cells, seconds }: BenchFlags): Promise<Machine & Report> {
  const host = await nodePlatform.open(name);
  try {
    const { adapter } = host;
    say(`Measuring ${adapter.name} through ${name === 'gpu' ? 'Dawn' : 'Chrome'}...`);
    return { adapter, ...(await measureGpu(host, cells ?? (adapter.isSoftware ? 512 : 2048), seconds)) };
  } finally {
    host.close();
  }
}

async function onCpu(
  name: 'native' | 'wasm',
  { cells = 1024, seconds, threads: most = Infinity }: BenchFlags,
): Promise<Machine & Report> {
  const [processor, threads] = [cpus()[0]?.model ?? 'unknown processor', Math.min(most, nodePlatform.threading.cores)];
  say(`Measuring ${processor} through ${name === 'wasm' ? 'WebAssembly' : 'compiled C'}...`);
  return { processor, threads, ...(await measureCpu(name, cells, seconds, threads)) };
}

function describeMachine(machine: Machine): string {
  if (!('adapter' in machine)) return `Processor: ${machine.processor}. Threads: at most ${machine.threads}`;
  const { name, isSoftware } = machine.adapter;
  return `Adapter: ${name}${isSoftware ? ". It is software: these are not a GPU's figures." : ''}`;
}

export async function bench(flags: BenchFlags): Promise<number> {
  const given = flags.backend ?? (isDawnInstalled() ? 'gpu' : 'chrome');
  const backend = read(z.enum(['gpu', 'chrome', 'native', 'wasm']), given, ['--backend']);
  const measuring = backend === 'gpu' || backend === 'chrome' ? onGpu(backend, flags) : onCpu(backend, flags);
  const report = await measuring.catch((error: unknown) => {
    throw error instanceof CaseError ? new CaseError([], error.message.replace('grid.cells', '--cells')) : error;
  });
  const table = [
    describeMachine(report),
    `Copy bandwidth: ${(report.copyBytesPerSecond / 1e9).toFixed(2)} GB/s`,
    '',
    formatTable([HEADING, ...report.rows.map(cellsOf)]),
    ...(report.ratios ? ['', formatTable([RATIO_HEADING, ...report.ratios.map(ratioCells)])] : []),
  ];
  console.log(flags.json ? JSON.stringify({ backend, ...report }, null, 2) : table.join('\n'));
  return EXIT.ok;
}
