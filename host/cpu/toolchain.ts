/** A compiled C file with the routines `prepare` and `tile`. */
export interface NativeLibrary {
  readonly prepare: bigint;
  readonly tile: bigint;
  unload(): void;
}

export interface NativeThreads {
  /** Returns when all tiles are done. Unless they are shared, the calling thread takes them in order. */
  run(library: NativeLibrary, memory: Uint8Array, tiles: number, areShared: boolean): void;
  close(): void;
}

/** Whom a compiler works for. It is killed when the signal aborts. */
export interface Errand {
  readonly signal?: AbortSignal;
  /** Nobody waits for it, so the process may end without it. */
  readonly inBackground?: boolean;
}

/** A C compiler for this processor, and a way to call what it makes. */
export interface Toolchain {
  /** The bytes in the processor's widest vector. */
  readonly width: number;
  load(source: string, errand: Errand): Promise<NativeLibrary>;
  startThreads(count: number): NativeThreads;
}

/** Rejects with the reason, where there is none. */
export type ToolchainOpener = (errand: Errand) => Promise<Toolchain>;
