export const FILTERED = { scheme: 'rotated-richtmyer', dissipation: { name: 'switched-shuman', chi: 0.5, m: 1 } };
export const BOTH_SCHEMES = [
  ['the default scheme', {}],
  ['filtered Richtmyer', FILTERED],
] as const;

export const CIRCLE = { shape: 'circle', center: [0, 0], radius: 1 };

/** One grid for many tests, so that they share their shaders. */
export function tunnel(bodies, more = {}) {
  return {
    equation: 'euler',
    grid: { cells: [48, 32], lower: [-2.5, -2], upper: [3.5, 2] },
    freestream: { mach: 3 },
    bodies,
    time: { steps: 30 },
    ...more,
  };
}

export const inFluid = (fields, name: string) => fields[name].filter((_, cell) => !fields.solid[cell]);
