import * as z from 'zod/mini';
import { entry } from '../../base/catalogue.js';
import { CaseError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { keys, read } from '../../base/schema.js';
import { selectEach } from '../../ir/expression/functions.js';
import { number, positive } from '../../ir/expression/numbers.js';
import { parameter, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { State } from '../../ir/fields/field.js';
import { numbersOf } from '../../ir/interpreter/numeric.js';
import type { Grid } from '../../mesh/grid/grid.js';
import type { Equation, Point, Side } from '../model/equation.js';
import { intoFrame, outOfFrame } from '../model/frame.js';
import type { StateFormula } from '../model/state-formula.js';
import { pressurePlace } from './balance.js';
import type { Boundary, BoundaryContext, Ghost } from './boundary.js';
import { lastCells } from './last-cells.js';
import { withIncomingWaves } from './open.js';
import { lettingOut } from './outflow.js';
import { flowAt, machOf, towardsFarState, withEnteringSound, type Flow } from './sound.js';

/** A Mach number, an angle from x towards y in degrees, and any fields but the velocity. */
export interface FreestreamSettings {
  readonly mach: number;
  readonly angle: number;
  readonly [field: string]: number;
}

/** The undisturbed flow far from the bodies. */
export interface Freestream {
  readonly settings: FreestreamSettings;
  readonly primitives: readonly number[];
  readonly speed: number;
  /** Where its equation may be evaluated: anywhere will do. */
  readonly point: Point;
  /** The kernels' parameters that hold the primitives. */
  readonly parameters: Readonly<Record<string, number>>;
  readonly state: StateFormula;
}

const PATH = ['freestream'];
const FASTEST = 1e6;

export function readFreestream(value: unknown, equation: Equation, grid: Grid): Freestream {
  const dimensions = grid.cells.length;
  if (!equation.pressureVariable || !equation.waves) {
    throw new CaseError(
      PATH,
      `${equation.name} ${equation.isInMassCoordinates ? 'has no stream through its sides' : 'is no fluid'}. Give "initial" and "boundaries" in its place.`,
    );
  }
  const { momentum } = equation.roles;
  const fields = equation.primitives
    .filter((_, place) => !momentum.includes(place))
    .map(({ name, fallback }) => [
      name,
      fallback === undefined ? z._default(positive, 1) : z._default(number(), fallback),
    ]);
  const schema = keys({
    ...Object.fromEntries(fields),
    mach: number(z.number().check(z.gte(0), z.lte(FASTEST))),
    angle: z._default(number(), 0),
  });
  const settings = read(schema, value, PATH) as FreestreamSettings;
  if ((dimensions === 1 || grid.geometry) && settings.angle % 180 !== 0) {
    const remedy = `Make the angle 0 or 180, or use a Cartesian grid in ${dimensions + 1}D.`;
    throw new CaseError([...PATH, 'angle'], `on this grid a stream can run only along x. ${remedy}`);
  }

  const atRest = equation.primitives.map(({ name }, place) => (momentum.includes(place) ? 0 : settings[name]));
  const zeros = (count: number): Point['position'] => range(count).map(() => scalar(0));
  const point = { position: zeros(dimensions), time: scalar(0), coefficients: zeros(equation.coefficients.length) };
  const [sound] = numbersOf([equation.speeds(equation.toConserved(atRest.map(scalar)), point).signal]);
  const velocity = directionOf(settings).map((part) => settings.mach * sound * part);
  const primitives = atRest.map((value, place) => velocity[momentum.indexOf(place)] ?? value);
  if (!numbersOf(equation.toConserved(primitives.map(scalar))).every((each) => Number.isFinite(Math.fround(each)))) {
    throw new CaseError(PATH, 'its state is beyond the range of 32-bit floats. Use other units.');
  }
  const named = equation.primitives.map(({ name }, place) => [`freestream ${name}`, primitives[place]] as const);
  return {
    settings,
    primitives,
    speed: settings.mach * sound,
    point,
    parameters: Object.fromEntries(named),
    state: { path: PATH, variesInTime: false, primitivesAt: () => named.map((each) => parameter(...each)) },
  };
}

/** A stream along an axis has no part across it, not even by rounding. */
export function directionOf({ angle }: FreestreamSettings): [number, number, number] {
  const [cosine, sine] = [Math.cos, Math.sin].map((f) => f((angle * Math.PI) / 180));
  return angle % 90 === 0 ? [Math.round(cosine) + 0, Math.round(sine) + 0, 0] : [cosine, sine, 0];
}

/** For a subsonic stream that leaves through the side or runs along it. What turns and comes in is the stream's fluid. */
function heldToStream(equation: Equation, ghost: Ghost, last: Side, far: State): State {
  const [inside, stream] = [last.state, far].map((state) => flowAt(equation, ghost, { ...last, state }));
  const held = withEnteringSound(equation, ghost, last, towardsFarState(equation, inside, stream));
  const own = equation.toPrimitive(intoFrame(equation, ghost.frame, held));
  const kept = [pressurePlace(equation), equation.roles.momentum[ghost.axis]];
  const primitives = stream.primitives.map((value, place) => (kept.includes(place) ? own[place] : value));
  const fresh = outOfFrame(equation, ghost.frame, equation.toConserved(primitives));
  return selectEach(inside.normal.plus(stream.normal).below(0), fresh, held);
}

/** The kernel chooses among its forms, since the Mach number and the angle can change during a run. */
export const freestreamBoundary = entry({
  name: 'freestream',
  summary: "The case's freestream comes in, and waves, wakes and shocks leave. The default in a case that has one.",
  options: {},
  create(_, context: BoundaryContext, path): Boundary {
    const { equation, grid, freestream } = context;
    const { waves } = equation;
    if (!freestream || !waves) throw new CaseError(path, 'the case has no stream. Add "freestream: { mach: 2 }".');
    return {
      kind: 'continued',
      bringsFlow: true,
      state(ghost) {
        const cells = lastCells(grid, ghost);
        const far = equation.toConserved(freestream.state.primitivesAt(ghost.point));
        const [stream, inside] = [far, cells.last.state].map((state) =>
          flowAt(equation, ghost, { ...cells.last, state }),
        );
        const rushesIn = ({ normal, sound }: Flow): Scalar => normal.below(sound.negated());
        const isSupersonic = machOf(stream).above(1);
        // Behind a shock that leaves the grid the far state does not hold, and its waves would reflect the shock.
        const unbalanced = { inner: cells.second.state, outwards: (state: State): State => state };
        const leaving = selectEach(
          isSupersonic,
          lettingOut(context, ghost, cells, unbalanced, { state: far, hold: scalar(1) }),
          heldToStream(equation, ghost, cells.last, far),
        );
        const enters = stream.normal.below(0).and(isSupersonic.and(inside.normal.above(0)).not());
        const open = selectEach(enters, withIncomingWaves(equation, waves, ghost, far), leaving);
        return selectEach(rushesIn(stream).or(rushesIn(inside)), far, open);
      },
    };
  },
});
