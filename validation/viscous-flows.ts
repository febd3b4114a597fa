import type { Case } from '../src/case/case.js';

// Exact solutions of the viscous equations, written out as expressions. The gas has gamma = 1.4 and R = 1.

type Fields = Record<string, string>;

const AXES = ['x', 'y', 'z'];
const VELOCITIES = ['u', 'v', 'w'];
const GAMMA = 1.4;

/** A front of Burgers' equation that runs along the diagonal. */
export function burgersFront(cells: readonly number[]): Case {
  const u = `0.5 - 0.5 * tanh((${AXES.slice(0, cells.length).join(' + ')} - ${cells.length} * (0.4 + t / 2)) / 0.2)`;
  return {
    equation: { name: 'burgers', viscosity: 0.05 },
    grid: { cells },
    initial: { u },
    boundaries: { type: 'dirichlet', u },
    time: { end: 0.2 },
    exact: { u },
  };
}

export type WaveKind = 'shear' | 'sound' | 'heat';

/** Small enough for the linear equations to hold. */
export const AMPLITUDE = 1e-5;
const VISCOSITY = 0.05;

/**
 * The sizes in time of the density, pressure and velocity of a standing wave with the wavenumber k, in a gas with
 * rho = p = 1. At a Prandtl number of 3/4, sound and heat obey a quadratic and a linear dispersion relation.
 */
function amplitudes(kind: WaveKind, k: number): Record<'rho' | 'p' | 'speed', string> {
  const a = (4 / 3) * VISCOSITY * k ** 2;
  if (kind === 'shear') return { rho: '0', p: '0', speed: `exp(-${VISCOSITY * k ** 2} * t)` };
  if (kind === 'heat') return { rho: `exp(-${a} * t)`, p: '0', speed: `${a / k} * exp(-${a} * t)` };
  const decay = (GAMMA * a) / 2;
  const pitch = Math.sqrt(GAMMA * k ** 2 - decay ** 2);
  const [speed, quadrature] = ['cos', 'sin'].map((phase) => `exp(-${decay} * t) * ${phase}(${pitch} * t)`);
  const slopePlus = (times: number): string => `(${times - decay} * ${speed} - ${pitch} * ${quadrature})`;
  return { rho: `${slopePlus(GAMMA * a)} / ${GAMMA * k}`, p: `${slopePlus(a)} / ${k}`, speed };
}

/** The fields of a wave, from the shape of its scalars and of each component of its velocity. */
function waveFields(kind: WaveKind, k: number, shape: string, directions: readonly string[]): Fields {
  const { rho, p, speed } = amplitudes(kind, k);
  return {
    ...Object.fromEntries(directions.map((part, axis) => [VELOCITIES[axis], `${AMPLITUDE} * ${speed} * ${part}`])),
    rho: `1 + ${AMPLITUDE} * ${rho} * ${shape}`,
    p: `1 + ${AMPLITUDE} * ${p} * ${shape}`,
  };
}

function waveCase(kind: WaveKind, fields: Fields, rest: Pick<Case, 'grid' | 'boundaries'>): Case {
  return {
    equation: { name: 'navier-stokes', viscosity: VISCOSITY, prandtl: 0.75 },
    initial: fields,
    time: { end: 0.15 },
    exact: kind === 'heat' ? { rho: fields.rho } : { u: fields.u },
    ...rest,
  };
}

/** One wavelength along each side of a periodic box, whose sides differ so that no two axes are alike. */
export function obliqueWave(kind: WaveKind, cells: readonly number[]): Case {
  const upper = [1, 1.5, 2].slice(0, cells.length);
  const vector = upper.map((length) => (2 * Math.PI) / length);
  const k = Math.hypot(...vector);
  const phase = vector.map((part, axis) => `${part} * ${AXES[axis]}`).join(' + ');
  const across = cells.length === 2 ? [1, -1.5] : [1, 1.5, -4];
  const direction = kind === 'shear' ? across : vector.map((part) => part / k);
  const directions = direction.map((part) => `${part} * sin(${phase})`);
  return waveCase(kind, waveFields(kind, k, `cos(${phase})`, directions), {
    grid: { cells, upper },
    boundaries: 'periodic',
  });
}

/** A spherical wave round a point of the axis. */
export function sphericalWave(kind: 'sound' | 'heat', cells: readonly number[]): Case {
  const k = 6;
  const fields = waveFields(
    kind,
    k,
    'sin(s) / s',
    ['x', 'y'].map((axis) => `(sin(s) / s - cos(s)) * ${k} * ${axis} / s^2`),
  );
  const given = { type: 'dirichlet', ...fields };
  const grid = { cells, lower: [-0.5, 0], upper: [0.5, 1], geometry: 'axisymmetric' };
  return {
    ...waveCase(kind, fields, { grid, boundaries: { x: given, y: ['wall', given] } }),
    define: { s: `${k} * sqrt(x^2 + y^2)` },
  };
}

const [INNER, SLIDING, MU] = [0.4, 0.1, 0.05];
/** The gas turns at the rate SWIRL (1 / r^2 - 1). */
const SWIRL = (SLIDING * INNER) / (1 - INNER ** 2);
const CONDUCTIVITY = (MU * GAMMA) / ((GAMMA - 1) * 0.72);
const HEATING = (MU * SWIRL ** 2) / CONDUCTIVITY;
const COOLING = (0.02 + HEATING * (INNER ** -2 - 1)) / Math.log(INNER);

/** On the inner cylinder of `betweenCylinders`: the size of the shear stress, and the heat flux into the wall. */
export const ON_INNER_CYLINDER = {
  shear: (2 * MU * SWIRL) / INNER ** 2,
  heat: CONDUCTIVITY * (COOLING / INNER + (2 * HEATING) / INNER ** 3),
};

/** Steady flow between two bodies: a warm cylinder that turns, inside one of radius 1 that stands still. */
export function betweenCylinders(cells: number): Case {
  const [u, v] = ['-y', 'x'].map((arm) => `${arm} * ${SWIRL} * (1 / r^2 - 1)`);
  const T = `1 + ${HEATING} * (1 - 1 / r^2) + ${COOLING} * log(r)`;
  const turning = { u: `-y * ${SLIDING / INNER}`, v: `x * ${SLIDING / INNER}` };
  return {
    equation: { name: 'navier-stokes', viscosity: MU },
    define: { r: 'sqrt(x^2 + y^2)' },
    grid: { cells: [cells, cells], lower: [-1.2, -1.2], upper: [1.2, 1.2] },
    initial: { rho: `1 / (${T})`, u, v, p: 1 },
    bodies: [
      { shape: 'circle', radius: INNER, wall: { type: 'no-slip', ...turning, T: 1.02 } },
      { shape: 'expression', distance: '1 - r', wall: { type: 'no-slip', T: 1 } },
    ],
    time: { end: 3 },
    exact: { u, T },
  };
}
