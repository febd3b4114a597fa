import { readFileSync } from 'node:fs';
import { crc32 as zlibCrc } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CaseError, createSimulation, defineEquation, resumeSimulation } from '../../../host/node/index.js';
import { decodeCheckpoint } from '../../../src/io/checkpoint/format.js';
import { sourceOf } from '../../../src/io/formats/bytes.js';
import { maxDifference } from '../../support/compare.js';
import { readAll } from '../../support/run.js';
import { packCheckpoint, unpackCheckpoint } from './checkpoint-bytes.js';

/** The inflow changes with time, so the ghost cells depend on the clock. */
const channel = (more = {}) => ({
  equation: 'euler',
  grid: { cells: [20, 9] },
  initial: { rho: '1 + 0.3 * exp(-40 * ((x - 0.4)^2 + (y - 0.4)^2))', u: 1.5, p: 1 },
  boundaries: { x: [{ type: 'inflow', rho: '1 + t * y', u: 1.5, p: 1 }, 'outflow'], y: 'wall' },
  time: { steps: 100, cfl: 0.7 },
  ...more,
});
const CASES = {
  default: channel(),
  split: channel({ scheme: 'split' }),
  // Its cycle is odd, and its phases have different limits.
  composite: channel({ scheme: 'cfcw3' }),
};

async function outcome(simulation) {
  const { time, steps, guard } = simulation;
  const result = { time, steps, guard, clock: simulation.progress.clock, fields: await readAll(simulation) };
  simulation.destroy();
  return result;
}

async function checkpointAfter(steps: number, caseObject, options) {
  const simulation = await createSimulation(caseObject, options);
  await simulation.step(steps);
  return { bytes: await simulation.checkpoint(), simulation };
}

describe.each([{ backend: 'gpu' }, { backend: 'wasm' }, { backend: 'reference' }])('on $backend', (options) => {
  it.each(Object.keys(CASES))('37 steps, a resume and 63 steps equal 100 steps of the %s scheme', async (name) => {
    const unbroken = await createSimulation(CASES[name], options);
    await unbroken.step(100);
    const { bytes, simulation } = await checkpointAfter(37, CASES[name], options);
    simulation.destroy();
    const resumed = await resumeSimulation(bytes, options);
    expect([resumed.steps, resumed.time]).toEqual([37, simulation.time]);
    await resumed.step(63);
    expect(await outcome(resumed)).toEqual(await outcome(unbroken));
  });
});

it('moves from the GPU to f64, on to Chrome, and back to the CPU', async () => {
  const unbroken = await createSimulation(CASES.split, { backend: 'reference' });
  await unbroken.step(28);
  let { bytes, simulation } = await checkpointAfter(7, CASES.split, { backend: 'gpu' });
  for (const backend of ['reference', 'chrome', 'wasm']) {
    simulation.destroy();
    simulation = await resumeSimulation(new Blob([bytes]), { backend });
    await simulation.step(7);
    bytes = await simulation.checkpoint();
  }
  const [moved, expected] = [await outcome(simulation), await outcome(unbroken)];
  expect(moved.time / expected.time).toBeCloseTo(1, 5);
  expect(maxDifference(moved.fields.rho, expected.fields.rho)).toBeLessThan(1e-5);
});

const WASM = { backend: 'wasm' };

it('keeps bodies that were moved, and a stream that was changed', async () => {
  const body = (x: number) => [{ shape: 'circle', radius: 0.2, center: [x, 0.5] }];
  const flow = {
    equation: 'euler',
    grid: { cells: [24, 24] },
    freestream: { mach: 2 },
    bodies: body(0.4),
    time: { end: 1 },
  };
  const { simulation } = await checkpointAfter(5, flow, WASM);
  await simulation.setBodies(body(0.5));
  await simulation.setFreestream({ mach: 3 });
  await simulation.step(4);
  const resumed = await resumeSimulation(await simulation.checkpoint(), WASM);
  for (const each of [simulation, resumed]) await each.step(10);
  expect(await outcome(resumed)).toEqual(await outcome(simulation));
});

it('takes a scheme with a wider halo and another limit, and sizes its first step for that scheme', async () => {
  const { bytes, simulation } = await checkpointAfter(3, channel({ scheme: 'rusanov' }), WASM);
  const resumed = await resumeSimulation(bytes, { ...WASM, editCase: (saved) => ({ ...saved, scheme: 'cfcw4' }) });
  expect(await readAll(resumed)).toEqual(await readAll(simulation));
  const times = [resumed.time];
  for (let step = 0; step < 5; step++) times.push(await resumed.step().then(() => resumed.time));
  // The fourth step of a cycle is the short one.
  expect((times[1] - times[0]) / (times[5] - times[4])).toBeLessThan(1.05);
});

it('asks again for an equation that was given as code', async () => {
  const equation = defineEquation({ name: 'drift', variables: ['q'], flux: (_, { q }) => ({ q }), speed: () => 1 });
  const drift = { equation, grid: { cells: 16 }, initial: { q: 'x' }, time: { end: 1 } };
  const { bytes, simulation } = await checkpointAfter(3, drift, WASM);
  await expect(resumeSimulation(bytes, WASM)).rejects.toThrow(/^equation: this was given as code/);
  const resumed = await resumeSimulation(bytes, { ...WASM, editCase: (saved) => ({ ...saved, equation }) });
  expect(await outcome(resumed)).toEqual(await outcome(simulation));
});

describe('format version 1', () => {
  /** Never write this file again: it stands for the checkpoints that users have. */
  const fixture = new Uint8Array(readFileSync(new URL('fixtures/version-1.bowshock', import.meta.url)));
  const decode = (bytes: Uint8Array) => decodeCheckpoint(sourceOf(bytes));

  it('resumes, with the bed that it holds', async () => {
    const lake = await resumeSimulation(fixture, WASM);
    expect([lake.steps, lake.time, lake.grid.cells]).toEqual([5, 0.5, [3, 2]]);
    expect([...(await lake.read('bed')).data]).toEqual([1, 2, 3, 11, 12, 13]);
    const volume = async () => (await lake.read('h')).data.reduce((a, b) => a + b);
    // The surface started at 20 + x / 30, with centres at x = 105, 115 and 125.
    expect(await volume()).toBeCloseTo(6 * (20 + 115 / 30) - 42, 4);
    await lake.runUntil(1);
    expect([lake.steps, await volume()]).toEqual([10, expect.closeTo(101, 3)]);
  });

  it('has the checksums of zlib', () => {
    const { header, blocks } = unpackCheckpoint(fixture);
    for (const { offset, bytes, crc32 } of [...header.arrays, ...header.files]) {
      expect(zlibCrc(blocks.subarray(offset, offset + bytes))).toBe(crc32);
    }
  });

  it('notices a cut at any length, and a change to any byte', async () => {
    for (let place = 0; place < fixture.length; place++) {
      await expect(decode(fixture.subarray(0, place))).rejects.toThrow(/damaged: it is cut short/);
      await expect(decode(fixture.with(place, fixture[place] ^ 16))).rejects.toThrow(CaseError);
    }
  });

  it('joins pieces, passes over keys that it does not know, and refuses what it would need', async () => {
    const { header, blocks } = unpackCheckpoint(fixture);
    const [whole, ...others] = header.arrays;
    const piece = (start: number[], size: number[]) => {
      const offset = whole.offset + 4 * (3 * start[0] + start[1]);
      const bytes = 4 * size[1];
      return { ...whole, start, size, offset, bytes, crc32: zlibCrc(blocks.subarray(offset, offset + bytes)) };
    };
    const pieces = [piece([1, 1], [1, 2]), piece([0, 0], [1, 3]), piece([1, 0], [1, 1])];
    const changed = (changes) => decode(packCheckpoint({ ...header, ...changes }, blocks));
    expect((await changed({ arrays: [...pieces, ...others], later: 1 })).arrays).toEqual(
      (await decode(fixture)).arrays,
    );
    await expect(changed({ arrays: pieces.slice(1) })).rejects.toThrow(/pieces of "state\/h" do not fill it/);
    await expect(changed({ arrays: [pieces[1], pieces[1]] })).rejects.toThrow(/do not fill it/);
    await expect(changed({ needs: ['moving-mesh'] })).rejects.toThrow(/needs "moving-mesh".*Update/);
    await expect(decode(fixture.with(8, 2))).rejects.toThrow(/format version 2.*Update/);
  });

  it.each([
    [{ grid: { cells: [3, 1], lower: [100, 200], upper: [130, 220] } }, /^grid\.cells: the checkpoint has 3 x 2 cells/],
    [{ equation: 'burgers', initial: { u: 1 } }, /^equation: the checkpoint has the variables \["h","hu","hv"\]/],
  ])('refuses the change %j', async (changes, message) => {
    const editCase = (saved) => ({ ...saved, ...changes });
    await expect(resumeSimulation(fixture, { ...WASM, editCase })).rejects.toThrow(message);
  });
});
