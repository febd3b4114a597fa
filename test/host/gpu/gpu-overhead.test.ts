import { expect, it, vi } from 'vitest';
import { createSimulation } from '../../../host/api/index.js';
import { FILTERED, blast } from '../../backends/wasm/cases.js';
import { withDevice } from './device.js';

it('steps allocate nothing, and a batch is sent in pieces while it is encoded', () =>
  withDevice(async (device) => {
    const simulation = await createSimulation(blast([32], FILTERED), { device });
    const makers = ['createBuffer', 'createBindGroup', 'createShaderModule'].map((name) => vi.spyOn(device, name));
    const [submit, write] = ['submit', 'writeBuffer'].map((name) => vi.spyOn(device.queue, name));
    await simulation.solver.shared.engine.advance(100);
    for (const maker of makers) expect(maker).not.toHaveBeenCalled();
    expect(write).toHaveBeenCalledTimes(1);
    expect(submit.mock.calls.length).toBeGreaterThan(2);
    expect(submit.mock.calls.length).toBeLessThan(10);
    simulation.destroy();
  }));

it('other values of the parameters compile nothing, and give other results', () =>
  withDevice(async (device) => {
    const compile = vi.spyOn(device, 'createComputePipelineAsync');
    async function densityFor(k: number) {
      const changes = {
        ...FILTERED,
        equation: { name: 'euler', gamma: 1.2 + k, gravity: [-k] },
        grid: { cells: [32], upper: [1 + k] },
        boundaries: { x: [{ type: 'inflow', rho: 1 + k, u: 2 + k, p: 1 + k }, 'outflow'] },
        dissipation: [{ name: 'switched-shuman', chi: k, threshold: k / 100 }],
        time: { steps: 2, cfl: 0.5 + k },
      };
      const simulation = await createSimulation(blast([32], changes), { device });
      await simulation.step(2);
      return (await simulation.read('rho').finally(() => simulation.destroy())).data;
    }
    const first = await densityFor(0.2);
    expect(compile).toHaveBeenCalled();
    compile.mockClear();
    expect(await densityFor(0.3)).not.toEqual(first);
    expect(compile.mock.calls.length).toBe(0);
  }));
