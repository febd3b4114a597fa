import type { UserScheme } from '../numerics/schemes/define.js';
import type { Body } from '../physics/bodies/bodies.js';
import type { UserEquation } from '../physics/equations/define.js';

/** A number, or an expression such as `"x < 0.5 ? 1 : 0.125"`. */
export type Expression = number | string;

/** A bare name, or a name with options. */
export type Named = string | { readonly name: string; readonly [option: string]: unknown };

export type BoundarySetting = string | { readonly type: string; readonly [option: string]: unknown };
type Sides = BoundarySetting | readonly BoundarySetting[];
/** One raster or column of a file. */
interface Layer {
  readonly file: string;
  readonly column?: string | number;
  readonly variable?: string;
  readonly index?: Readonly<Record<string, number>>;
  readonly crs?: string | number;
}
/** An expression, or values from a file. */
type FieldSource = Expression | (Layer & { readonly missing?: number; readonly scale?: number });
/** A function of time, from rows of [time, value] or from the columns of a file. */
interface TimeSeries {
  readonly series:
    | readonly (readonly Expression[])[]
    | { readonly file: string; readonly time?: string | number; readonly column?: string | number };
  readonly between?: string;
  readonly beyond?: Expression;
  readonly start?: Expression;
  readonly unit?: Expression;
}
type PerAxis = Expression | readonly Expression[];

/** A problem to solve, as a case file holds it. docs/cases.md describes each key. */
export interface Case {
  readonly title?: string;
  readonly description?: string;
  readonly define?: Readonly<Record<string, FieldSource | TimeSeries>>;
  readonly equation: Named | UserEquation;
  readonly grid: {
    readonly cells: PerAxis;
    readonly extent?: Layer & { readonly spacing?: Expression };
    /** The reference system of x and y, such as "EPSG:32633". */
    readonly crs?: string | number;
    readonly lower?: PerAxis;
    readonly upper?: PerAxis;
    readonly geometry?: string;
    readonly radius?: Expression;
    readonly poles?: string;
    readonly area?: Expression;
    readonly stretch?: string | Readonly<Partial<Record<'x' | 'y' | 'z', string>>>;
    readonly edges?: PerAxis | Readonly<Partial<Record<'x' | 'y' | 'z', PerAxis>>>;
    /** Expressions, or a Plot3D file. */
    readonly map?: {
      readonly x?: Expression;
      readonly y?: Expression;
      readonly file?: string;
      readonly scale?: Expression;
    };
    /** The nodes move with the gas. docs/lagrangian.md describes it. */
    readonly moving?: boolean;
  };
  /** Required, unless there is a `freestream`. */
  readonly initial?: Readonly<Record<string, FieldSource>>;
  /** `mach`, `angle` in degrees, and any fields but the velocity. */
  readonly freestream?: Readonly<Record<string, Expression>>;
  /** An empty list makes ready for bodies that `setBodies` adds later. */
  readonly bodies?: readonly Body[];
  readonly boundaries?: Sides | { readonly x?: Sides; readonly y?: Sides; readonly z?: Sides };
  readonly scheme?: Named | UserScheme;
  readonly dissipation?: Named | readonly Named[];
  readonly guard?: boolean;
  readonly time: {
    readonly end?: Expression;
    readonly steps?: Expression;
    readonly cfl?: Expression;
    readonly dt?: Expression;
    readonly steady?:
      Expression | { readonly tolerance: Expression; readonly local?: boolean; readonly multigrid?: Expression };
  };
  readonly output?: {
    readonly every?: Expression;
    readonly times?: readonly Expression[];
    readonly formats?: readonly string[];
    readonly fields?: readonly string[];
  };
  /** `every`: steps between rows of the history. `area`: for coefficients. `probes`: points and lines, by name. */
  readonly measure?: {
    readonly every?: Expression;
    readonly area?: Expression;
    /** Fields to keep over the run, as `max_h` and so on. `arrival` gives each a threshold. */
    readonly max?: string | readonly string[];
    readonly min?: string | readonly string[];
    readonly mean?: string | readonly string[];
    readonly arrival?: Readonly<Record<string, Expression>>;
    readonly balance?: boolean;
    readonly probes?: Readonly<
      Record<string, PerAxis | { readonly from: PerAxis; readonly to: PerAxis; readonly points?: Expression }>
    >;
  };
  /** The solution to measure errors against: a named one, or an expression for each of some fields. */
  readonly exact?: Named | Readonly<Record<string, Expression>>;
}
