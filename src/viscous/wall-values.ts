import type { FormulaReader } from '../case/formula.js';
import { VELOCITY_NAMES, type Equation, type Place } from '../equations/equation.js';
import { CaseError, type Path } from '../errors.js';
import { parameter, scalar, type Scalar } from '../expression/scalar.js';

/** For each potential of the equation's diffusion: its value on a no-slip wall, or nothing if the wall insulates. */
export type WallValues = (place: Place) => readonly (Scalar | undefined)[];

export type WallSettings = Readonly<Partial<Record<'u' | 'v' | 'w' | 'T', string | number>>>;

export function readWallValues(
  given: WallSettings,
  { equation, formula }: { readonly equation: Equation; readonly formula: FormulaReader },
  path: Path,
): WallValues {
  const names = equation.diffusion?.names;
  if (!names?.includes('T')) {
    throw new CaseError(path, `no-slip is for the equation navier-stokes, not ${equation.name}. Use a slip wall.`);
  }
  const stray = VELOCITY_NAMES.find((name) => given[name] !== undefined && !names.includes(name));
  if (stray) throw new CaseError([...path, stray], 'the grid has no axis for this velocity. Remove it.');
  const values = names.map((name): ((place: Place) => Scalar | undefined) => {
    const source = Object.hasOwn(given, name) ? given[name as keyof WallSettings] : undefined;
    if (source === undefined) return () => (VELOCITY_NAMES.some((each) => each === name) ? scalar(0) : undefined);
    // A plain number reaches the kernels as data, so that a new value compiles nothing.
    if (typeof source === 'number') return () => parameter([...path, name].join('_'), source);
    return formula(source, [...path, name]).at;
  });
  return (place) => values.map((at) => at(place));
}
