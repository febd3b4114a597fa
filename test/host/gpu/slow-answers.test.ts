import { describe, expect, it, vi } from 'vitest';
import { createSimulation } from '../../../host/api/index.js';
import { deviceHost } from '../../../host/gpu/backend.js';
import { USAGE } from '../../../host/gpu/device.js';
import { downloadInto, upload } from '../../../host/gpu/transfer.js';
import { tuneKernels } from '../../../host/gpu/tuning.js';
import { HARDWARE } from '../../../shaders/profiles.js';
import { planOf } from '../../support/plan.js';
import { solve } from '../../support/run.js';
import { slowDevice } from './slow-device.js';

const { device, seen } = await slowDevice();

const WAVE = {
  equation: 'burgers',
  grid: { cells: [64] },
  initial: { u: '1 + sin(2 * pi * x) / 4' },
  boundaries: 'periodic',
  time: { steps: 200 },
};

it('200 steps of a small grid take at most 15 waits', async () => {
  const simulation = await createSimulation(WAVE, { device });
  seen.waits = 0;
  await simulation.step(200);
  expect(seen.waits).toBeLessThanOrEqual(15);
  expect((await simulation.read('u')).data).toEqual((await solve(WAVE, 'gpu')).fields.u);
});

describe('with batches sent ahead', () => {
  /** Short batches, so that a short run has many in flight. */
  async function started(caseObject) {
    const simulation = await createSimulation(caseObject, { device });
    const { stepper } = simulation.solver.shared;
    Object.assign(stepper, { measuredLatency: 0.1, size: { steps: 7, affordable: 100, isGrowing: false, learn() {} } });
    seen.mostReads = 0;
    return simulation;
  }
  /** From t = 0.3 one end draws the gas out so fast that the guard is wanted, in the middle of a batch. */
  const pulled = {
    equation: 'euler',
    grid: { cells: [48] },
    initial: { rho: 1, p: 0.01 },
    boundaries: { x: [{ type: 'inflow', rho: 1, p: 0.01, u: 't < 0.3 ? 0 : -10' }, 'wall'] },
    time: { dt: 0.0015, end: 0.4 },
  };
  const steady = {
    ...WAVE,
    boundaries: { x: [{ type: 'inflow', u: 1 }, 'outflow'] },
    time: { end: 50, steady: { tolerance: 1e-4 } },
  };

  it.each([
    ['lands on its end', { ...WAVE, scheme: 'cflf4', time: { end: 1.3 } }, 'arrived'],
    ['calls the guard late', pulled, 'arrived'],
    ['becomes steady', steady, 'steady'],
  ])('a run that %s has the same bits', async (_, caseObject, status) => {
    const [simulation, expected] = [await started(caseObject), await solve(caseObject, 'gpu')];
    await simulation.runUntil();
    expect(seen.mostReads).toBeGreaterThan(2);
    const { steps, time, correctedCells, retriedSteps } = expected;
    expect(simulation.progress).toMatchObject({ status, steps, time, correctedCells, retriedSteps });
    expect(correctedCells > 0).toBe(caseObject === pulled);
    expect(simulation.residualHistory.steps).toHaveLength(status === 'steady' ? steps : 0);
    expect((await simulation.read('u')).data).toEqual(expected.fields.u);
  });

  it("a run's own pauses for doubts do not end that", async () => {
    const simulation = await started({ ...WAVE, equation: { name: 'burgers', source: { u: '-u' } } });
    const follow = vi.spyOn(simulation.solver.shared.engine, 'follow');
    await simulation.step(64);
    // The batches are of 7 steps, and the pauses come after 8, 16 and 32.
    expect(follow.mock.calls.length).toBe(1 + 1 + 2 + 4);
  });

  it('a failure names the same step and cell', async () => {
    const unstable = { ...WAVE, scheme: 'lax-wendroff', guard: false, time: { dt: 0.0145, end: 50 } };
    const expected = await solve(unstable, 'gpu').catch(String);
    expect(await (await started(unstable)).runUntil().catch(String)).toBe(expected);
    expect(expected).toMatch(/RunError: step \d\d+.*cell/);
  });

  it('an abort and a read each leave the state of the steps that are counted', async () => {
    const simulation = await started(WAVE);
    const stateAt = async (steps) => (await solve({ ...WAVE, time: { steps } }, 'gpu')).fields.u;
    const stop = new AbortController();
    await expect(simulation.step(500, { signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow(
      /abort/,
    );
    expect(simulation.steps).toBeGreaterThan(7);
    expect((await simulation.read('u')).data).toEqual(await stateAt(simulation.steps));

    const [first, reads] = [simulation.steps, []];
    const onProgress = ({ steps }) =>
      reads.push(simulation.read('u').then(({ data }) => ({ data, told: steps, steps: simulation.steps })));
    await simulation.step(70, { onProgress });
    const [early, ...later] = await Promise.all(reads);
    expect(simulation.steps).toBe(first + 70);
    expect(early.data).toEqual(await stateAt(early.steps));
    expect(later.map(({ told }) => told)).toEqual([early.steps, first + 63, first + 70]);
    expect(later.map(({ steps }) => steps)).toEqual(later.map(({ told }) => told));
  });
});

it('a transfer of many pieces waits once for several', async () => {
  const array = new Uint32Array(18e6).map((_, place) => place);
  const buffer = device.createBuffer({ size: array.byteLength, usage: USAGE.copySource | USAGE.copyTarget });
  Object.assign(seen, { waits: 0, mostReads: 0 });
  await upload(device, [{ buffer, byte: 0, array }]);
  expect(seen.waits).toBe(1);
  const back = new Uint32Array(array.length);
  await downloadInto(device, [{ buffer, byte: 0, array: back }]);
  buffer.destroy();
  expect(seen.mostReads).toBe(5);
  expect(Buffer.from(back.buffer).equals(Buffer.from(array.buffer))).toBe(true);
});

it('the tuner times no waits, and stores nothing under no name', async () => {
  const [plan, memo] = [planOf({ ...WAVE, grid: { cells: [64, 64] } }), { get: vi.fn(), set: vi.fn() }];
  const slow = deviceHost(device, () => undefined);
  expect((await tuneKernels(slow, plan, HARDWARE, { memo, tune: true })).size).toBe(0);
  const measure = async ({ preparation }) => preparation.map(() => 1);
  const unnamed = { ...slow, adapter: { ...slow.adapter, name: 'unknown adapter' }, measure };
  expect((await tuneKernels(unnamed, plan, HARDWARE, { memo, tune: true })).size).toBeGreaterThan(0);
  expect(memo.set).not.toHaveBeenCalled();
});
