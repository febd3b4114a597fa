import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, hostname, totalmem } from 'node:os';
import type { Communicator } from './communicator.js';

/** What a rank may use of the machine that it is on. */
export interface NodeShare {
  /** Less than 1 if it has more ranks than cores. */
  readonly cores: number;
  readonly bytes: number;
}

/** Where a rank runs. */
export interface IndexMap {
  readonly host: string;
  /** The cores that it is bound to, by number. */
  readonly cores: readonly number[];
}

/** Reads a list such as "0-3,8". */
export function coresIn(list: string): number[] {
  return list.split(',').flatMap((span) => {
    const [first, last = first] = span.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, core) => first + core);
  });
}

function ownCores(): number[] {
  try {
    const [, list] = /^Cpus_allowed_list:\s*(\S+)/m.exec(readFileSync('/proc/self/status', 'utf8')) as string[];
    return coresIn(list);
  } catch {
    // Elsewhere than on Linux, ranks are not bound.
    return coresIn(`0-${Math.max(cpus().length, 1) - 1}`);
  }
}

/** Each core is shared evenly by the ranks that may run on it. The result need not be whole. */
export function coresOf(own: IndexMap, indexMaps: readonly IndexMap[]): number {
  const sets = indexMaps.filter(({ host }) => host === own.host).map(({ cores }) => new Set(cores));
  return own.cores.reduce((sum, core) => sum + 1 / sets.filter((set) => set.has(core)).length, 0);
}

export function shareOfNode(ranks: Communicator): NodeShare {
  const own = { host: hostname(), cores: ownCores() };
  const indexMaps = ranks.gather(own);
  const neighbours = indexMaps.filter(({ host }) => host === own.host).length;
  const cores = Math.min(coresOf(own, indexMaps) * (1 + 1e-9), availableParallelism());
  return { cores, bytes: totalmem() / neighbours };
}
