import { describe, expect, it } from 'vitest';
import { largest, maxDifference, meanDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { BARE, SOD, smoothCase } from '../../host/gpu/cases.js';

const switched = (options = {}) => ({ dissipation: [{ name: 'switched-shuman', ...options }] });

describe('one pass of the switched filter', () => {
  const n = 24;
  const base = smoothCase('euler', [n], { time: { steps: 1, dt: 0.01 } });
  const jumps = (values) => Array.from(values, (value: number, cell) => values[(cell + 1) % n] - value);

  /** Harten and Zwas, equations 15 to 17 and 29, applied to the bare scheme's result. */
  function filtered(fields, { chi = 0.5, m = 1, sensor = 'rho', threshold = 0, alpha = 0, ...options }) {
    const speed = fields.u.map((u, cell) => Math.abs(u) + Math.sqrt((1.4 * fields.p[cell]) / fields.rho[cell]));
    const sensed = { ...fields, speed }[sensor];
    const sizes = jumps(sensed).map(Math.abs);
    const counts = jumps(fields.u).map((change) => change < 0 || !(options.compression || alpha));
    const most = largest(sizes.filter((_, face) => counts[face]));
    const exchanges = jumps(fields.rho).map((jump, face) => {
      const share = Math.min(1, sizes[face] / most) ** m;
      const theta = chi * (options.switch ? Math.exp(1 - 1 / share) : share) * (counts[face] ? 1 : alpha);
      return sizes[face] > threshold * largest(sensed) ? theta * jump : 0;
    });
    return fields.rho.map((rho, cell) => rho + (exchanges[cell] - exchanges[(cell + n - 1) % n]) / 4);
  }

  it.each([
    {},
    { chi: 2, m: 2 },
    { switch: 'exponential', m: 2 },
    { sensor: 'p' },
    { sensor: 'E' },
    { sensor: 'speed' },
    { compression: true },
    { alpha: 0.1 },
    { threshold: 0.03 },
  ])("follows the paper's formula with %j", async (options) => {
    const bare = (await solve(base, 'f64')).fields;
    const { rho } = (await solve({ ...base, ...switched(options) }, 'f64')).fields;
    expect(maxDifference(rho, bare.rho)).toBeGreaterThan(1e-4);
    expect(maxDifference(rho, filtered(bare, options))).toBeLessThan(1e-14);
  });
});

describe.each(['f64', 'gpu'])('on %s', (where) => {
  it('a threshold leaves smooth flow bit for bit as it was, and still filters a shock', async () => {
    const run = async (base, changes) => (await solve({ ...base, ...changes }, where)).fields;
    const [smooth, options] = [smoothCase('euler', [64], { time: { steps: 20 } }), switched({ threshold: 0.04 })];
    expect(await run(smooth, options)).toEqual(await run(smooth, BARE));
    expect(largest((await run(SOD, options)).u)).toBeLessThan(largest((await run(SOD, BARE)).u) - 0.05);
  });

  it.each([{}, { switch: 'exponential', m: 0.5, sensor: 'v', alpha: 0.1 }])(
    'a uniform field stays uniform with %j',
    async (options) => {
      const uniform = { initial: { rho: 0.7, u: 0.3, p: 1.1 }, time: { steps: 10 }, ...switched(options) };
      const { initial, fields } = await solve(smoothCase('euler', [9, 7], uniform), where);
      for (const name of Object.keys(fields)) expect(maxDifference(fields[name], initial[name])).toBe(0);
    },
  );
});

it('compression only leaves a rarefaction alone', async () => {
  const fan = { ...BARE, equation: 'burgers', grid: { cells: 40 }, initial: { u: '1 + x' }, time: { steps: 1 } };
  const run = async (changes) => (await solve({ ...fan, ...changes }, 'f64')).fields.u;
  expect(await run(switched({ compression: true }))).toEqual(await run({}));
  expect(meanDifference(await run(switched()), await run({}))).toBeGreaterThan(1e-5);
});

it.each([1, 2, 3])('chi may be 2/d and no more in %iD, where it flips the checkerboard without growth', async (d) => {
  const board = `cos(pi*(${['x', 'y', 'z']
    .slice(0, d)
    .map((axis) => `floor(4*${axis})`)
    .join(' + ')}))`;
  const run = (name: string, chi: number) =>
    solve(
      {
        ...BARE,
        equation: { name: 'advection', velocity: Array(d).fill(0) },
        grid: { cells: Array(d).fill(4) },
        initial: { q: board },
        boundaries: 'periodic',
        dissipation: [{ name, chi }],
        time: { steps: 1 },
      },
      'f64',
    );
  for (const name of ['shuman', 'switched-shuman']) {
    const { initial, fields } = await run(name, 2 / d);
    expect(
      maxDifference(
        fields.q,
        initial.q.map((q) => -q),
      ),
    ).toBeLessThan(1e-14);
    await expect(run(name, 2.01 / d)).rejects.toThrow(/^dissipation\[0\]\.chi: .* at most 2\/d/);
  }
});
