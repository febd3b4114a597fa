import { expect, it } from 'vitest';
import { builtIn, measure, orderOf } from '../../support/cases.js';
import { largest, magnitude, maxDifference, sumOf } from '../../support/compare.js';
import { follow } from './support.js';

const SPEED = Math.sqrt(12.2);
const shock = async (changes) =>
  measure(await builtIn('mass-shock', undefined, { dissipation: undefined, ...changes }), 'f64');

it.each(['limited-lax-wendroff', 'lax-friedrichs', 'maccormack', 'lwlf4', 'hybrid', 'upwind', 'fromm'])(
  '%s moves a shock at its speed',
  async (scheme) => {
    const { fields } = await shock({ scheme });
    const front = fields.p.findLastIndex((p) => p > 5.5) + 1;
    expect(Math.abs(front / 200 - 0.2 - SPEED * 0.15)).toBeLessThan(0.015);
    expect(fields.rho[90]).toBeCloseTo(61 / 16, 1);
  },
);

it.each([
  { name: 'switched-shuman', sensor: 'speed', compression: true },
  { name: 'von-neumann-richtmyer', alpha: 1 },
  { name: 'lapidus', coefficient: 1 },
])('%j finds the compression, and at least halves the overshoot', async (dissipation) => {
  const overshoot = async (changes) =>
    largest((await shock({ time: { end: 0.15, cfl: 0.7 }, ...changes })).fields.p) - 10;
  expect(await overshoot({ dissipation })).toBeLessThan(0.5 * (await overshoot({})));
});

it.each(['limited-lax-wendroff', 'richtmyer'])('%s is of second order on a sound wave', async (scheme) => {
  const wave = (cells) => ({
    equation: 'lagrangian-euler',
    // Sound passes a mass of 2 in a unit of time.
    define: { u0: '1e-7 * sin(2 * pi * (x - 2 * t))' },
    grid: { cells },
    initial: { rho: '2 + 2 * u0', u: 'u0', p: '2 / 1.4 + 2 * u0' },
    boundaries: 'periodic',
    scheme,
    time: { end: 0.3 },
    exact: { u: 'u0' },
  });
  expect(await orderOf(wave, 80, 'u')).toBeGreaterThan(1.9);
});

it('is the moving mesh in other coordinates', async () => {
  const flow = (wave) => ({
    initial: { rho: 2, u: `0.3 * sin(2 * pi * ${wave})`, p: 1 },
    boundaries: 'periodic',
    time: { steps: 30, dt: 0.01 },
  });
  const [, moving] = await follow({
    ...flow('x'),
    equation: 'euler',
    grid: { cells: 40, moving: true },
    scheme: 'lax-wendroff',
  });
  const { fields } = await measure(
    { ...flow('x / 2'), equation: 'lagrangian-euler', grid: { cells: 40, upper: 2 }, scheme: 'richtmyer' },
    'f64',
  );
  for (const name of ['rho', 'u', 'p']) expect(maxDifference(fields[name], moving[name])).toBeLessThan(1e-12);
});

it.each([
  { type: 'piston', u: 1 },
  { type: 'pressure', p: 1.2 },
])('%j drives a shock into cold gas, on the GPU', async (side) => {
  const cold = {
    equation: 'lagrangian-euler',
    grid: { cells: 100 },
    initial: { rho: 1, p: 0 },
    boundaries: [side, 'wall'],
    time: { end: 0.5 },
  };
  const { fields } = await measure(cold, 'gpu');
  expect(sumOf(fields.u) / 100 / (1.2 * 0.5)).toBeCloseTo(1, 1);
  expect(Math.abs(fields.p.findLastIndex((p) => p > 0.6) - 59.5)).toBeLessThan(1.6);
  expect(fields.rho[30]).toBeCloseTo(6, 1);
});

it('keeps a contact sharp, and an atmosphere nearly at rest', async () => {
  const contact = await shock({ initial: { rho: 'x < 0.5 ? 1.4 : 1', u: 0.1, p: 1 }, scheme: undefined });
  expect(maxDifference(contact.fields.rho, contact.initial.rho)).toBeLessThan(1e-13);
  const { fields } = await measure(
    await builtIn('corona', [200], { boundaries: ['wall', { type: 'pressure', p: 0.02 }] }),
    'f64',
  );
  expect(magnitude(fields.u)).toBeLessThan(0.02);
});

it('takes gravity as a list too, as euler does', async () => {
  const { fields } = await shock({
    equation: { name: 'lagrangian-euler', gravity: [-2] },
    initial: { rho: 1, p: 1 },
    boundaries: 'periodic',
    time: { steps: 1, dt: 0.001 },
  });
  expect(fields.u[0]).toBeCloseTo(-0.002, 12);
});

it.each(['free-surface', { type: 'subsonic-outflow', p: 1 }, { type: 'reservoir', rho: 1, p: 1 }])(
  'names the sides to use in place of %j',
  (boundaries) => expect(shock({ boundaries })).rejects.toThrow(/^boundaries: .*Use pressure or piston/),
);
