import { describe, it } from 'vitest';
import { NAMES, checkOperations, checkStencils } from './kernels.js';

describe.each(['f32', 'f64'])('WebAssembly in %s has the bits of the reference', (precision) => {
  it.each(NAMES)('for %s', (name) => checkOperations({ precision }, [name]));
  it('for random stencils and reductions on ragged grids', () => checkStencils({ precision }, 13, 100));
});
