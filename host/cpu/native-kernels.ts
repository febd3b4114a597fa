import { printC } from '../../src/backends/c/print.js';
import { emitVectors } from '../../src/backends/vector/emit.js';
import { Vectors } from '../../src/backends/vector/vectors.js';
import { remember } from '../../src/base/lists.js';
import { codeKeyOf, type Kernel } from '../../src/ir/kernel/kernel.js';
import { runnableOf, type Runnable, type Site } from './runnable.js';
import type { Errand, NativeLibrary, NativeThreads, Toolchain, ToolchainOpener } from './toolchain.js';

/** When a kernel that runs as WebAssembly is handed to the compiler. */
export interface Patience {
  /** The seconds that all kernels must have taken. */
  readonly seconds: number;
  /** The share of them that this one must have taken. */
  readonly share: number;
}

export interface NativeOptions {
  readonly open: ToolchainOpener;
  readonly patience: Patience;
  /** Hears why a kernel stays with WebAssembly. */
  readonly onFailure?: (error: unknown) => void;
}

/** The kernels of one processor that have been compiled as C. They use WebAssembly's memory, and give its bits. */
export class NativeKernels {
  private readonly ready = new Map<object, Runnable>();
  private readonly requested = new Set<object>();
  private readonly spent = new Map<object, number>();
  private readonly libraries = new Map<string, Promise<NativeLibrary>>();
  private readonly ending = new AbortController();
  private toolchain?: Promise<Toolchain>;
  private threads?: NativeThreads;
  private allSpent = 0;
  private pending = 0;

  constructor(
    private readonly site: Site,
    private readonly options: NativeOptions,
  ) {}

  find(kernel: Kernel): Runnable | undefined {
    return this.ready.get(codeKeyOf(kernel));
  }

  /** Counts time that the kernel has taken as WebAssembly. */
  charge(kernel: Kernel, seconds: number): void {
    const [key, { patience }] = [codeKeyOf(kernel), this.options];
    const spent = (this.spent.get(key) ?? 0) + seconds;
    this.spent.set(key, spent);
    this.allSpent += seconds;
    const isDue = this.allSpent >= patience.seconds && spent >= patience.share * this.allSpent;
    if (isDue && !this.requested.has(key)) void this.compile(kernel, true);
  }

  /** A program that takes one step after another gives the event loop no turn, and the compiler would go unheard. */
  async listen(): Promise<void> {
    if (this.pending > 0) await new Promise((resolve) => setImmediate(resolve));
  }

  /** Never rejects. */
  async compile(kernel: Kernel, inBackground = false): Promise<void> {
    const { layout, precision, threads, memory } = this.site;
    const { signal } = this.ending;
    const errand: Errand = { signal, inBackground };
    this.requested.add(codeKeyOf(kernel));
    this.pending++;
    try {
      const toolchain = await (this.toolchain ??= this.options.open(errand));
      signal.throwIfAborted();
      const code = emitVectors(kernel, layout, new Vectors(precision, toolchain.width), threads);
      const source = printC(code.routines, code.vectors);
      const library = await remember(this.libraries, source, () => toolchain.load(source, errand));
      signal.throwIfAborted();
      const pool = (this.threads ??= toolchain.startThreads(threads));
      const bytes = new Uint8Array(memory.buffer, 0, 1);
      const run: Runnable['run'] = (tiles, areShared) => pool.run(library, bytes, tiles, areShared);
      this.ready.set(codeKeyOf(kernel), runnableOf(kernel, code, run));
    } catch (error) {
      if (!signal.aborted) this.options.onFailure?.(error);
    } finally {
      this.pending--;
    }
  }

  destroy(): void {
    this.ending.abort();
    this.ready.clear();
    this.threads?.close();
    this.threads = undefined;
    for (const loading of this.libraries.values()) loading.then((library) => library.unload()).catch(() => undefined);
    this.libraries.clear();
  }
}
