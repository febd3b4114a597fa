import type { GasState } from './riemann.js';

/**
 * Noh's implosion: cold gas of unit density falls at unit speed on a plane, an axis or a point, and a shock of
 * infinite strength brings it to rest. `radius` is the distance from the centre and `u` the radial velocity.
 */
export function nohState(radius: number, time: number, dimensions: number, gamma: number): GasState {
  const shockSpeed = (gamma - 1) / 2;
  if (radius < shockSpeed * time) {
    const rho = ((gamma + 1) / (gamma - 1)) ** dimensions;
    return { rho, u: 0, p: rho * shockSpeed };
  }
  // The gas now at this radius set out from radius + time, on a larger shell.
  return { rho: time > 0 ? (1 + time / radius) ** (dimensions - 1) : 1, u: -1, p: 0 };
}
