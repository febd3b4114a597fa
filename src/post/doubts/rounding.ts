import { range } from '../../base/lists.js';
import { formats } from '../../base/precision.js';
import { select } from '../../ir/expression/functions.js';
import { ORIGIN, offsetOf, variesAlong } from '../../ir/expression/node.js';
import { STEP_TIME, scalar } from '../../ir/expression/scalar.js';
import { CENTRES, type State } from '../../ir/fields/field.js';
import { interiorOf, type Region } from '../../ir/fields/layout.js';
import { evaluateRuns } from '../../ir/interpreter/evaluate.js';
import { insideBody } from '../../numerics/immersed/immerse.js';
import type { Point } from '../../physics/model/equation.js';
import type { StateFormula } from '../../physics/model/state-formula.js';
import { withValues } from '../../physics/model/variables.js';
import type { Doubt, Evidence } from './evidence.js';
import { cellsAcross, countsOf, largestOf, layerOf, survey } from './survey.js';

const IN_F64 = 'run it in f64 on the CPU (precision: f64)';

/** p = (gamma - 1) (E - rho u^2 / 2) is then off by several per cent, after a few roundings of E. */
const LEAST_INTERNAL_SHARE = 256 * formats.f32.roundoff;

/** In a gas so fast or so cold that rounding the total energy swamps the internal one. */
export const lostPressure: Doubt = async (evidence) => {
  const { equation, grid } = evidence.space;
  const { energy, momentum } = equation.roles;
  if (evidence.precision !== 'f32' || energy === undefined) return undefined;
  const columns = await survey(evidence, cellsAcross(interiorOf(grid)), [ORIGIN], ([state]) => {
    const atRest = withValues(
      equation.toPrimitive(state),
      momentum,
      momentum.map(() => scalar(0)),
    );
    return [equation.toConserved(atRest)[energy].below(state[energy].times(LEAST_INTERNAL_SHARE)), scalar(1)];
  });
  const [lost, all] = countsOf(evidence, columns);
  // A few cells at the edge of a vacuum are no jet.
  if (lost <= all / 100) return undefined;
  const share = `${Math.round((100 * lost) / all)}% of the cells`;
  return `In ${share} the gas is so fast or so cold that f32 cannot tell its pressure from rounding: if that matters, ${IN_F64}.`;
};

/** A wave with fewer than this many roundings from trough to crest is visibly wrong after a few hundred steps. */
const WEAKEST_WAVE = 256 * formats.f32.roundoff;
/** Less than this is the rounding of the case's own expressions. */
const NO_WAVE = 1e-13;
/** Data on a side are looked at this many times in a run. */
const MOMENTS = 17;

/** The least and the greatest value of each of some expressions. */
class Extremes {
  readonly values: { least: number; greatest: number }[] = [];

  add(columns: readonly Float64Array[], count = columns[0].length): void {
    columns.forEach((column, place) => {
      const each = (this.values[place] ??= { least: Infinity, greatest: -Infinity });
      for (let item = 0; item < count; item++) {
        // A NaN, as inside a body, passes neither test.
        if (column[item] < each.least) each.least = column[item];
        if (column[item] > each.greatest) each.greatest = column[item];
      }
    });
  }
}

/** The largest range of any primitive variable over its size. A fluid's velocity is sized by its sound too. */
function amplitudeOf(evidence: Evidence, { values }: Extremes): number {
  const { roles } = evidence.space.equation;
  const [lows, highs] = [values.map(({ least }) => -least), values.map(({ greatest }) => greatest)].map((own) =>
    largestOf(evidence, own),
  );
  const sizes = highs.map((high, place) => Math.max(high, lows[place]));
  const sound = roles.densities.length > 0 ? sizes[sizes.length - 1] : 0;
  const shares = sizes.slice(0, -1).map((size, place) => {
    return (highs[place] + lows[place]) / Math.max(size, roles.momentum.includes(place) ? sound : 0) || 0;
  });
  return Math.max(...shares);
}

/** Of the data that the case gives, which are known in f64 however weak they are. */
export const lostWave: Doubt = async (evidence) => {
  const { problem, space, plan, precision, coefficients, distance } = evidence;
  const { equation, grid, boundaries, immersion } = space;
  if (precision !== 'f32') return undefined;
  const withSound = (primitives: State, point: Point): State => [
    ...primitives,
    equation.speeds(equation.toConserved(primitives), point).signal,
  ];
  const extremes = new Extremes();
  const cells = cellsAcross(interiorOf(grid));
  extremes.add(
    await survey(evidence, cells, [ORIGIN], ([state], point) => withSound(equation.toPrimitive(state), point)),
  );
  // Nearly every case ends here. The rest need all their cells, as a survey may see only the tail of a strong pulse.
  if (amplitudeOf(evidence, extremes) > 2 * WEAKEST_WAVE) return undefined;

  const given = new Extremes();
  const arrays = new Map([[space.coefficients, coefficients]]);
  if (immersion && distance) arrays.set(immersion.distance, distance);
  const look = ({ primitivesAt }: StateFormula, { start, size }: Region, time: number): void => {
    const point = space.pointAt(CENTRES, STEP_TIME);
    const values = withSound(primitivesAt(point), point);
    const varies = (axis: number): boolean => values.some(({ node }) => variesAlong(node, axis));
    const isUniform = !space.axes.some(varies);
    const roots = immersion && !isUniform ? values.map((value) => select(insideBody(immersion), NaN, value)) : values;
    const region = { start, size: isUniform ? offsetOf(() => 1) : size };
    evaluateRuns(roots, region, { layout: plan.layout, arrays, time, precision }, (rows, _, count) =>
      given.add(rows, count),
    );
  };
  look(problem.initial, plan.layout.interior, 0);
  boundaries.forEach((sides, axis) =>
    sides.forEach(({ given: data }, side) => {
      const { corner, interior } = plan.layout;
      const isHeld = side ? corner[axis] + interior.size[axis] === grid.cells[axis] : corner[axis] === 0;
      // Spaced unevenly, so that no period hides a signal.
      const times = range(data?.variesInTime ? MOMENTS : 1).map(
        (n) => (problem.time.end ?? 1) * Math.sqrt(n / MOMENTS),
      );
      for (const time of times) if (data && isHeld) look(data, layerOf(interior, axis, side), time);
    }),
  );
  const amplitude = amplitudeOf(evidence, given);
  if (amplitude < NO_WAVE || amplitude > WEAKEST_WAVE) return undefined;
  const cause = `The given state varies by only ${amplitude.toExponential(0)} of its size, which f32 loses in rounding`;
  return `${cause}: ${IN_F64}, or solve for the disturbance alone, as with the equation acoustics.`;
};
