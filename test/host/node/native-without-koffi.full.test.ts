import { expect, it, vi } from 'vitest';
import { createSimulation } from '../../../host/node/index.js';
import { blast } from '../../backends/wasm/cases.js';
import { useCompiler } from '../../support/compiler.js';

vi.mock('koffi', () => Promise.reject(new Error('Cannot find package')));

it('wasm serves for native where koffi is not installed', async () => {
  useCompiler();
  const warn = vi.spyOn(console, 'warn').mockReturnValue();
  const simulation = await createSimulation(blast([20], { scheme: 'lax-friedrichs' }), { backend: 'native' });
  await simulation.step(3);
  expect(simulation).toMatchObject({ backend: 'wasm', steps: 3 });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('koffi did not load')]]);
  simulation.destroy();
});
