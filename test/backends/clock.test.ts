import { describe, expect, it, vi } from 'vitest';
import { Stepper } from '../../host/engine/stepper.js';
import { hostFor, readAll, solve, start } from '../support/run.js';
import { BARE, SOD } from '../host/gpu/cases.js';

const drifting = (time) => ({ ...BARE, equation: 'advection', grid: { cells: 3 }, initial: { q: 1 }, time });

describe.each(['f64', 'f32', 'gpu'])('the clock on %s', (where) => {
  it('lands exactly on each time, and its steps add up to it', async () => {
    // Extrapolation keeps the profile x - t exact, so the state is a second clock.
    const line = { ...drifting({ end: 1 }), initial: { q: 'x' }, boundaries: 'extrapolate' };
    const simulation = await start(line, where);
    for (const time of [1e-9, 0.1, 0.1, 0.1 + 2 ** -50, 1 / 3, Math.PI]) {
      await simulation.runUntil(time);
      expect(simulation.time).toBe(time);
      expect((await simulation.read('q')).data[1]).toBeCloseTo(0.5 - time, 5);
    }
    simulation.destroy();
  });

  it.each([
    [0.1, 0.3, 3],
    [0.01, 0.07, 7],
    [0.001, 1.1, 1100],
    [0.1, 0.35, 4],
  ])('takes steps of %d to %d in %i, with no sliver', async (dt, end, steps) => {
    expect(await solve(drifting({ dt, end }), where)).toMatchObject({ steps, time: end });
  });

  it('is exact over very many steps', async () => {
    const steps = where === 'gpu' ? 10_000 : 200_000;
    const { time, rate } = await solve(drifting({ steps }), where);
    const dt = where === 'f64' ? 0.9 / rate : Math.fround(Math.fround(0.9) / rate);
    expect(Math.abs(time / (steps * dt) - 1)).toBeLessThan(1e-15);
  });

  it('counts steps far below the rounding of the time in f32', async () => {
    const pulse = { type: 'dirichlet', u: 't < 1000 ? 0 : 1e5' };
    const late = { ...drifting({ steps: 1 }), equation: 'burgers', initial: { u: 0 }, boundaries: pulse };
    const simulation = await start(late, where);
    await simulation.runUntil(1000.01);
    const before = simulation.time;
    await simulation.step(5);
    expect(simulation.time - before).toBeGreaterThan(0);
    expect(simulation.time - before).toBeLessThan(1000 * 2 ** -24);
    simulation.destroy();
  });

  it('gives a result that does not depend on the size of batches', async () => {
    const [whole, pieces] = [await start(SOD, where), await start(SOD, where)];
    await whole.runUntil(0.1);
    for (const steps of [1, 1, 2, 3, 7]) await pieces.step(steps);
    await pieces.runUntil(0.1);
    expect(pieces.steps).toBe(whole.steps);
    expect(await readAll(pieces)).toEqual(await readAll(whole));
    for (const simulation of [whole, pieces]) simulation.destroy();
  });
});

describe('batches', () => {
  it('read back once each, however many steps they hold', async () => {
    const host = await hostFor('gpu');
    const started = vi.spyOn(host, 'start');
    const simulation = await start(SOD, 'gpu');
    const engine = await started.mock.results[0].value;
    const mapAsync = vi.spyOn(Object.getPrototypeOf(engine.resources.controlStaging), 'mapAsync');
    expect(await engine.advance(50)).toMatchObject({ steps: 50 });
    expect(mapAsync).toHaveBeenCalledTimes(1);
    vi.restoreAllMocks();
    simulation.destroy();
  });

  it.each([
    [0.001, [1, 4, 16, 64, 256, 1024, 1024]],
    [8, [1, 4, 12, 12, 12, 12, 12]],
    [5000, [1, 1, 1, 1, 1, 1, 1]],
  ])('stay near a tenth of a second when a step takes %d ms', async (milliseconds, expected) => {
    const sizes: number[] = [];
    const steps = () => sizes.reduce((a, b) => a + b, 0);
    const now = vi.spyOn(performance, 'now').mockImplementation(() => milliseconds * steps());
    const engine = { advance: async (size) => (sizes.push(size), { status: 'running', steps: steps() }) };
    const stepper = new Stepper(engine, {}, { steps: 0 });
    while (sizes.length < expected.length) await stepper.advance(Infinity, undefined);
    now.mockRestore();
    expect(sizes).toEqual(expected);
  });
});
