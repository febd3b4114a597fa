import { describe, expect, it } from 'vitest';
import { createSimulation, resumeSimulation } from '../../../host/node/index.js';
import { gas, outcomeOf, runIn, startIn, tunnel, vacuum } from './cases.js';

const usual = { ...gas, scheme: undefined, guard: true, time: { steps: 4 } };
const channel = { ...usual, boundaries: { x: 'outflow', y: 'wall' } };
const lake = {
  equation: { name: 'shallow-water', bed: '0.2 * sin(2 * pi * y) + 0.1 * x' },
  grid: { cells: [12, 41] },
  initial: { h: '1 + 0.2 * sin(9 * y)', v: 0.3 },
  boundaries: { x: 'wall', y: 'periodic' },
  time: { steps: 4 },
};

const FEATURES = {
  'open sides over a bed': {
    ...lake,
    boundaries: {
      x: [{ type: 'discharge', Q: '0.3 + t' }, 'outflow'],
      y: [{ type: 'level', surface: 1.2 }, 'outflow'],
    },
  },
  'the default scheme': {
    ...usual,
    boundaries: { x: 'periodic', y: ['non-reflecting', { type: 'subsonic-outflow', p: 2 }] },
  },
  'sources that vary in space and time': {
    equation: { name: 'burgers', source: { u: 'sin(9 * x + 20 * t) - u' } },
    grid: { cells: [23] },
    initial: { u: 'x' },
    time: { end: 1 },
  },
  'gravity, walls and a body': {
    ...channel,
    equation: { name: 'euler', gravity: [0.3, -1] },
    bodies: [{ shape: 'circle', center: [0.5, 0.4], radius: 0.25 }],
  },
  'a stretched grid': { ...channel, grid: { cells: [9, 17], stretch: { y: 'y + y^2' } } },
  'a mapped grid, periodic across the cuts': {
    ...gas,
    grid: { cells: [9, 17], map: { x: '(1 + x) * cos(2 * pi * y)', y: '(1 + x) * sin(2 * pi * y)' } },
    initial: { rho: '1 + 0.1 * x', u: 0.3, p: '1 + 0.1 * y' },
    boundaries: { x: 'wall', y: 'periodic' },
  },
  'an axisymmetric grid': { ...gas, grid: { cells: [9, 17], geometry: 'axisymmetric' } },
  'a steady run with local steps and multigrid': {
    ...channel,
    initial: { rho: 1, u: 0.3, p: '1 + 0.1 * sin(3 * x + 5 * y)' },
    scheme: 'ni',
    guard: false,
    time: { steps: 5, steady: { tolerance: 1e-9, local: true, multigrid: 2 } },
  },
  'a split scheme beside an inflow': {
    ...gas,
    scheme: { name: 'split', scheme: 'richtmyer' },
    boundaries: { x: [{ type: 'inflow', ...gas.initial }, 'outflow'], y: [{ type: 'inflow', ...gas.initial }, 'wall'] },
  },
  'viscous terms and no-slip walls': {
    ...gas,
    equation: { name: 'navier-stokes', viscosity: 0.02 },
    boundaries: { x: 'periodic', y: ['no-slip', { type: 'no-slip', u: 0.5 }] },
  },
  'a body across a periodic side, on a bed': {
    ...lake,
    bodies: [{ shape: 'circle', center: [0.5, 0.97], radius: 0.3 }],
  },
  'a body in 3D, in slabs thinner than its reach': {
    equation: 'acoustics',
    grid: { cells: [9, 9, 8] },
    initial: { p: 'x + z * z', w: 'y' },
    bodies: [{ shape: 'sphere', center: [0.5, 0.5, 0.45], radius: 0.36 }],
    scheme: 'lax-friedrichs',
    time: { steps: 3 },
  },
};

describe('three slabs give the bits of one', () => {
  it.each(Object.entries(FEATURES))('with %s', async (_, caseObject) => {
    expect(await runIn(3, caseObject, 'reference')).toEqual(await runIn(1, caseObject, 'reference'));
  });

  it('where the guard repairs cells beside a body and a periodic side', async () => {
    const caseObject = {
      ...tunnel,
      freestream: { mach: 12, angle: 60 },
      boundaries: { x: ['freestream', 'outflow'], y: 'periodic' },
      bodies: [{ shape: 'circle', center: [0, 1], radius: 0.62 }],
      scheme: 'rotated-richtmyer',
      guard: true,
    };
    const whole = await runIn(1, caseObject, 'reference');
    expect(whole.guard.correctedCells).toBeGreaterThan(50);
    expect(await runIn(3, caseObject, 'reference')).toEqual(whole);
  });

  it.each(['reference', 'gpu'])('with gravity, and a source that is stiff in one slab, on %s', async (where) => {
    const caseObject = {
      equation: { name: 'euler', gravity: [-1], source: { E: 'x > 0.8 ? 1e6 * (1 - (p / rho)^4) : 1 - p' } },
      grid: { cells: [23] },
      initial: { rho: 1, p: 2 },
      boundaries: 'wall',
      time: { steps: 6 },
    };
    expect(await runIn(3, caseObject, where)).toEqual(await runIn(1, caseObject, where));
  });

  it.each(['reference', 'gpu'])('with steps that are taken again, on %s', async (where) => {
    const caseObject = {
      equation: { name: 'burgers', source: { u: 'x > 0.8 ? 4000 * t : 0' } },
      grid: { cells: [23] },
      initial: { u: 0.01 },
      scheme: 'rusanov',
      time: { end: 1 },
    };
    const [whole, cut] = [await runIn(1, caseObject, where), await runIn(3, caseObject, where)];
    expect(whole.guard.retriedSteps).toBeGreaterThan(0);
    expect(cut).toEqual(whole);
  });

  it('on the GPU as a body moves and goes, with what is measured and written', async () => {
    const act = async (simulation) => {
      await simulation.step(3);
      await simulation.setBodies([{ shape: 'circle', center: [0.1, -0.3], radius: 0.62 }]);
      await simulation.setFreestream({ mach: 2.5 });
      await simulation.step(3);
      const probed = await simulation.probe([-1.4, -0.45, 0.5, 0.55].map((y) => [0.8, y]));
      const measured = [await simulation.forces(), probed, await simulation.totals()];
      await simulation.setBodies([]);
      await simulation.write({ u: (await simulation.read('v')).data });
      await simulation.step(2);
      return measured;
    };
    expect(await runIn(3, tunnel, 'gpu', act)).toEqual(await runIn(1, tunnel, 'gpu', act));
  });

  it('where the water that fills a body comes from beyond the halo', async () => {
    const weir = { shape: 'box', lower: [-1, 0.1], upper: [2, 0.9] };
    const caseObject = { ...lake, grid: { cells: [41, 41] }, scheme: 'rusanov', bodies: [weir] };
    const act = (simulation) => simulation.setBodies([]).then(() => simulation.step(2));
    expect(await runIn(5, caseObject, 'reference', act)).toEqual(await runIn(1, caseObject, 'reference', act));
  });
});

it.each(['reference', 'wasm', 'gpu'])('a fault is reported at the same cell of the grid, on %s', async (where) => {
  const failureIn = async (slabs: number, caseObject) => {
    const { result } = await runIn(slabs, caseObject, where, (simulation) =>
      simulation.step(50).catch((error) => error),
    );
    return [result.message, result.failure];
  };
  // The gas is torn apart in the middle slab and in the last.
  const torn = {
    ...vacuum,
    guard: false,
    initial: { rho: 1, u: 'x < 0.4 ? -4 : x < 0.8 ? 0 : 9', p: 'x < 0.6 ? 1e-3 : 1' },
  };
  const drained = {
    ...torn,
    initial: { rho: 1, p: 1 },
    boundaries: { x: ['wall', { type: 'inflow', rho: 't > 0 ? -1 : 1', p: 1 }] },
  };
  for (const caseObject of where === 'gpu' ? [torn] : [torn, drained]) {
    const whole = await failureIn(1, caseObject);
    expect(whole[1].cell[0]).toBeGreaterThan(12);
    expect(await failureIn(3, caseObject)).toEqual(whole);
  }
});

it('a checkpoint goes on in another number of slabs', async () => {
  const first = await createSimulation(tunnel, { backend: 'reference', slabs: 3 });
  await first.step(3);
  const second = await resumeSimulation(await first.checkpoint(), { backend: 'reference', slabs: 2 });
  await Promise.all([first.step(3), second.step(3)]);
  expect([first.slabs, second.slabs]).toEqual([3, 2]);
  expect(await outcomeOf(second)).toEqual(await outcomeOf(first));
});

it('too many slabs are refused, with the most that there can be', async () => {
  await expect(startIn(18, { ...gas, boundaries: 'copy' }, 'reference')).rejects.toThrow(
    /options\.slabs: 17 cells along y .* Give at most 17/,
  );
});
