import { expect, it } from 'vitest';
import { emitWgsl } from '../../shaders/emit.js';
import { HARDWARE } from '../../shaders/profiles.js';
import { costOf, haloOverlapOf } from '../../src/ir/plan/cost.js';
import { bowshock } from '../support/command.js';
import { planOf } from '../support/plan.js';
import { scratchFolder } from '../support/scratch.js';
import { FILTERED, blast } from '../backends/wasm/cases.js';

const UNSPLIT = { scheme: 'rotated-richtmyer' };

it.each([
  ['an unsplit scheme', [64, 64], UNSPLIT, 2],
  ['an unsplit scheme', [16, 16, 16], UNSPLIT, 2],
  ['the default scheme', [64, 64], {}, 4],
  ['the default scheme', [16, 16, 16], {}, 6],
  // The switch's maxima take one more read of the density alone.
  ['the switched filter', [64, 64], FILTERED, 4 + 1 / 4],
  ['the switched filter', [16, 16, 16], FILTERED, 4 + 1 / 5],
])('%s on %j, with its Courant number and guard, moves the state no more than it must', (_, cells, changes, count) => {
  expect(costOf(planOf(blast(cells, changes))).stateTransfers).toBeCloseTo(count, 12);
});

it('the halo overlap is the rim of the box that a workgroup computes', () => {
  const plan = planOf(blast([2048, 2048], UNSPLIT));
  const footprintOf = (kernel) => emitWgsl(kernel, plan.layout, { ...HARDWARE, widths: [] }).footprint;
  expect(haloOverlapOf(plan, footprintOf)).toBeCloseTo((66 * 34) / (64 * 32) - 1, 12);
});

it('bench measures the CPU', async () => {
  const flags = ['-b', 'wasm', '--threads', '1', '--cells', '16', '--seconds', '0.01', '--json'];
  const report = JSON.parse((await bowshock(scratchFolder(), ['bench', ...flags])).stdout);
  expect(report).toMatchObject({ backend: 'wasm', threads: 1 });
  expect(report.rows).toContainEqual(expect.objectContaining({ name: 'default scheme', stateTransfers: 4 }));
  for (const { updatesPerSecond } of report.rows) expect(updatesPerSecond).toBeGreaterThan(0);
});
