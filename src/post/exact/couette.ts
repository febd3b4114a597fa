import { entry } from '../../base/catalogue.js';
import { CaseError, type Path } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { dependsOnTime } from '../../ir/expression/node.js';
import { STEP_TIME } from '../../ir/expression/scalar.js';
import { numbersOf } from '../../ir/interpreter/numeric.js';
import { tabulate } from '../../ir/interpreter/tabulate.js';
import { coordinate } from '../../mesh/grid/grid.js';
import { VELOCITY_NAMES } from '../../physics/model/equation.js';
import { viscosityLaw } from '../../physics/model/viscosity-law.js';
import { probeOf, sampleOn } from './sample.js';
import { solutionOf, viscousGas, type ExactContext, type ExactSolution } from './solution.js';

/** The gap is tabulated in this many equal steps of velocity, which is good to about 1e-9. */
const STEPS = 2 ** 14;

interface Plate {
  readonly velocity: readonly number[];
  readonly temperature?: number;
}

function platesOf({ grid, boundaries }: ExactContext, path: Path): { axis: number; plates: Plate[] } {
  const refuse = (cause: string): never => {
    throw new CaseError(path, `this holds ${cause}. Change the case, or remove "exact".`);
  };
  const dimensions = grid.cells.length;
  const axis = boundaries.findIndex((sides) => sides.every(({ held }) => held));
  const isChannel = axis >= 0 && boundaries.every(([{ kind }], other) => other === axis || kind === 'periodic');
  if (!isChannel || grid.nodes || grid.geometry) refuse('between two flat no-slip sides, with the others periodic');
  const position = range(dimensions).map((other) => coordinate(grid, other, false));
  const plates = boundaries[axis].map(({ held }): Plate => {
    const values = (held?.at({ position, time: STEP_TIME }) ?? []).filter((value) => value !== undefined);
    if (values.some(({ node }) => node.varies) || dependsOnTime(values))
      refuse('for walls that are uniform and steady');
    const numbers = numbersOf(values);
    return { velocity: numbers.slice(0, dimensions), temperature: numbers[dimensions] };
  });
  if (plates.every(({ temperature }) => !temperature)) refuse('only if a wall has a T, which lets the heat out');
  return { axis, plates };
}

/** The integrals of tabulated values from the start to each entry, by the trapezoidal rule. */
function runningIntegral(values: Float64Array): Float64Array {
  let total = 0;
  return values.map((value, place) => (total += place && (values[place - 1] + value) / 2));
}

/** Where in a rising table a value lies, from 0 to 1. */
function shareAt(table: Float64Array, value: number): number {
  let [below, above] = [0, STEPS];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (table[middle] <= value) below = middle;
    else above = middle;
  }
  return (below + (value - table[below]) / (table[above] - table[below])) / STEPS;
}

/**
 * The shear stress and the energy flux are constant across the gap. With s from 0 to 1 in the velocity, that gives
 * T = T_0 + (T_1 - T_0) s + Pr U^2 s (1 - s) / (2 c_p), and dy proportional to mu(T) ds. The mass of gas sets p.
 */
export const couette = entry({
  name: 'couette',
  summary: 'The steady flow of a viscous gas between two no-slip sides, with the mass of the initial state.',
  options: {},
  create(_, context: ExactContext, path): ExactSolution {
    const { grid, equation, initial } = context;
    const { gamma, prandtl, R, viscosity } = viscousGas(context, path);
    const { axis, plates } = platesOf(context, path);
    const [lower, upper] = plates;
    const slip = upper.velocity.map((part, place) => part - lower.velocity[place]);
    const heating = (prandtl * (gamma - 1) * Math.hypot(...slip) ** 2) / (2 * gamma * R);
    const [first, last] = [0, 1].map(
      (side) => plates[side].temperature ?? Number(plates[1 - side].temperature) + heating,
    );
    const temperatureAt = (share: number): number => first + (last - first) * share + heating * share * (1 - share);

    const temperatures = Float64Array.from(range(STEPS + 1), (step) => temperatureAt(step / STEPS));
    const [viscosities] = tabulate([temperatures], ([T]) => [viscosityLaw(viscosity, path)(T)]);
    const heights = runningIntegral(viscosities);
    const coldness = runningIntegral(viscosities.map((mu, step) => mu / temperatures[step]))[STEPS] / heights[STEPS];
    const [densities] = sampleOn(probeOf(grid), equation, 0, (point) => initial.primitivesAt(point).slice(0, 1));
    const p = (R * densities.reduce((a, b) => a + b)) / densities.length / coldness;

    return solutionOf(['T', 'rho', ...VELOCITY_NAMES.slice(0, slip.length), 'p'], (position) => {
      const height = (position[axis] - grid.lower[axis]) / (grid.upper[axis] - grid.lower[axis]);
      const share = shareAt(heights, height * heights[STEPS]);
      const T = temperatureAt(share);
      return [T, p / (R * T), ...slip.map((part, place) => lower.velocity[place] + part * share), p];
    });
  },
});
