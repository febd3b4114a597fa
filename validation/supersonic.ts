import type { Case } from '../src/case/case.js';

/** Exact results for a perfect gas, as ratios to the stream's pressure, and what the sections on bodies share. */

export const GAMMA = 1.4;
const DEGREE = Math.PI / 180;

export const SCHEMES: readonly (readonly [name: string, keys: Partial<Case>])[] = [
  ['default', {}],
  ['Richtmyer', { scheme: 'rotated-richtmyer', dissipation: { name: 'switched-shuman', chi: 0.5, m: 1 } }],
];

/** A stream that starts at once, with walls of symmetry wherever y or z starts at 0. */
export function streamPast(
  body: NonNullable<Case['bodies']>[number],
  mach: number,
  box: { lower: number[]; upper: number[]; perUnit: number; geometry?: string },
  end: number,
): Case {
  const { lower, upper, perUnit, geometry } = box;
  const sides = lower.slice(1).map((start, axis) => ['yz'[axis], [start === 0 ? 'wall' : 'freestream', 'freestream']]);
  return {
    equation: 'euler',
    grid: { cells: lower.map((start, axis) => Math.round(perUnit * (upper[axis] - start))), lower, upper, geometry },
    freestream: { mach },
    boundaries: Object.fromEntries(sides),
    bodies: [body],
    guard: true,
    time: { end },
  };
}

function shockPressure(normalMach: number): number {
  return 1 + (2 * GAMMA * (normalMach ** 2 - 1)) / (GAMMA + 1);
}

function shockCompression(normalMach: number): number {
  return (GAMMA + 1) / (GAMMA - 1 + 2 / normalMach ** 2);
}

/** Rayleigh's formula. */
export function pitotPressure(mach: number): number {
  const squared = (1 + ((GAMMA - 1) / 2) * mach ** 2) / (GAMMA * mach ** 2 - (GAMMA - 1) / 2);
  return shockPressure(mach) * (1 + ((GAMMA - 1) / 2) * squared) ** (GAMMA / (GAMMA - 1));
}

/** The weak shock whose body has this half angle, by bisection. Angles that go in and out are in degrees. */
function weakShock(
  mach: number,
  halfAngle: number,
  behind: (shock: number) => { body: number; pressure: number },
): { angle: number; pressure: number } {
  let [low, high] = [Math.asin(1 / mach), 60 * DEGREE];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (behind(middle).body < halfAngle * DEGREE) low = middle;
    else high = middle;
  }
  return { angle: low / DEGREE, pressure: behind(low).pressure };
}

export function wedgeFlow(mach: number, halfAngle: number): { angle: number; pressure: number } {
  return weakShock(mach, halfAngle, (shock) => ({
    body: shock - Math.atan(Math.tan(shock) / shockCompression(mach * Math.sin(shock))),
    pressure: shockPressure(mach * Math.sin(shock)),
  }));
}

/** Taylor and Maccoll (1933), integrated from the shock inwards until the flow runs along the rays. */
export function coneFlow(mach: number, halfAngle: number): { angle: number; pressure: number } {
  const soundSquared = (along: number, across: number): number =>
    1 + ((GAMMA - 1) / 2) * (mach ** 2 - along ** 2 - across ** 2);
  const turning = (angle: number, along: number, across: number): number =>
    -along - (along + across / Math.tan(angle)) / (1 - across ** 2 / soundSquared(along, across));
  return weakShock(mach, halfAngle, (shock) => {
    const [normalMach, step] = [mach * Math.sin(shock), -2e-5];
    let [angle, along, across] = [shock, mach * Math.cos(shock), -normalMach / shockCompression(normalMach)];
    const atShock = soundSquared(along, across);
    for (; across < 0 && angle > 0.01; angle += step) {
      const [midAlong, midAcross] = [along + (step / 2) * across, across + (step / 2) * turning(angle, along, across)];
      [along, across] = [along + step * midAcross, across + step * turning(angle + step / 2, midAlong, midAcross)];
    }
    const pressure = shockPressure(normalMach) * (soundSquared(along, 0) / atShock) ** (GAMMA / (GAMMA - 1));
    return { body: angle, pressure };
  });
}
