import { cpus } from 'node:os';
import { THREAD_POOL_SOURCE } from '../../src/backends/c/thread-pool.js';
import { messageOf } from '../../src/base/backend-error.js';
import { remember } from '../../src/base/lists.js';
import type { Errand, NativeThreads, Toolchain } from '../cpu/toolchain.js';
import { NativeCache, digestOf } from './native-cache.js';
import { compile, findCompiler, inTurn } from './native-compiler.js';

/** The part of koffi that is used, so that the package builds without its optional dependency. */
interface SharedLibrary {
  func(name: string, result: string, parameters: string[]): (...input: unknown[]) => unknown;
  symbol(name: string): bigint;
  unload(): void;
}

// Not a literal, so that the package builds and bundles without it.
const KOFFI_PACKAGE = 'koffi' as string;
/** Threads may still be spinning in their library while the process ends, so it must stay loaded. */
const POOL_FLAGS = ['-pthread', ...(process.platform === 'linux' ? ['-Wl,-z,nodelete'] : [])];

function threadsIn(library: SharedLibrary): Toolchain['startThreads'] {
  const open = library.func('openPool', 'void *', ['int']);
  const close = library.func('closePool', 'void', ['void *']);
  const run = library.func('runTiles', 'void', ['void *', 'void *', 'void *', 'void *', 'int']);
  return (count): NativeThreads => {
    const pool = count > 1 ? open(count) : null;
    return {
      run: ({ prepare, tile }, memory, tiles, areShared) =>
        void run(areShared ? pool : null, memory, prepare, tile, tiles),
      close: () => void (pool && close(pool)),
    };
  };
}

const pools = new Map<string, Toolchain['startThreads']>();

/** The system's C compiler behind a cache, and koffi to call what it makes. */
export async function openToolchain(opening: Errand): Promise<Toolchain> {
  const compiler = await findCompiler(opening);
  const koffi = (await import(/* @vite-ignore */ KOFFI_PACKAGE).catch((error: unknown) => {
    throw new Error(`the package koffi did not load (${messageOf(error).split('\n')[0]})`);
  })) as { load(file: string): SharedLibrary };
  const cache = new NativeCache();
  const machine = [compiler.command, compiler.macros, cpus()[0]?.model, process.platform, process.arch];

  async function build(source: string, errand: Errand, extraFlags: string[] = []): Promise<string> {
    const flags = [...compiler.flags, ...extraFlags];
    const key = digestOf(JSON.stringify([machine, flags, source]));
    const add = (): Promise<string> => cache.add(key, (to) => compile({ ...compiler, flags }, source, to, errand));
    // Another slab or process may have made it while this one waited.
    return cache.find(key) ?? inTurn(errand, async () => cache.find(key) ?? add());
  }

  const poolFile = await build(THREAD_POOL_SOURCE, opening, POOL_FLAGS);
  const has = (macro: string): boolean => compiler.macros.includes(`#define ${macro} `);
  return {
    width: has('__AVX512VL__') ? 64 : has('__AVX2__') ? 32 : 16,
    startThreads: remember(pools, poolFile, () => threadsIn(koffi.load(poolFile))),
    async load(source, errand) {
      const library = koffi.load(await build(source, errand));
      return { prepare: library.symbol('prepare'), tile: library.symbol('tile'), unload: () => library.unload() };
    },
  };
}
