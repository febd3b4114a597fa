import { describe, expect, it } from 'vitest';
import { createSimulation } from '../../../host/node/index.js';

async function run(caseObject) {
  const simulation = await createSimulation(caseObject, { backend: 'wasm', threads: 1 });
  try {
    await simulation.runUntil();
    return { h: [...(await simulation.read('h')).data], warnings: simulation.warnings };
  } finally {
    simulation.destroy();
  }
}

const [slope, manning, q] = [0.0015, 0.04, 2.2];
const normalDepth = ((q * manning) / Math.sqrt(slope)) ** 0.6;
const reach = (bed: string | number, changes = {}) => ({
  equation: { name: 'shallow-water', bed, manning },
  grid: { cells: [36], upper: [900] },
  initial: { h: 0 },
  boundaries: [{ type: 'discharge', q }, 'outflow'],
  time: { end: 20000 },
  ...changes,
});

describe('a river at the default side', () => {
  it.each([
    ['rises', reach(`-${slope} * x + 0.12 * sin(x / 35)`)],
    ['is flat', reach(`-${slope} * min(x, 840)`)],
    ['is rough', reach(`-${slope} * x + 0.1 * cos(pi * (x - 887.5) / 25) * cos(x / 47)`, { initial: { h: 1, u: 1 } })],
    [
      'rises, at the lower side',
      reach(`${slope} * x + 0.12 * cos(x / 35 + 1)`, { boundaries: ['outflow', { type: 'discharge', q }] }),
    ],
  ])('has about its normal depth where the bed %s', async (_, river) => {
    const { h, warnings } = await run(river);
    expect(Math.abs(h.reduce((a, b) => a + b) / h.length / normalDepth - 1)).toBeLessThan(0.15);
    expect(warnings).toEqual([]);
  });

  it.each([0, `max(0, 0.8 - ${slope} * (0.923 * x + 0.385 * y) - bed)`])(
    'leaves at an angle, from h = %s',
    async (start) => {
      const [Q, width] = [70, 45];
      const bed = `-${slope} * (0.923 * x + 0.385 * y) + ((0.923 * (y - 90) - 0.385 * x) / ${width})^2`;
      const { h, warnings } = await run({
        ...reach(bed, { grid: { cells: [20, 18], upper: [400, 360] }, initial: { h: start }, time: { end: 3000 } }),
        boundaries: { x: [{ type: 'discharge', Q }, 'outflow'], y: 'wall' },
      });
      // Manning's law over a parabola: Q = sqrt(S) / n w H^(13/6) times the integral of (1 - s^2)^(5/3), which is 1.1372.
      const deepest = ((Q * manning) / (Math.sqrt(slope) * width * 1.1372)) ** (6 / 13);
      const atSide = Math.max(...h.filter((_, cell) => cell % 20 === 19));
      expect(Math.abs(atSide / deepest - 1)).toBeLessThan(0.2);
      expect(warnings).toEqual([]);
    },
  );

  it.each([0, '0.0002 * x'])('is doubted over the bed %s, which gives it no depth', async (bed) => {
    expect((await run(reach(bed, { time: { end: 4000 } }))).warnings).toEqual([
      expect.stringMatching(/^Water leaves by the upper side along x, .* "level"/),
    ]);
  });

  it('is not doubted once it has a level, or a lake to enter', async () => {
    const boundaries = [
      { type: 'discharge', q },
      { type: 'level', surface: -1 },
    ];
    for (const changes of [{ boundaries }, { initial: { h: 1 } }]) {
      expect((await run(reach(0, { ...changes, time: { end: 4000 } }))).warnings).toEqual([]);
    }
  });
});

it('rain on a rough hillside is not doubted for what trickles out across the slope', async () => {
  const bed = '-0.012 * x + 0.4 * sin(x / 21) * cos(y / 33)';
  const { warnings } = await run({
    equation: { name: 'shallow-water', bed, manning, source: { h: 3e-5 } },
    grid: { cells: [18, 18], upper: [360, 360] },
    initial: { h: 0 },
    time: { end: 5000 },
  });
  expect(warnings).toEqual([]);
});

it('a sea with friction, whose bed falls to the side, returns to its level', async () => {
  const initial = { h: '0.6 * exp(-((x - 300) / 60)^2) - bed' };
  const bedAt = (x: number) => -4 - 0.01 * x + 0.5 * Math.sin(x / 35);
  const { h } = await run(reach('-4 - 0.01 * x + 0.5 * sin(x / 35)', { initial, boundaries: ['wall', 'outflow'] }));
  expect(Math.max(...h.map((depth, cell) => Math.abs(depth + bedAt(25 * cell + 12.5))))).toBeLessThan(0.006);
});
