import { expect, it } from 'vitest';
import { baselineDensity } from '../../bench/hand-written.js';
import { baselineCase } from '../../bench/workloads.js';
import { createSimulation } from '../../host/api/index.js';
import { requestDawnDevice } from '../../host/node/dawn.js';
import { costOf } from '../../src/ir/plan/cost.js';
import { maxDifference } from '../support/compare.js';
import { planOf } from '../support/plan.js';
import { solve } from '../support/run.js';
import { FILTERED, smoothCase } from '../host/gpu/cases.js';
import { withDevice } from '../host/gpu/device.js';

it.each([[[4096]], [[4096, 4096]], [[256, 256, 256]]])(
  'the filtered step on %j takes at most four dispatches and three copies of the state',
  (cells) => {
    const { dispatches, stateCopies } = costOf(planOf(smoothCase('euler', cells, FILTERED)));
    expect(dispatches).toBeLessThanOrEqual(4);
    expect(stateCopies).toBeLessThanOrEqual(3);
  },
);

it('the device is asked for the dispatches and the memory that the cost states', () =>
  withDevice(async (device, { buffers, dispatches }) => {
    const simulation = await createSimulation({ ...baselineCase(200), time: { steps: 2 } }, { device });
    const cost = costOf(simulation.plan);
    const before = dispatches();
    // Not the last step, after which a run looks for doubts.
    await simulation.step();
    // A batch ends with one more dispatch, which settles its last step.
    expect(dispatches() - before).toBe(cost.dispatches + cost.boundaryDispatches + 1);
    const bytes = [...buffers].reduce((sum, { size }) => sum + size, 0);
    // Parameters and control blocks do not grow with the grid.
    const fixed = bytes - cost.stateCopies * 16 * 202 ** 2;
    expect(fixed).toBeGreaterThanOrEqual(0);
    expect(fixed).toBeLessThan(6000);
    simulation.destroy();
  }));

it('4096^2 in one slab at the default limits is refused with the size and the limit', () =>
  withDevice(
    async (device, { buffers }) => {
      await expect(createSimulation(baselineCase(4096), { device, slabs: 1 })).rejects.toThrow(
        /^options\.slabs: .* limit of 128 MiB for a buffer. Give 3 or more/,
      );
      expect(buffers.size).toBe(0);
    },
    { maxStorageBufferBindingSize: 2 ** 27, maxBufferSize: 2 ** 28 },
  ));

it("the benchmark's hand-written baseline takes the same steps as the product", async () => {
  const { device, close } = await requestDawnDevice();
  const baseline = await baselineDensity(device, 38, 20).finally(close);
  const { initial, fields } = await solve({ ...baselineCase(38), time: { steps: 20 } }, 'f64');
  expect(maxDifference(fields.rho, initial.rho)).toBeGreaterThan(0.1);
  expect(maxDifference(fields.rho, baseline)).toBeLessThan(1e-5);
});
