import * as z from 'zod';
import { runSuite, type Row } from '../../bench/suite.js';
import { read } from '../../src/case/schema.js';
import { CaseError } from '../../src/errors.js';
import { isDawnInstalled } from '../node/dawn.js';
import { nodePlatform } from '../node/platform.js';
import { EXIT } from './exit.js';
import { formatTable, say } from './report.js';

interface BenchFlags {
  readonly backend?: string;
  readonly cells?: number;
  readonly seconds: number;
  readonly json?: boolean;
}

function cellsOf(row: Row): string[] {
  return [
    row.name,
    row.cells.join(' x '),
    (row.updatesPerSecond / 1e6).toFixed(1),
    `${row.dispatchesPerStep} + ${row.boundaryDispatchesPerStep}`,
    String(row.bytesPerCellStep),
    `${(100 * row.bandwidthShare).toFixed(0)}%`,
  ];
}

export async function bench({ backend, cells, seconds, json }: BenchFlags): Promise<number> {
  const name = read(z.enum(['gpu', 'chrome']), backend ?? (isDawnInstalled() ? 'gpu' : 'chrome'), ['--backend']);
  const host = await nodePlatform.open(name);
  try {
    const { adapter } = host;
    say(`Measuring ${adapter.name} through ${name === 'gpu' ? 'Dawn' : 'Chrome'}...`);
    const report = await runSuite(host, cells ?? (adapter.isSoftware ? 512 : 2048), seconds).catch((error: unknown) => {
      throw error instanceof CaseError ? new CaseError([], error.message.replace('grid.cells', '--cells')) : error;
    });
    const heading = ['Step', 'Cells', 'Million updates/s', 'Dispatches + boundary', 'Bytes/cell', 'Of copy bandwidth'];
    const table = [
      `Adapter: ${adapter.name}${adapter.isSoftware ? ". It is software: these are not a GPU's figures." : ''}`,
      `Copy bandwidth: ${(report.copyBytesPerSecond / 1e9).toFixed(2)} GB/s`,
      '',
      formatTable([heading, ...report.rows.map(cellsOf)]),
    ];
    console.log(json ? JSON.stringify({ backend: name, adapter, ...report }, null, 2) : table.join('\n'));
    return EXIT.ok;
  } finally {
    host.close();
  }
}
