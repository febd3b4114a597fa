import { asNumber, type Operand, type Scalar } from '../expression/scalar.js';

/** One scalar per variable. */
export type State = readonly Scalar[];

/** For each axis, whether values stand on faces (index i means i + 1/2) or at centres. */
export type Staggering = readonly [boolean, boolean, boolean];
export const CENTRES: Staggering = [false, false, false];

export function describeStaggering(staggering: Staggering): string {
  return `(${staggering.map((onFace, axis) => 'ijk'[axis] + (onFace ? '+1/2' : '')).join(', ')})`;
}

/** Symbolic values at every centre, face, edge or corner of the grid. Fields combine only where they coincide. */
export class Field {
  readonly values: State;

  constructor(
    values: readonly Operand[],
    readonly staggering: Staggering,
  ) {
    this.values = values.map(asNumber);
  }

  plus(other: Field): Field {
    return this.zip(other, (a, b) => a.plus(b));
  }

  minus(other: Field): Field {
    return this.zip(other, (a, b) => a.minus(b));
  }

  /** Scales by a value that is the same everywhere, or by a field. */
  times(factor: Operand | Field): Field {
    return factor instanceof Field ? this.zip(factor, (a, b) => a.times(b)) : this.map((a) => a.times(factor));
  }

  /** Applies a function to each variable. */
  map(f: (value: Scalar, variable: number) => Operand): Field {
    return new Field(this.values.map(f), this.staggering);
  }

  /** Combines two fields variable by variable. A field with one variable pairs with all of the other's. */
  zip(other: Field, f: (a: Scalar, b: Scalar) => Operand): Field {
    return pointwise([this, other], (a, b) => {
      if (a.length === 1) return b.map((value) => f(a[0], value));
      if (b.length !== 1 && b.length !== a.length) {
        throw new Error(`Cannot combine a field of ${a.length} variables with one of ${b.length}.`);
      }
      return a.map((value, variable) => f(value, b[b.length === 1 ? 0 : variable]));
    });
  }
}

export function requireStaggering(field: Field, staggering: Staggering): Field {
  if (field.staggering.some((onFace, axis) => onFace !== staggering[axis])) {
    const [found, wanted] = [field.staggering, staggering].map(describeStaggering);
    throw new Error(`A field at ${found} is used at ${wanted}. Move it there with mu or delta.`);
  }
  return field;
}

/** A new field from the states of fields that stand at the same points. */
export function pointwise(fields: readonly Field[], f: (...states: State[]) => readonly Operand[]): Field {
  const { staggering } = fields[0];
  return new Field(f(...fields.map((field) => requireStaggering(field, staggering).values)), staggering);
}

export function total(fields: readonly Field[]): Field {
  return fields.reduce((a, b) => a.plus(b));
}
