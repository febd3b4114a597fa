export interface GasState {
  rho: number;
  u: number;
  p: number;
}

/** The smallest normal double. A star pressure below it is taken for vacuum. */
const SMALLEST_PRESSURE = 2 ** -1022;

/**
 * The exact solution of the Riemann problem for an ideal gas, as a function of x/t.
 * Either side may be cold (p = 0) or empty (rho = 0). Vacuum is reported as rho = u = p = 0.
 */
export function solveRiemann(left: GasState, right: GasState, gamma: number): (speed: number) => GasState {
  if (!(gamma > 1)) throw new RangeError(`gamma must exceed 1, not ${gamma}.`);
  for (const { rho, u, p } of [left, right]) {
    if (!(rho >= 0 && p >= 0 && Number.isFinite(rho + u + p))) {
      throw new RangeError(`rho = ${rho}, u = ${u}, p = ${p} is not a state of a gas.`);
    }
  }
  const pressure = starPressure(left, right, gamma);
  // The velocity at which each gas ends. The two differ only if vacuum lies between them.
  let leftEdge = left.rho > 0 ? left.u - velocityJump(left, pressure, gamma) : -Infinity;
  let rightEdge = right.rho > 0 ? right.u + velocityJump(right, pressure, gamma) : Infinity;
  if (pressure > 0) {
    // A light gas has large speeds, whose rounding would swamp the slow motion of a heavy neighbour.
    const [leftError, rightError] = [left, right].map(
      ({ rho, u, p }) => Math.abs(u) + Math.sqrt(Math.max(p, pressure) / rho),
    );
    leftEdge += (rightEdge - leftEdge) * (leftError / (leftError + rightError));
    rightEdge = leftEdge;
  }
  return (speed) => {
    if (left.rho > 0 && speed <= leftEdge) return sampleLeftWave(left, leftEdge, pressure, gamma, speed);
    if (right.rho > 0 && speed >= rightEdge) {
      return mirror(sampleLeftWave(mirror(right), -rightEdge, pressure, gamma, -speed));
    }
    return { rho: 0, u: 0, p: 0 };
  };
}

function mirror({ rho, u, p }: GasState): GasState {
  // Subtracting keeps a gas at rest at +0.
  return { rho, u: 0 - u, p };
}

function soundSpeed({ rho, p }: GasState, gamma: number): number {
  return Math.sqrt((gamma * p) / rho);
}

/** The speed at which a shock that raises the pressure to `pressure` runs into the gas. */
function relativeShockSpeed({ rho, p }: GasState, pressure: number, gamma: number): number {
  return Math.sqrt(((gamma + 1) / 2) * pressure + ((gamma - 1) / 2) * p) / Math.sqrt(rho);
}

/** The velocity that the gas gains, in the direction of the wave, when the wave takes it to `pressure`. */
function velocityJump(gas: GasState, pressure: number, gamma: number): number {
  if (pressure === gas.p) return 0;
  if (pressure > gas.p) return (pressure - gas.p) / (gas.rho * relativeShockSpeed(gas, pressure, gamma));
  const logSoundRatio = ((gamma - 1) / (2 * gamma)) * Math.log(pressure / gas.p);
  return (2 / (gamma - 1)) * soundSpeed(gas, gamma) * Math.expm1(logSoundRatio);
}

/** Bisects the exponent: some sixty halvings reach rounding, at any scale, with no first guess and no tolerance. */
function starPressure(left: GasState, right: GasState, gamma: number): number {
  if (left.rho === 0 || right.rho === 0) return 0;
  const separates = (pressure: number): boolean =>
    velocityJump(left, pressure, gamma) + velocityJump(right, pressure, gamma) >= left.u - right.u;
  let low = SMALLEST_PRESSURE;
  let high = 1 / SMALLEST_PRESSURE;
  if (separates(low)) return 0;
  for (;;) {
    const middle = high > 2 * low ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    if (middle === low || middle === high) return high;
    if (separates(middle)) high = middle;
    else low = middle;
  }
}

/** The solution left of the contact, which moves at `velocity` under `pressure`. */
function sampleLeftWave(gas: GasState, velocity: number, pressure: number, gamma: number, speed: number): GasState {
  if (pressure > gas.p) {
    if (speed < gas.u - relativeShockSpeed(gas, pressure, gamma)) return { ...gas };
    const inverseStrength = gas.p / pressure;
    const compression = (gamma + 1 + (gamma - 1) * inverseStrength) / (gamma - 1 + (gamma + 1) * inverseStrength);
    return { rho: gas.rho * compression, u: velocity, p: pressure };
  }
  const c = soundSpeed(gas, gamma);
  if (speed <= gas.u - c || c === 0) return { ...gas };
  const expansion = pressure / gas.p;
  if (speed >= velocity - c * expansion ** ((gamma - 1) / (2 * gamma))) {
    return { rho: gas.rho * expansion ** (1 / gamma), u: velocity, p: pressure };
  }
  const fanSound = Math.max(0, (2 * c + (gamma - 1) * (gas.u - speed)) / (gamma + 1));
  const densityRatio = (fanSound / c) ** (2 / (gamma - 1));
  return { rho: gas.rho * densityRatio, u: speed + fanSound, p: gas.p * densityRatio ** gamma };
}
