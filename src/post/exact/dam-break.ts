interface WaterState {
  h: number;
  u: number;
}

/**
 * The exact solution of the shallow-water Riemann problem on a flat bed, as a function of x/t.
 * Either side may be dry, and the bed may dry out between them. A dry bed is reported as h = u = 0.
 */
export function solveDamBreak(left: WaterState, right: WaterState, g: number): (speed: number) => WaterState {
  if (!(g > 0)) throw new RangeError(`g must be positive, not ${g}.`);
  for (const { h, u } of [left, right]) {
    if (!(h >= 0 && Number.isFinite(h + u))) throw new RangeError(`h = ${h}, u = ${u} is not a state of water.`);
  }
  const depth = middleDepth(left, right, g);
  // The velocity at which each body of water ends. The two differ only if the bed is dry between them.
  let leftEdge = left.u - velocityJump(left, depth, g);
  let rightEdge = right.u + velocityJump(right, depth, g);
  if (depth > 0) leftEdge = rightEdge = (leftEdge + rightEdge) / 2;
  return (speed) => {
    if (left.h > 0 && speed <= leftEdge) return sampleLeftWave(left, { h: depth, u: leftEdge }, g, speed);
    if (right.h > 0 && speed >= rightEdge) {
      return mirror(sampleLeftWave(mirror(right), { h: depth, u: -rightEdge }, g, -speed));
    }
    return { h: 0, u: 0 };
  };
}

function mirror({ h, u }: WaterState): WaterState {
  // Subtracting keeps still water at +0.
  return { h, u: 0 - u };
}

/** The velocity that the water gains, in the direction of the wave, when the wave takes it to `depth`. */
function velocityJump({ h }: WaterState, depth: number, g: number): number {
  if (depth > h) return (depth - h) * Math.sqrt((g / 2) * (1 / depth + 1 / h));
  return 2 * (Math.sqrt(g * depth) - Math.sqrt(g * h));
}

function middleDepth(left: WaterState, right: WaterState, g: number): number {
  const celerity = (Math.sqrt(g * left.h) + Math.sqrt(g * right.h)) / 2 + (left.u - right.u) / 4;
  if (left.h === 0 || right.h === 0 || celerity <= 0) return 0;
  // Exact if both waves are rarefactions, and too deep otherwise.
  let high = celerity ** 2 / g;
  let low = Math.min(left.h, right.h);
  // Bisecting the exponent is as quick for a film of 1e-33 as for a pool, and needs no tolerance.
  for (;;) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (!(low < middle && middle < high)) return high;
    if (velocityJump(left, middle, g) + velocityJump(right, middle, g) >= left.u - right.u) high = middle;
    else low = middle;
  }
}

function sampleLeftWave(outer: WaterState, middle: WaterState, g: number, speed: number): WaterState {
  if (middle.h > outer.h) {
    const boreSpeed = outer.u - Math.sqrt((g / 2) * (middle.h + outer.h) * (middle.h / outer.h));
    return speed < boreSpeed ? { ...outer } : middle;
  }
  const celerity = Math.sqrt(g * outer.h);
  if (speed <= outer.u - celerity) return { ...outer };
  if (speed >= middle.u - Math.sqrt(g * middle.h)) return middle;
  const fanCelerity = (outer.u + 2 * celerity - speed) / 3;
  return { h: fanCelerity ** 2 / g, u: speed + fanCelerity };
}
