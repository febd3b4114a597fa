import type { GasState } from './riemann.js';

/*
 * In n dimensions the shock is at R = (E t^2 / (alpha rho0))^(1 / (n + 2)) and moves at D = 2 R / ((n + 2) t).
 * With xi = r / R, the flow behind it is u = D xi V, rho = rho0 G and c^2 = (D xi)^2 Z. Conservation of energy gives
 *
 *   Z = gamma (gamma - 1) (1 - V) V^2 / (2 q),   q = gamma V - 1,
 *
 * and the equations for mass and entropy then give ln xi and ln G as integrals over ln q, which falls from
 * ln((gamma - 1) / (gamma + 1)) at the shock to minus infinity at the centre. The integrals have closed forms, but
 * with exponents that diverge at gamma = 2. The integrands are smooth for every gamma, so they are summed instead.
 */

/** The table ends where q has fallen by e^-40. Further in, V and p are constant to rounding and G is a power of xi. */
const LOG_Q_STEP = -0.01;
const TABLE_STEPS = 4000;
/** The size of the unit sphere in one, two and three dimensions. */
const SPHERE_AREA = [2, 2 * Math.PI, 4 * Math.PI];

interface ProfileNode {
  logQ: number;
  logXi: number;
  logG: number;
  /** Derivatives with respect to ln q. */
  logXiRate: number;
  logGRate: number;
}

/**
 * The Sedov-Taylor blast wave in a cold gas at rest, as a function of the distance from the centre and of time.
 * `energy` is the total in all of space: on both sides of the plane in 1D, and per unit length in 2D.
 */
export function solveSedov(options: {
  energy: number;
  rho: number;
  gamma: number;
  dimensions: number;
}): (radius: number, time: number) => GasState {
  const { energy, rho, gamma, dimensions } = options;
  if (![1, 2, 3].includes(dimensions)) throw new RangeError(`dimensions must be 1, 2 or 3, not ${dimensions}.`);
  if (!(gamma > 1 && gamma <= 3)) throw new RangeError(`gamma must be above 1 and at most 3, not ${gamma}.`);
  if (!(energy > 0 && rho > 0)) throw new RangeError(`energy and rho must be positive, not ${energy} and ${rho}.`);
  const profile = tabulateProfile(gamma, dimensions);
  const core = profile[TABLE_STEPS];
  const corePressure = scaledState(core, gamma).p;
  const growth = 2 / (dimensions + 2);
  const alpha = SPHERE_AREA[dimensions - 1] * growth ** 2 * energyIntegral(profile, gamma, dimensions);
  const radiusAtUnitTime = (energy / (alpha * rho)) ** (growth / 2);

  const stateInside = (xi: number): GasState => {
    const logXi = Math.log(xi);
    if (logXi > core.logXi) return scaledState(interpolate(profile, logXi), gamma);
    const logG = core.logG + (dimensions / (gamma - 1)) * (logXi - core.logXi);
    return { rho: Math.exp(logG), u: xi / gamma, p: corePressure };
  };
  return (radius, time) => {
    const shockRadius = radiusAtUnitTime * time ** growth;
    if (!(radius < shockRadius)) return { rho, u: 0, p: 0 };
    const shockSpeed = (growth * shockRadius) / time;
    const scaled = stateInside(radius / shockRadius);
    return { rho: rho * scaled.rho, u: shockSpeed * scaled.u, p: rho * shockSpeed ** 2 * scaled.p };
  };
}

type ProfilePoint = Pick<ProfileNode, 'logQ' | 'logXi' | 'logG'>;

/** The state in units of the ambient density and the shock speed. */
function scaledState({ logQ, logXi, logG }: ProfilePoint, gamma: number): GasState {
  const q = Math.exp(logQ);
  const rho = Math.exp(logG);
  const u = (Math.exp(logXi) * (1 + q)) / gamma;
  return { rho, u, p: (rho * u * u * (gamma - 1) * (gamma - 1 - q)) / (2 * gamma * q) };
}

/** From the shock inward, by Simpson's rule. */
function tabulateProfile(gamma: number, dimensions: number): ProfileNode[] {
  const ratesAt = (logQ: number): Pick<ProfileNode, 'logXiRate' | 'logGRate'> => {
    const q = Math.exp(logQ);
    const v = (1 + q) / gamma;
    const oneMinusV = (gamma - 1 - q) / gamma;
    const logXiRate =
      (oneMinusV + q - (2 * q * oneMinusV) / (1 + q)) / (dimensions + 2 - (dimensions * (gamma - 1) + 2) * v);
    return { logXiRate, logGRate: (q / gamma + dimensions * v * logXiRate) / oneMinusV };
  };
  const logCompression = Math.log((gamma + 1) / (gamma - 1));
  const profile = [{ logQ: -logCompression, logXi: 0, logG: logCompression, ...ratesAt(-logCompression) }];
  for (let i = 0; i < TABLE_STEPS; i++) {
    const start = profile[i];
    const logQ = start.logQ + LOG_Q_STEP;
    const middle = ratesAt(logQ - LOG_Q_STEP / 2);
    const end = ratesAt(logQ);
    profile.push({
      logQ,
      logXi: start.logXi + (LOG_Q_STEP / 6) * (start.logXiRate + 4 * middle.logXiRate + end.logXiRate),
      logG: start.logG + (LOG_Q_STEP / 6) * (start.logGRate + 4 * middle.logGRate + end.logGRate),
      ...end,
    });
  }
  return profile;
}

/** The integral of the scaled energy density times xi^(n - 1), from the centre to the shock. */
function energyIntegral(profile: readonly ProfileNode[], gamma: number, dimensions: number): number {
  const weighted = (node: ProfileNode): number => {
    const { rho, u, p } = scaledState(node, gamma);
    return ((rho * u * u) / 2 + p / (gamma - 1)) * Math.exp(dimensions * node.logXi);
  };
  // As gamma nears 1, the table covers only a thin shell and most of the energy is heat in the core.
  let integral = weighted(profile[TABLE_STEPS]) / dimensions;
  profile.forEach((node, i) => {
    const simpsonWeight = i === 0 || i === TABLE_STEPS ? 1 : 2 + 2 * (i % 2);
    integral -= (LOG_Q_STEP / 3) * simpsonWeight * weighted(node) * node.logXiRate;
  });
  return integral;
}

/** Cubic Hermite interpolation in ln xi, which falls along the table. */
function interpolate(profile: readonly ProfileNode[], logXi: number): ProfilePoint {
  let outerIndex = 0;
  let innerIndex = TABLE_STEPS;
  while (innerIndex - outerIndex > 1) {
    const middle = (outerIndex + innerIndex) >> 1;
    if (profile[middle].logXi >= logXi) outerIndex = middle;
    else innerIndex = middle;
  }
  const outer = profile[outerIndex];
  const inner = profile[innerIndex];
  const span = inner.logXi - outer.logXi;
  const t = (logXi - outer.logXi) / span;
  const cubic = (start: number, end: number, startRate: number, endRate: number): number => {
    const change = end - start;
    const startExcess = (span * startRate) / outer.logXiRate - change;
    const endExcess = (span * endRate) / inner.logXiRate - change;
    return start + t * (change + (1 - t) * ((1 - t) * startExcess - t * endExcess));
  };
  return {
    logQ: cubic(outer.logQ, inner.logQ, 1, 1),
    logXi,
    logG: cubic(outer.logG, inner.logG, outer.logGRate, inner.logGRate),
  };
}
