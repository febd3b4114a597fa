import { referenceBackend } from '../../../host/cpu/backends.js';
import { wasmBackend } from '../../../host/cpu/wasm-backend.js';
import { gpuBackend } from '../../../host/gpu/backend.js';
import { nodePlatform } from '../../../host/node/platform.js';
import { range } from '../../../src/base/lists.js';
import { formats } from '../../../src/base/precision.js';
import { displacement } from '../../../src/ir/fields/layout.js';
import { cellsOf } from '../../../src/ir/kernel/schedule.js';
import { allocateBuffers, allocateReducers } from '../../../src/ir/plan/allocate.js';
import { planOf } from '../../support/plan.js';
import { hostFor, type Where } from '../../support/run.js';

export { cellsOf };

async function backendFor(where: Where) {
  if (where === 'f32' || where === 'f64') return referenceBackend(where, Infinity);
  if (where === 'gpu' || where === 'chrome') return gpuBackend(await hostFor(where));
  return wasmBackend(where === 'wasm' ? 'f32' : 'f64', Infinity, nodePlatform.threading, 1);
}

/** Runs kernels alone, as one step, on values given cell by cell. Returns their output, cell by cell. */
export async function runPasses(size, where: Where, given, components: number, build) {
  const base = planOf({
    equation: 'burgers',
    grid: { cells: size },
    scheme: 'lax-friedrichs',
    initial: { u: 1 },
    time: { steps: 1, dt: 1 },
  });
  const { layout } = base;
  const input = { components };
  const { output, passes } = build(input, layout.interior);
  const buffers = [components, output.components, 0];
  const placed = new Map([input, output].map((storage, buffer) => [storage, buffer]));
  const phase = { kernels: passes, buffers: allocateBuffers(passes, placed, [0, 2], buffers), current: 0 };
  const first = { ...phase, reducers: allocateReducers(passes) };
  const idle = { ...first, kernels: [] };
  const plan = { ...base, buffers, preparation: idle, phases: [first, { ...idle, current: 1 }] };

  const backend = await backendFor(where);
  const { Array: Floats } = formats[backend.precision];
  const state = new Floats(components * layout.plane);
  const cells = cellsOf(layout.interior.size);
  const placeOf = (component, cell) => layout.origin + displacement(layout, component, cell);
  for (const cell of cells) given(cell).forEach((value, component) => (state[placeOf(component, cell)] = value));
  const engine = await backend.start(plan, { state, coefficients: new Floats(0) });
  try {
    await engine.advance(1);
    const result = await engine.readState();
    return cells.map((cell) => range(output.components).map((component) => result[placeOf(component, cell)]));
  } finally {
    engine.destroy();
  }
}
