import { describe, expect, it, vi } from 'vitest';
import { createSimulation } from '../../../host/node/index.js';
import { nodeThreading } from '../../../host/node/threads.js';
import { Simulation } from '../../../host/api/simulation.js';
import { wasmBackend } from '../../../host/cpu/wasm-backend.js';
import { readProblem } from '../../../src/case/problem.js';
import { maxDifference } from '../../support/compare.js';
import { readAll, solve } from '../../support/run.js';
import { FILTERED, VACUUM, blast } from './cases.js';

const STREAM = { type: 'inflow', rho: '1 + 0.2 * sin(9 * t + y)', u: 2, p: 1 };
const CASES = {
  'one cell': blast([1]),
  'a line longer than a tile': blast([2501], { boundaries: 'periodic' }),
  'rows longer than a tile': blast([1103, 3]),
  'a column': blast([1, 37], { boundaries: 'periodic' }),
  'mixed sides': blast([37, 22], { boundaries: { x: [STREAM, 'non-reflecting'], y: ['wall', 'extrapolate'] } }),
  'three dimensions': blast([13, 6, 9], { boundaries: { x: 'wall', y: 'periodic', z: 'outflow' } }),
  'planes wider than a tile': blast([150, 70, 3], { ...FILTERED, time: { steps: 2 } }),
  'a filter with global maxima': blast([30, 19], FILTERED),
  'gravity and a tracer': blast([18, 11], { equation: { name: 'euler', gravity: [0, -1], tracers: ['dye'] } }),
  'a swirl, whose factors depend on one coordinate each': {
    equation: { name: 'advection', velocity: ['sin(3 * x) * cos(3 * y + t)', '-cos(3 * x) * sin(3 * y + t)'] },
    grid: { cells: [21, 10] },
    initial: { q: 'x * y' },
    time: { steps: 4 },
  },
  'a dam break onto a dry slope': {
    equation: { name: 'shallow-water', bed: '0.2 * x' },
    grid: { cells: [23, 9] },
    initial: { h: 'x < 0.4 ? 1 : 0' },
    time: { steps: 12 },
  },
  'the guard at work': VACUUM([41, 6]),
};

function expectSame({ fields, ...progress }, { fields: expected, ...expectedProgress }) {
  for (const name of Object.keys(expected)) expect(maxDifference(fields[name], expected[name]), name).toBe(0);
  expect({ ...progress, initial: 0 }).toEqual({ ...expectedProgress, initial: 0 });
}

describe.each([
  ['wasm', 'f32'],
  ['wasm-f64', 'f64'],
])('%s gives exactly what the %s reference gives', (wasm, reference) => {
  it.each(Object.keys(CASES))('for %s', async (name) => {
    const result = await solve(CASES[name], wasm);
    expectSame(result, await solve(CASES[name], reference));
    if (name.includes('guard')) expect(result.correctedCells).toBeGreaterThan(0);
  });

  it('for a run that fails', async () => {
    const failing = { ...VACUUM([41, 6]), guard: false };
    const [found, expected] = [await solve(failing, wasm).catch(String), await solve(failing, reference).catch(String)];
    expect(found).toMatch(/cell \d+, 0/);
    expect(found).toBe(expected);
  });
});

describe('threads', () => {
  async function solveOn(caseObject, threads, start = nodeThreading.start, isReady = () => true) {
    const backend = wasmBackend('f32', Infinity, { ...nodeThreading, cores: 4, start }, threads);
    const simulation = await Simulation.start(readProblem(caseObject), backend);
    while (!isReady()) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      await simulation.step();
      expect(simulation.steps).toBeLessThan(400);
    }
    await simulation.step(caseObject.time.steps);
    const result = { fields: await readAll(simulation), ...simulation.progress };
    simulation.destroy();
    return result;
  }

  it.each([
    ['the guard', VACUUM([201, 170])],
    ['a filter in 3D', blast([35, 31, 33], FILTERED)],
    ['a line', blast([40001])],
  ])('change no bit with %s', async (_, caseObject) => {
    for (const threads of [2, 4]) {
      const messages = [];
      const start = (source) => {
        const worker = nodeThreading.start(source);
        const postMessage = (message) => worker.postMessage(messages[messages.push(message) - 1]);
        return { postMessage, terminate: () => worker.terminate() };
      };
      // Only a worker that has taken a tile has written to its row buffers.
      const hasWorked = () =>
        messages.some(({ memory, scratch }) => new Int32Array(memory.buffer, scratch, 4096).some(Boolean));
      const shared = await solveOn(caseObject, threads, start, hasWorked);
      expectSame(shared, await solveOn({ ...caseObject, time: { steps: shared.steps } }, 1));
    }
  });

  it('are as many as the bound and the grid allow, and end with the simulation', async () => {
    const start = vi.fn(nodeThreading.start);
    await solveOn(blast([60, 60]), 4, start);
    expect(start).not.toHaveBeenCalled();
    await solveOn(blast([200, 200]), 3, start);
    expect(start).toHaveBeenCalledTimes(2);
    await expect
      .poll(() => start.mock.results.map(({ value }) => value.threadId), { timeout: 20_000 })
      .toEqual([-1, -1]);
  });

  it('that do not start hold nothing up', async () => {
    const refuse = () => {
      throw new Error('No workers here.');
    };
    const alone = await solveOn(blast([200, 200]), 1);
    expectSame(await solveOn(blast([200, 200]), 2, refuse), alone);
    expectSame(await solveOn(blast([200, 200]), 2, () => nodeThreading.start('missing')), alone);
  });
});

describe('options', () => {
  it.each([
    [{ backend: 'wasm' }, 'f32'],
    [{ backend: 'wasm', precision: 'f64', threads: 2 }, 'f64'],
    [{ precision: 'f64' }, 'f64'],
  ])('%j choose wasm in %s', async (options, precision) => {
    const simulation = await createSimulation(blast([8]), options);
    expect(simulation).toMatchObject({ backend: 'wasm', precision });
    simulation.destroy();
  });

  it.each([0, 1.5, 'all'])('refuse %j threads', async (threads) => {
    await expect(createSimulation(blast([8]), { threads })).rejects.toThrow(/options\.threads/);
  });

  it('refuse a grid beyond the memory before anything is allocated', async () => {
    const start = Simulation.start(readProblem(blast([12000, 12000])), wasmBackend('f32', 2 ** 32, nodeThreading));
    await expect(start).rejects.toThrow(/grid\.cells: the run needs \d+ MiB, and the memory available is 4096 MiB/);
  });
});
