import { describe, expect, it } from 'vitest';
import { USAGE } from '../../../host/gpu/device.js';
import { readMapped } from '../../../host/gpu/transfer.js';
import { builtIn, orderOf } from '../../support/cases.js';
import { largest, magnitude, maxDifference, sumOf } from '../../support/compare.js';
import { SKEW, STIRRED, SWITCHES, follow, look, skewed, using } from './support.js';

/** With gamma = 3 and u = c = rho, u + c obeys Burgers' equation. */
async function simpleWaveError(cells, averaging) {
  const [, { rho, centres, sizes, time }] = await follow({
    equation: { name: 'euler', gamma: 3 },
    define: { c: '1 + 0.1 * sin(2 * pi * x)' },
    grid: { cells, stretch: 'x + 0.1 * sin(2 * pi * x)', moving: true },
    initial: { rho: 'c', u: 'c', p: 'c^3 / 3' },
    boundaries: 'periodic',
    scheme: { name: 'lax-wendroff', averaging },
    time: { end: 0.3 },
  });
  const exact = (x) =>
    Array.from({ length: 60 }).reduce((c) => 1 + 0.1 * Math.sin(2 * Math.PI * (x - 2 * c * time)), 1);
  return sumOf(centres[0].map((x, cell) => sizes[cell] * Math.abs(rho[cell] - exact(x))));
}

describe('second order', () => {
  it.each(['mass', 'inverse'])('holds for a steepening wave on a line, with %s averaging', async (averaging) => {
    expect(
      Math.log2((await simpleWaveError(100, averaging)) / (await simpleWaveError(200, averaging))),
    ).toBeGreaterThan(1.9);
  });

  it.each([{ name: 'lax-wendroff' }, { name: 'hybrid', averaging: 'inverse' }])(
    'holds for a vortex that winds up a skewed mesh, under %j',
    async (scheme) => {
      const vortex = (cells) => ({
        equation: 'euler',
        define: { spin: 'exp(0.5 - 50 * ((x - 0.5)^2 + (y - 0.5)^2))', heat: '1 - 0.25 * spin^2 / 7' },
        grid: skewed([cells, cells]),
        initial: { rho: 'heat^2.5', u: '-5 * (y - 0.5) * spin', v: '5 * (x - 0.5) * spin', p: 'heat^3.5' },
        boundaries: 'periodic',
        scheme,
        time: { end: 0.1 },
        exact: { u: '-5 * (y - 0.5) * spin' },
      });
      expect(await orderOf(vortex, 64, 'u', 'wasm-f64')).toBeGreaterThan(1.85);
    },
  );
});

it('interpolates to the nodes of an irregular grid only with inverse weights', async () => {
  const errorOf = async (averaging) => {
    const [before, after] = await follow({
      equation: 'euler',
      grid: { cells: 40, stretch: 'pike', moving: true },
      initial: { rho: 1, u: 'x', p: 1 },
      scheme: { name: 'lax-wendroff', averaging },
      time: { steps: 1, dt: 1e-3 },
    });
    return maxDifference(
      after.nodes[0].slice(1, -1),
      before.nodes[0].slice(1, -1).map((x) => 1.001 * x),
    );
  };
  expect(await errorOf('inverse')).toBeLessThan(1e-14);
  expect(await errorOf('mass')).toBeGreaterThan(1e-6);
});

describe('the switches', () => {
  const firstStep = (rho, scheme) =>
    follow({
      equation: 'euler',
      grid: { cells: 8, edges: [0, 1, 3, 4, 7, 8, 10, 11, 14], moving: true },
      initial: { rho, p: 1 },
      scheme,
      time: { steps: 1, dt: 0.1 },
    });

  it.each(['harten', 'maccormack-baldwin'])('%s sees no bend in a straight line over unequal cells', async (name) => {
    const [before, after] = await firstStep('1 + x', { name: 'hybrid', switch: name });
    expect(maxDifference(after.p.slice(2, -2), before.p.slice(2, -2))).toBeLessThan(1e-14);
  });

  // Density falls from 2 to 1 between cells of width 3 and 1. The jump is 1.5 over the first width and 0.5 over the second.
  it.each([
    ['maccormack-baldwin', Math.max(1.5 / 7, 0.5 / 5)],
    ['harten', Math.max(1.5 / 1.52, 0.5 / 0.51)],
    ['harten-zwas', 1],
  ])('%s has the value of its formula at a jump', async (name, value) => {
    const flow = async (scheme) => {
      const [before, after] = await firstStep('x < 7 ? 2 : 1', scheme);
      return after.E[4] - before.E[4];
    };
    const share = (await flow({ name: 'hybrid', switch: name, chi: 0.5 })) / (await flow('lax-friedrichs'));
    expect(share).toBeCloseTo(0.5 * value, 12);
  });
});

describe("a piston's shock", () => {
  /** Where the pressure is halfway up. */
  const front = ({ p, centres: [x] }, level) => {
    const cell = p.findLastIndex((value) => value > level);
    return x[cell] + ((x[cell + 1] - x[cell]) * (p[cell] - level)) / (p[cell] - p[cell + 1]);
  };
  const speedOf = async (changes, level, where) =>
    using(await builtIn('piston', [100], changes), where, async (simulation) => {
      await simulation.runUntil(0.1);
      const early = front(await look(simulation), level);
      await simulation.runUntil(0.4);
      return (front(await look(simulation), level) - early) / 0.3;
    });
  const SPEED = 0.6 + Math.sqrt(0.36 + 1.4);

  it.each([
    ['hybrid', 'gpu'],
    ['lwlf5', 'f64'],
    ...SWITCHES.slice(0, 3).map((name) => [{ name: 'hybrid', switch: name }, 'f64']),
  ])('has the Rankine-Hugoniot speed within 1 percent under %j on %s', async (scheme, where) =>
    expect(Math.abs((await speedOf({ scheme }, 1 + SPEED / 2, where)) / SPEED - 1)).toBeLessThan(0.01),
  );

  it('has it in gas with no pressure, and when a pressure drives it', async () => {
    for (const side of [
      { type: 'piston', u: 1 },
      { type: 'pressure', p: 1.2 },
    ]) {
      const speed = await speedOf({ initial: { rho: 1, p: 0 }, boundaries: [side, 'wall'] }, 0.6, 'f32');
      expect(Math.abs(speed / 1.2 - 1)).toBeLessThan(0.01);
    }
  });
});

describe('the time step', () => {
  const firstStepOf = async (changes) =>
    (
      await follow({ equation: 'euler', grid: { cells: 10, moving: true }, time: { steps: 1, cfl: 0.8 }, ...changes })
    )[1].time;

  it("is bounded by sound, whatever the gas's own speed", async () => {
    expect(await firstStepOf({ initial: { rho: 1.4, u: 50, p: 4 } })).toBeCloseTo((0.8 * 0.1) / 2, 12);
  });

  it('is bounded by the change of volume where there is no sound', async () => {
    const squeezed = { initial: { rho: 1, u: '-2 * x', p: 0 } };
    expect(await firstStepOf(squeezed)).toBeCloseTo((0.8 * 0.5) / 2, 12);
    expect(await firstStepOf({ ...squeezed, scheme: { name: 'hybrid', change: 0.1 } })).toBeCloseTo(
      (0.8 * 0.1) / 2,
      12,
    );
  });

  it('is stable up to the limit of sound on slanted cells, and not beyond it', async () => {
    const growthAt = async (cfl) => {
      const grid = skewed([12, 12], { x: 'x + 1.5 * y', y: 'y' });
      const initial = { rho: 1, p: '1 + 1e-11 * sin(1e4 * x * (1 + y))' };
      const [, { p }] = await follow({
        equation: 'euler',
        grid,
        initial,
        boundaries: 'periodic',
        scheme: 'lax-wendroff',
        time: { steps: 300, cfl },
      });
      return magnitude(p.map((value) => value - 1)) / 1e-11;
    };
    expect(await growthAt(1)).toBeLessThan(1);
    expect(await growthAt(1.1)).toBeGreaterThan(100);
  });
});

describe('the built-in cases', () => {
  const relativeError = async (caseObject) =>
    using(caseObject, 'wasm', async (simulation) => {
      await simulation.runUntil();
      const now = await look(simulation);
      return { ...now, error: ((await simulation.errors()).rho.l1 * sumOf(now.sizes)) / now.totals.rho };
    });

  it("puts Sedov's shock at its radius, along the axis and the diagonal", async () => {
    const {
      rho,
      centres: [x, y],
      error,
    } = await relativeError(await builtIn('moving-sedov'));
    for (const stride of [1, 61]) {
      const line = Array.from({ length: 60 }, (_, cell) => rho[cell * stride]);
      const peak = line.indexOf(largest(line)) * stride;
      expect(Math.hypot(x[peak], y[peak])).toBeCloseTo(0.99, 1);
    }
    expect(error).toBeLessThan(0.07);
  });

  it("keeps Saltzman's shock plane", async () => {
    const {
      rho,
      centres: [x],
      error,
    } = await relativeError(await builtIn('saltzman'));
    for (let row = 0; row < 10; row++) {
      const front = 100 * row + rho.subarray(100 * row, 100 * (row + 1)).findLastIndex((value) => value > 2.5);
      expect(Math.abs(x[front] - 0.8)).toBeLessThan(0.015);
    }
    expect(error).toBeLessThan(0.04);
  });
});

it('takes gradients on the mesh as it is now', async () => {
  const initial = { rho: 1, u: '-y', v: 'x', p: 0.02 };
  const [, after] = await follow({
    equation: 'euler',
    grid: skewed([24, 24], SKEW),
    initial,
    scheme: { name: 'lax-wendroff', averaging: 'inverse' },
    time: { end: 0.5 },
  });
  // Cold gas flies straight on, so the rotation slows and the gas thins, both by 1 + t^2.
  const middle = 12 + 24 * 12;
  expect(after.vorticity[middle]).toBeCloseTo(2 / 1.25, 1);
  expect(after.rho[middle]).toBeCloseTo(1 / 1.25, 1);
});

it('takes them on the device too, for views and apps', () =>
  using(
    { equation: 'euler', grid: skewed(), initial: STIRRED, boundaries: 'periodic', time: { steps: 3 } },
    'gpu',
    async (simulation) => {
      await simulation.step(3);
      const field = await simulation.gpuField('vorticity');
      const { device } = simulation;
      const staging = device.createBuffer({ size: field.buffer.size, usage: USAGE.mapRead | USAGE.copyTarget });
      const encoder = device.createCommandEncoder();
      field.encode(encoder);
      encoder.copyBufferToBuffer(field.buffer, 0, staging, 0, staging.size);
      device.queue.submit([encoder.finish()]);
      const values = new Float32Array(12 * 10);
      await readMapped(staging, new Uint8Array(values.buffer));
      staging.destroy();
      expect(maxDifference(values, (await simulation.read('vorticity')).data)).toBeLessThan(1e-4);
    },
  ));
