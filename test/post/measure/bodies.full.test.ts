import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { shockAlong } from '../../../src/post/measure/standoff.js';
import { GAMMA, coneFlow, pitotPressure, wedgeFlow } from '../../../validation/supersonic.js';
import { CIRCLE, tunnel } from '../../numerics/immersed/cases.js';
import { bowshock, readJson, readNpy } from '../../support/command.js';
import { largest, magnitude, smallest, sumOf } from '../../support/compare.js';
import { start } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';

describe('the exact solutions that the validation uses', () => {
  it('have the values of the tables', () => {
    expect(pitotPressure(3)).toBeCloseTo(12.061, 3);
    expect(wedgeFlow(2, 15)).toEqual({ angle: expect.closeTo(45.34, 2), pressure: expect.closeTo(2.195, 3) });
    expect(coneFlow(2, 15)).toEqual({ angle: expect.closeTo(33.9, 1), pressure: expect.closeTo(1.566, 2) });
  });
});

describe('measurements', () => {
  it("give Archimedes' force in a pressure gradient, body by body, from a few cells", async () => {
    const bodies = [CIRCLE, { shape: 'box', center: [2.4, 0], size: [1, 2], angle: 10 }];
    const grid = { cells: [240, 160], lower: [-2.5, -2], upper: [3.5, 2] };
    const flow = await start(tunnel(bodies, { grid, freestream: undefined, initial: { rho: 1, p: '9 - y' } }), 'wasm');
    const readAll = vi.spyOn(flow.solver.shared.engine, 'readValues');
    const forces = await flow.forces();
    expect(forces.bodies).toEqual([
      [expect.closeTo(0, 4), expect.closeTo(Math.PI, 0.7)],
      [expect.closeTo(0, 2), expect.closeTo(2, 0.7)],
    ]);
    expect(forces.dragCoefficient).toBeUndefined();
    expect(readAll.mock.calls[0][0].length).toBeLessThan(0.1 * 240 * 160);
    flow.destroy();
  });

  it('give the exact drag, lift and Mach number of a wedge at incidence', async () => {
    const solveWith = async (fineness) => {
      const grid = { cells: [44 * fineness, 60 * fineness], lower: [-0.1, -0.75], upper: [1, 0.75] };
      const stream = { grid, freestream: { mach: 2, angle: 4 }, measure: { area: 1 } };
      const flow = await start(tunnel([{ shape: 'wedge', halfAngle: 14 }], stream), 'wasm');
      onTestFinished(() => flow.destroy());
      await flow.runUntil(3.5);
      return flow;
    };
    const [coarse, flow] = [await (await solveWith(1)).forces(), await solveWith(2)];
    const [upper, lower] = [10, 18].map((turn) => wedgeFlow(2, turn).pressure - 1);
    const [fx, fy] = [(upper + lower) * Math.tan((14 * Math.PI) / 180), lower - upper];
    const [cosine, sine] = [Math.cos, Math.sin].map((f) => f((4 * Math.PI) / 180));
    const forces = await flow.forces();
    // The first few cells of the tip bear too little, which is an error of first order.
    const limit = (name) => 2 * forces[name] - coarse[name];
    expect((limit('dragCoefficient') * 2 * GAMMA) / (fx * cosine + fy * sine)).toBeCloseTo(1, 1.4);
    expect((limit('liftCoefficient') * 2 * GAMMA) / (fy * cosine - fx * sine)).toBeCloseTo(1, 1.4);

    const { x, y, nx, ny, u, v, mach, cp } = await flow.surface();
    expect(magnitude(u.map((_, n) => u[n] * nx[n] + v[n] * ny[n]))).toBeLessThan(1e-9);
    expect([x[0] > 0.95 && y[0] < 0, x.at(-1) > 0.95 && y.at(-1) > 0]).toEqual([true, true]);
    expect(cp.at(-1) * 2 * GAMMA).toBeCloseTo(upper, 2);
    expect(mach.at(-1)).toBeCloseTo(1.64, 1);
    expect(await flow.stagnation()).toBeUndefined();
  });

  it('interpolate probes on the GPU, and say which lie in a body', async () => {
    const flow = await start(tunnel([CIRCLE], { initial: { rho: '5 + x - y', p: 1 } }), 'gpu');
    const { rho, solid } = await flow.probe([
      [-1.77, 0.31],
      [3, -1.9],
      [0, 0],
    ]);
    expect([...rho.slice(0, 2)]).toEqual([expect.closeTo(2.92, 5), expect.closeTo(9.9, 5)]);
    expect([...solid]).toEqual([0, 0, 1]);
    await expect(flow.probe([[0, 7]])).rejects.toThrow('probe[0]: y = 7 is off the grid');
    flow.destroy();
  });

  it('find a shock between samples, and none that has left the grid', () => {
    const profile = Float64Array.from({ length: 40 }, (_, n) => 5 - 4 * Math.tanh((n - 20.3) / 1.5));
    expect(shockAlong(profile, 1)).toBeCloseTo(20.3, 1);
    expect(shockAlong(profile.slice(0, 20), 1)).toBeUndefined();
  });
});

describe('bowshock run, with a body', () => {
  it('writes histories, the surface, probes and masked pictures, and keeps them through a resume', async () => {
    const folder = scratchFolder();
    const out = (...names) => join(folder, 'out', ...names);
    const table = (...names) =>
      readFileSync(out(...names), 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(','));
    const measure = { every: 10, probes: { ahead: [-2.2, 0], axis: { from: [-2.5, 0], to: [0, 0], points: 11 } } };
    const bodies = [CIRCLE, { ...CIRCLE, center: [20, 0] }];
    writeFileSync(join(folder, 'case.json'), JSON.stringify(tunnel(bodies, { measure, time: { steps: 25 } })));
    const first = await bowshock(folder, ['run', 'case.json', '--out', 'out', '--backend', 'wasm']);
    expect(first).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Warning: bodies[1]: it covers no cell'),
    });
    expect(table('forces.csv').map(([step]) => step)).toEqual(['step', '10', '20', '25']);
    const second = await bowshock(folder, ['resume', 'out', '--set', 'time.steps=205']);
    expect(second).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/drag coefficient 1\.\d+, shock stand-off 0\.[67]/),
    });

    const [summary, forces] = [readJson(out('summary.json')), table('forces.csv')];
    expect(forces[0]).toEqual(['step', 'time', 'fx', 'fy', 'drag', 'lift', 'cd', 'cl', 'fx_0', 'fy_0', 'fx_1', 'fy_1']);
    expect(forces).toHaveLength(22);
    expect(Number(forces.at(-1)[6])).toBe(summary.forces.dragCoefficient);
    expect(summary.forces.area).toBeCloseTo(2, 1);
    expect(summary.stagnation.values.p / pitotPressure(3)).toBeCloseTo(1, 1);
    expect(summary.probes.ahead.mach).toBeCloseTo(3, 4);
    expect(table('probes.csv')[0]).toEqual(['step', 'time', 'ahead_rho', 'ahead_u', 'ahead_v', 'ahead_p']);
    expect(table('final', 'line-axis.csv')).toHaveLength(12);
    expect(table('final', 'surface.csv')[0]).toEqual([
      'body',
      'x',
      'y',
      'nx',
      'ny',
      'rho',
      'u',
      'v',
      'p',
      'mach',
      'cp',
    ]);

    expect(sumOf(readNpy(out('final', 'solid.npy')).data) / 64).toBeCloseTo(Math.PI, 0);
    const pressures = readNpy(out('final', 'p.npy')).data;
    expect([smallest(pressures) > 0, largest(pressures) < Infinity]).toEqual([true, true]);
    const { data, channels, width, height, palette } = decode(readFileSync(out('final', 'p.png')));
    const at = channels * (Math.floor(height / 2) * width + Math.floor(0.42 * width));
    expect(new Set(palette?.[data[at]] ?? data.slice(at, at + 3)).size, 'grey').toBe(1);
  });
});
