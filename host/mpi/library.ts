import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { quote } from '../../src/base/errors.js';

/** In Open MPI every handle is a pointer. */
export type Handle = bigint;
type Argument = number | Handle | ArrayBufferView | null;

/** The part of koffi that is used, so that the package builds without its optional dependency. */
interface SharedLibrary {
  func(name: string, result: string, parameters: string[]): (...input: Argument[]) => number;
  symbol(name: string): Handle;
}

/** Each parameter is an int or a pointer. */
const SIGNATURES = {
  Init_thread: 'ppip',
  Finalize: '',
  Abort: 'pi',
  Comm_rank: 'pp',
  Comm_size: 'pp',
  Comm_dup: 'pp',
  Isend: 'pipiipp',
  Irecv: 'pipiipp',
  Ibarrier: 'pp',
  Iallreduce: 'ppipppp',
  Iallgather: 'pippippp',
  Iallgatherv: 'pippppppp',
  Testall: 'ippp',
  Cancel: 'p',
} as const;

const HANDLES = {
  world: 'ompi_mpi_comm_world',
  byte: 'ompi_mpi_byte',
  double: 'ompi_mpi_double',
  sum: 'ompi_mpi_op_sum',
  max: 'ompi_mpi_op_max',
} as const;

/** The values of Open MPI's mpi.h. */
export const ANY_SOURCE = -1;
export const IN_PLACE: Handle = 1n;
export const THREAD_FUNNELED = 1;

/** MPI's own handler ends the job if a call fails, so no result needs a check. */
export type Mpi = Record<keyof typeof SIGNATURES, (...input: Argument[]) => void> &
  Record<keyof typeof HANDLES, Handle>;

// Not a literal, so that the package builds and bundles without it.
const KOFFI_PACKAGE = 'koffi' as string;
const SUPPORTED = 'Bowshock supports Open MPI 4 and 5, on Linux and macOS';
/** MPICH's, which is longer than Open MPI's. */
const LONGEST_VERSION = 8192;

function firstLine(error: unknown): string {
  return messageOf(error).split('\n')[0];
}

async function openLibrary(file: string): Promise<SharedLibrary> {
  const koffi = await import(/* @vite-ignore */ KOFFI_PACKAGE).catch((error: unknown) => {
    throw new BackendError(
      `MPI needs the package koffi, which did not load (${firstLine(error)}). Run "npm install koffi".`,
    );
  });
  try {
    // Open MPI's plug-ins look for its symbols in the process.
    return koffi.load(file, { global: true });
  } catch (error) {
    const remedy = 'Install it, load its module, or give the path of its libmpi in BOWSHOCK_MPI_LIBRARY.';
    throw new BackendError(`Open MPI did not load (${firstLine(error)}). ${SUPPORTED}. ${remedy}`);
  }
}

/** The one call that is the same in every MPI, and is allowed before it starts. */
function versionOf(library: SharedLibrary): string | undefined {
  const [text, length] = [new Uint8Array(LONGEST_VERSION), new Int32Array(1)];
  try {
    library.func('MPI_Get_library_version', 'int', ['void *', 'void *'])(text, length);
  } catch {
    return undefined;
  }
  return new TextDecoder().decode(text).split(/[\0\n,]/)[0];
}

/** Loads the system's Open MPI. Other libraries have other handles and constants, and would crash. */
export async function loadMpi(): Promise<Mpi> {
  const file = process.env.BOWSHOCK_MPI_LIBRARY || (process.platform === 'darwin' ? 'libmpi.40.dylib' : 'libmpi.so.40');
  const library = await openLibrary(file);
  const version = versionOf(library);
  if (!/^Open MPI v[45]\./.test(version ?? '')) {
    const found = version === undefined ? 'is no MPI library' : `is ${quote(version)}`;
    throw new BackendError(`${file} ${found}. ${SUPPORTED}. Give the path of its libmpi in BOWSHOCK_MPI_LIBRARY.`);
  }
  const functions = Object.entries(SIGNATURES).map(([name, letters]) => {
    const parameters = [...letters].map((letter) => (letter === 'i' ? 'int' : 'void *'));
    return [name, library.func(`MPI_${name}`, 'int', parameters)];
  });
  const handles = Object.entries(HANDLES).map(([name, symbol]) => [name, library.symbol(symbol)]);
  return Object.fromEntries([...functions, ...handles]) as Mpi;
}
