/*
 * The rotated Richtmyer scheme (Zwas, "On Two Step Lax-Wendroff Methods in Several Dimensions", eq. 3, 21, 22) and
 * the switched Shuman filter (Harten and Zwas, "Switched Numerical Shuman Filters for Shock Calculations", eq. 12b,
 * 16, 18) for the Euler equations, in plain loops. It imports nothing, so that it can judge the compiled solver.
 */

interface Primitive {
  rho: number;
  u: number;
  v: number;
  w: number;
  p: number;
}

interface PlainFilter {
  kind: 'constant' | 'power' | 'exponential';
  chi: number;
  /** The exponent of a switch; 1 if omitted. */
  m?: number;
}

export interface PlainCase {
  cells: readonly number[];
  lower: readonly number[];
  upper: readonly number[];
  gamma: number;
  /** Called at cell centres, with 0 for an absent coordinate. */
  initial: (x: number, y: number, z: number) => Primitive;
  boundaries: readonly ('periodic' | 'copy' | 'wall')[];
  steps: number;
  cfl: number;
  filter?: PlainFilter;
}

/** The fields have x fastest and no ghost cells. */
export type PlainResult = { time: number } & Record<keyof Primitive, Float64Array>;

/** Density, three momenta and total energy, whatever the dimension. */
type State = number[];

function toState({ rho, u, v, w, p }: Primitive, gamma: number): State {
  return [rho, rho * u, rho * v, rho * w, p / (gamma - 1) + (rho * (u * u + v * v + w * w)) / 2];
}

function toPrimitive([rho, mx, my, mz, energy]: State, gamma: number): Primitive {
  const p = (gamma - 1) * (energy - (mx * mx + my * my + mz * mz) / (2 * rho));
  return { rho, u: mx / rho, v: my / rho, w: mz / rho, p };
}

function flux(state: State, axis: number, gamma: number): State {
  const { p } = toPrimitive(state, gamma);
  const velocity = state[1 + axis] / state[0];
  const result = state.map((value) => value * velocity);
  result[1 + axis] += p;
  result[4] += p * velocity;
  return result;
}

function mean(states: State[]): State {
  return states[0].map((_, k) => states.reduce((sum, state) => sum + state[k], 0) / states.length);
}

/** base + factor (a - b) */
function addDifference(base: State, factor: number, a: State, b: State): State {
  return base.map((value, k) => value + factor * (a[k] - b[k]));
}

function theta({ kind, chi, m = 1 }: PlainFilter, jump: number, largestJump: number): number {
  if (kind === 'constant') return chi;
  if (largestJump === 0) return 0;
  return kind === 'power' ? chi * (jump / largestJump) ** m : chi * Math.exp(1 - (largestJump / jump) ** m);
}

export function plainRun(options: PlainCase): PlainResult {
  const { cells, lower, upper, gamma, initial, boundaries, steps, cfl, filter } = options;
  const axes = cells.map((_, a) => a);
  const dx = axes.map((a) => (upper[a] - lower[a]) / cells[a]);

  // Along each axis, positions 1 to n are the interior, and 0 and n + 1 are ghosts.
  const stride = [1];
  for (const a of axes) stride.push(stride[a] * (cells[a] + 2));
  const position = (i: number, a: number): number => Math.floor(i / stride[a]) % (cells[a] + 2);
  const everywhere = Array.from({ length: stride[cells.length] }, (_, i) => i);
  const interior = everywhere.filter((i) => axes.every((a) => position(i, a) >= 1 && position(i, a) <= cells[a]));
  // Vertex i is the upper corner of cell i.
  const vertices = everywhere.filter((i) => axes.every((a) => position(i, a) <= cells[a]));

  /** The 2^d entries of a block that spans two positions along each of the given axes. */
  const block = (field: State[], first: number, spanned: number[]): State[] =>
    spanned.reduce((indices, a) => indices.flatMap((i) => [i, i + stride[a]]), [first]).map((i) => field[i]);

  /** base - dt div F at the centre of the block at `first`, with F taken of the mean state on each of its faces. */
  const advance = (base: State, dt: number, field: State[], first: number): State => {
    let result = base;
    for (const a of axes) {
      const across = axes.filter((other) => other !== a);
      const lowerFlux = flux(mean(block(field, first, across)), a, gamma);
      const upperFlux = flux(mean(block(field, first + stride[a], across)), a, gamma);
      result = addDifference(result, -dt / dx[a], upperFlux, lowerFlux);
    }
    return result;
  };

  /** Each axis also copies the ghosts of the axes before it, which fills edges and corners. */
  const fillGhosts = (field: State[]): void => {
    for (const a of axes) {
      for (const i of everywhere) {
        if (position(i, a) >= 1 && position(i, a) <= cells[a]) continue;
        const inward = position(i, a) === 0 ? stride[a] : -stride[a];
        field[i] = [...field[i + (boundaries[a] === 'periodic' ? cells[a] : 1) * inward]];
        if (boundaries[a] === 'wall') field[i][1 + a] *= -1;
      }
    }
  };

  const timeStep = (field: State[]): number => {
    let fastest = 0;
    for (const i of interior) {
      const { rho, u, v, w, p } = toPrimitive(field[i], gamma);
      const advection = Math.sqrt(axes.reduce((sum, a) => sum + ([u, v, w][a] / dx[a]) ** 2, 0));
      fastest = Math.max(fastest, advection + Math.sqrt((gamma * p) / rho) / Math.min(...dx));
    }
    return cfl / fastest;
  };

  const richtmyer = (field: State[], dt: number): State[] => {
    const half: State[] = [];
    for (const i of vertices) half[i] = advance(mean(block(field, i, axes)), dt / 2, field, i);
    const toLowerCorner = axes.reduce((sum, a) => sum + stride[a], 0);
    const next = [...field];
    for (const i of interior) next[i] = advance(field[i], dt, half, i - toLowerCorner);
    return next;
  };

  const shuman = (field: State[], settings: PlainFilter): State[] => {
    const jump = (i: number, j: number): number => Math.abs(field[j][0] - field[i][0]);
    const next = [...field];
    for (const a of axes) {
      let largestJump = 0;
      for (const i of interior) largestJump = Math.max(largestJump, jump(i, i - stride[a]), jump(i, i + stride[a]));
      for (const i of interior) {
        for (const j of [i - stride[a], i + stride[a]]) {
          next[i] = addDifference(next[i], theta(settings, jump(i, j), largestJump) / 4, field[j], field[i]);
        }
      }
    }
    return next;
  };

  let field: State[] = everywhere.map(() => [NaN, NaN, NaN, NaN, NaN]);
  for (const i of interior) {
    const [x, y = 0, z = 0] = axes.map((a) => lower[a] + (position(i, a) - 0.5) * dx[a]);
    field[i] = toState(initial(x, y, z), gamma);
  }
  let time = 0;
  for (let step = 0; step < steps; step++) {
    const dt = timeStep(field);
    fillGhosts(field);
    field = richtmyer(field, dt);
    if (filter) {
      fillGhosts(field);
      field = shuman(field, filter);
    }
    time += dt;
  }
  const read = (name: keyof Primitive): Float64Array =>
    Float64Array.from(interior, (i) => toPrimitive(field[i], gamma)[name]);
  return { time, rho: read('rho'), u: read('u'), v: read('v'), w: read('w'), p: read('p') };
}
