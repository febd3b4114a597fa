import { messageOf } from '../../src/base/backend-error.js';
import { distinctKernels } from '../../src/ir/kernel/kernel.js';
import type { Backend } from '../engine/backend.js';
import { NativeKernels, type Patience } from './native-kernels.js';
import type { ToolchainOpener } from './toolchain.js';
import type { Acceleration } from './wasm-backend.js';

/** A shorter run would be over before it gained anything, and a lighter kernel would not repay its compiler. */
const WORTHWHILE: Patience = { seconds: 0.25, share: 0.01 };
const AT_ONCE: Patience = { seconds: 0, share: 0 };

/** For `auto`: the kernels that take the time are compiled in the background. Nothing waits, and nothing is reported. */
export function onceWorthwhile(open: ToolchainOpener): Acceleration {
  return { kernelsAt: (site) => new NativeKernels(site, { open, patience: WORTHWHILE }) };
}

/** Compiles all kernels before the first step, but for the guard's, which most runs never need. */
export async function nativeBackend(
  open: ToolchainOpener,
  wasm: (acceleration?: Acceleration) => Backend,
): Promise<Backend> {
  let hasWarned = false;
  const onFailure = (error: unknown): void => {
    const remedy =
      'It needs GCC or Clang as cc or in BOWSHOCK_CC, the package koffi, and a cache that only you can write.';
    if (!hasWarned) console.warn(`Warning: "wasm" serves in place of "native": ${messageOf(error)}. ${remedy}`);
    hasWarned = true;
  };
  const toolchain = await open({}).catch(onFailure);
  if (!toolchain) return wasm();
  const backend = wasm({
    kernelsAt: (site) => new NativeKernels(site, { open: async () => toolchain, patience: AT_ONCE, onFailure }),
    prepare(native, { preparation, phases }) {
      const kernels = distinctKernels([...phases, preparation].flatMap((phase) => phase.kernels));
      return Promise.all(kernels.filter(({ role }) => role !== 'repair').map((kernel) => native.compile(kernel)));
    },
  });
  return { ...backend, name: 'native' };
}
