import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { NativeKernels } from '../../../host/cpu/native-kernels.js';
import { createSimulation, loadCase } from '../../../host/node/index.js';
import { nodeThreading } from '../../../host/node/threads.js';
import { useCompiler } from '../../support/compiler.js';
import { readAll } from '../../support/run.js';
import { FILTERED, VACUUM, blast } from '../wasm/cases.js';

beforeAll(() => void useCompiler());

async function outcomeOf(simulation) {
  const { time, steps, guard } = simulation;
  const fields = Object.entries(await readAll(simulation)).map(([name, data]) => [
    name,
    Buffer.from(data.buffer).toString('base64'),
  ]);
  simulation.destroy();
  return { time, steps, guard, fields };
}

async function onWasm(caseObject, steps, options = {}) {
  const simulation = await createSimulation(caseObject, { ...options, backend: 'wasm', threads: 1 });
  await simulation.step(steps);
  return outcomeOf(simulation);
}

/** WebAssembly would pass for C, so it may run only the kernels that are compiled when they are first needed. */
async function expectBitsOfWasm(caseObject, options = {}) {
  const expected = await onWasm(caseObject, 6, options);
  const wasmRuns = vi.spyOn(NativeKernels.prototype, 'charge').mockClear();
  const simulation = await createSimulation(caseObject, { ...options, backend: 'native' });
  expect(simulation.backend).toBe('native');
  await simulation.step(6);
  expect(wasmRuns.mock.calls.flatMap(([{ role, name }]) => (role === 'repair' ? [] : name))).toEqual([]);
  expect(await outcomeOf(simulation)).toEqual(expected);
}

async function builtIn(name, cells) {
  const found = await loadCase(fileURLToPath(new URL(`../../../demos/cases/${name}.yaml`, import.meta.url)));
  return { ...found, grid: { ...found.grid, cells } };
}

describe('native gives the bits of wasm', () => {
  it.each([
    ['sod', [101], 'f64'],
    ['riemann2d-4', [37, 22], 'f32'],
    ['blast3d', [19, 6, 9], 'f32'],
    ['moving-sedov', [18, 18], 'f32'],
  ])('for %s on %j cells in %s', async (name, cells, precision) => {
    await expectBitsOfWasm(await builtIn(name, cells), { precision });
  });

  const body = { bodies: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.2 }], ...FILTERED };
  const wave = { equation: 'burgers', initial: { u: '1 + 0.1 * sin(2 * pi * x)' }, boundaries: 'periodic' };
  it.each([
    ['a body and a filter with global maxima', blast([35, 31], body), { precision: 'f64' }],
    ['line solves', blast([21], { ...wave, scheme: 'crank-nicolson' }), {}],
    ['the Fourier transform', blast([32], { ...wave, scheme: 'fourier' }), { precision: 'f64' }],
    ['a gas law with a power', blast([50], { equation: 'isentropic-euler', initial: { rho: '1 + x' } }), {}],
    ['slabs', blast([20, 21], { scheme: 'rotated-richtmyer', boundaries: 'periodic' }), { slabs: 2 }],
  ])('for %s', (_, caseObject, options) => expectBitsOfWasm(caseObject, options));

  it('on more threads than there are cores', async ({ onTestFinished }) => {
    const { cores } = nodeThreading;
    onTestFinished(() => void Object.assign(nodeThreading, { cores }));
    Object.assign(nodeThreading, { cores: 5 });
    await expectBitsOfWasm(blast([403, 301], FILTERED));
  });

  it("once the guard's kernels have been needed and compiled", async () => {
    const compiling = vi.spyOn(NativeKernels.prototype, 'compile').mockClear();
    const found = vi.spyOn(NativeKernels.prototype, 'find');
    async function runTwice(backend) {
      const simulation = await createSimulation(VACUUM([41]), { backend });
      const { rho, u, p } = await readAll(simulation);
      await simulation.step(12);
      await Promise.all(compiling.mock.results.map(({ value }) => value));
      found.mockClear();
      await simulation.write({ rho, u, p });
      await simulation.step(12);
      return outcomeOf(simulation);
    }
    expect(await runTwice('wasm')).toEqual(await runTwice('native'));
    const inC = found.mock.calls.filter((_, call) => found.mock.results[call].value).map(([{ name }]) => name);
    expect(inC.join()).toContain('guard, repair');
  });
});

it('auto changes over while a program takes one step at a time, and keeps its name and its bits', async () => {
  const [caseObject, options] = [blast([150, 140], { scheme: 'rotated-richtmyer' }), { precision: 'f64' }];
  const found = vi.spyOn(NativeKernels.prototype, 'find').mockClear();
  const simulation = await createSimulation(caseObject, options);
  expect(found.mock.results.some(({ value }) => value)).toBe(false);
  for (const began = Date.now(); !found.mock.results.some(({ value }) => value);) {
    expect(Date.now() - began).toBeLessThan(100_000);
    found.mockClear();
    await simulation.step();
  }
  await simulation.step(4);
  expect(simulation.backend).toBe('wasm');
  const outcome = await outcomeOf(simulation);
  expect(outcome).toEqual(await onWasm(caseObject, outcome.steps, options));
});

it('prints no text of a case into the C', async () => {
  const cache = useCompiler('[ -f source.c ] && cat source.c >> "$0.sources"\nexec cc "$@"');
  const equation = { name: 'euler', tracers: ['telltale'] };
  await expectBitsOfWasm(blast([20], { equation, scheme: 'lax-friedrichs', description: 'telltale' }));
  const sources = readFileSync(join(cache, '../compiler.sources'), 'utf8');
  expect(sources).toContain('void tile(');
  expect(sources).not.toContain('telltale');
});
