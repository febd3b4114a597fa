/** The stepper and the player on a model of a device, under a clock that the test turns. */
import { afterEach, describe, expect, it, vi } from 'vitest';
import { createSimulation } from '../../../host/api/index.js';
import { latencyOf } from '../../../host/gpu/latency.js';
import { Player } from '../../../host/view/player.js';

const LATENCY = 100;
const ANSWERS = {
  'late by 100 ms': (done: number) => done + LATENCY,
  'on a 100 ms poll': (done: number) => LATENCY * (Math.floor(done / LATENCY) + 1),
};
const until = (time: number) => new Promise((resolve) => setTimeout(resolve, time - performance.now()));

/** A simulation whose steps each take the device `cost` ms. */
async function modelled(answerAt: (done: number) => number, cost: number, steps: number) {
  const caseObject = { equation: 'burgers', grid: { cells: [8] }, initial: { u: 1 }, time: { steps } };
  const simulation = await createSimulation(caseObject, { backend: 'reference' });
  const device = {
    busyUntil: 0,
    steps: 0,
    batches: [] as number[],
    wait: () => until(answerAt(Math.max(device.busyUntil, performance.now()))),
  };
  const advance = async (count: number) => {
    device.busyUntil = Math.max(device.busyUntil, performance.now()) + count * cost;
    device.batches.push(count * cost);
    const progress = { ...simulation.progress, steps: (device.steps += count) };
    await device.wait();
    return progress;
  };
  Object.assign(simulation.solver.shared.engine, {
    advance,
    follow: advance,
    measureLatency: () => latencyOf(device.wait),
  });
  vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] });
  return { simulation, device };
}

async function millisecondsOf(work: Promise<void>) {
  const ended = work.then(() => performance.now());
  await vi.runAllTimersAsync();
  return ended;
}

afterEach(() => void vi.useRealTimers());

describe.each(Object.entries(ANSWERS))('a device that answers %s', (_, answerAt) => {
  it.each([0.02, 0.3, 7, 90, 1200])(
    'is kept busy, in batches under a second, when a step takes %d ms',
    async (cost) => {
      const steps = Math.round(60_000 / cost);
      const { simulation, device } = await modelled(answerAt, cost, steps);
      expect((steps * cost) / (await millisecondsOf(simulation.step(steps)))).toBeGreaterThan(0.97);
      expect([simulation.steps, device.steps]).toEqual([steps, steps]);
      expect(Math.max(...device.batches)).toBeLessThanOrEqual(Math.max(cost, 1000));
    },
  );

  it.each([
    [200, 0],
    [200, 2],
    [4000, 0],
    [4000, 2],
  ])('plays %d steps in their 8 s, with %d more waits to draw a frame', async (steps, waits) => {
    const { simulation, device } = await modelled(answerAt, 0.05, steps);
    const onFrame = vi.fn(async () => {
      for (let wait = 0; wait < waits; wait++) await device.wait();
    });
    const seconds = (await millisecondsOf(new Player([simulation], { onFrame }).play())) / 1000;
    expect(simulation.steps).toBe(steps);
    expect(seconds).toSatisfy((value) => value > 7.8 && value < 8.8);
    expect(onFrame.mock.calls.length).toBeGreaterThan((0.7 * 8000) / ((waits + 1) * LATENCY));
  });
});

it('a flow past a body pauses less on a slow device, and ends with the same doubt', async () => {
  const tunnel = {
    equation: 'euler',
    scheme: 'rusanov',
    grid: { cells: [24, 16], lower: [-3, -2], upper: [3, 2] },
    freestream: { mach: 2 },
    bodies: [{ shape: 'circle', center: [0, 0], radius: 0.8 }],
    time: { end: 2.5, dt: 0.0125 },
  };
  const outcomes = [];
  for (const measuredLatency of [0, 0.1]) {
    const simulation = await createSimulation(tunnel, { backend: 'wasm', threads: 1 });
    Object.assign(simulation.solver.shared.stepper, { measuredLatency });
    const look = vi.spyOn(simulation.solver.watch, 'look');
    await simulation.runUntil();
    outcomes.push({ looks: look.mock.calls.length, warnings: simulation.warnings });
    simulation.destroy();
  }
  const [quick, slow] = outcomes;
  expect(quick.warnings.join()).toMatch(/has not settled/);
  expect(slow.warnings).toEqual(quick.warnings);
  expect(slow.looks).toBeLessThan(0.6 * quick.looks);
});
