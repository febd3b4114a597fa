import { beforeAll, describe, it } from 'vitest';
import { NativeKernels } from '../../../host/cpu/native-kernels.js';
import { openToolchain } from '../../../host/node/native-toolchain.js';
import { useCompiler } from '../../support/compiler.js';
import { NAMES, checkOperations, checkStencils } from '../vector/kernels.js';

/** Older processors are had by taking instructions away. The last has the portable code, as ARM does. */
const LESS = process.arch === 'x64' ? ['-mno-avx512f', '-mno-avx'] : [];

function onFailure(error) {
  throw error;
}

describe.each(['', ...LESS])('C with all instructions %s', (flag) => {
  let makeNative;
  beforeAll(async () => {
    useCompiler(`exec cc "$@" ${flag}`);
    const toolchain = await openToolchain({});
    makeNative = (site) => new NativeKernels(site, { open: async () => toolchain, onFailure });
  });

  describe.each(['f32', 'f64'])('has the bits of the reference in %s', (precision) => {
    it('for every operation', () => checkOperations({ precision, makeNative }, NAMES));
    it('for random stencils and reductions', () => checkStencils({ precision, makeNative }, 45, flag ? 3 : 6));
  });
});
