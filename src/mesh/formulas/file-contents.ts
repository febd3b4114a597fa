import type { Grid } from '../grid/grid.js';
import type { ReferenceSystem } from '../grid/reference-system.js';

/** A field's value at a cell, which may be a ghost cell. Both lists have one entry per axis. */
export type Sampler = (position: readonly number[], cell: readonly number[]) => number;

/** A raster, from any format: values at the crossings of grid lines, x fastest. NaN is a hole. */
export interface Lattice {
  /** The places of the lines along each axis, ascending. */
  readonly lines: readonly Float64Array[];
  /** How far the data reach, which is half a pixel beyond the outer lines. */
  readonly bounds: readonly (readonly [number, number])[];
  readonly values: Float64Array;
  readonly reference?: ReferenceSystem;
  /** The metres in one unit of the values, if the file says that they are lengths. */
  readonly heightUnit?: number;
}

/** Which of the things in a file is wanted. */
export interface LayerChoice {
  /** Of the grid. */
  readonly dimensions: number;
  /** The key that the file is given for, which names the column or the variable unless an option does. */
  readonly key: string;
  readonly column?: string | number;
  readonly variable?: string;
  /** For dimensions of a variable, the one entry to take, counted from 0, or from -1 at the end. */
  readonly index?: Readonly<Record<string, number>>;
}

export interface FieldRequest extends Omit<LayerChoice, 'dimensions'> {
  readonly grid: Grid;
  /** Takes the place of the file's own reference system. */
  readonly crs?: string | number;
  /** The value where the file has none. */
  readonly missing?: number;
}

/** A plane grid: x and y at each node, the first index fastest. */
export interface NodeGrid {
  readonly counts: readonly number[];
  readonly nodes: readonly Float64Array[];
}

/** Which columns of a table hold a series. `key` is its name in the case. */
export interface SeriesChoice {
  readonly key: string;
  readonly time?: string | number;
  readonly column?: string | number;
}

export interface SeriesRows {
  readonly times: readonly number[];
  readonly values: readonly number[];
  /** Where the user finds a row. */
  describe(row: number): string;
}

/** Negative inside. It is exact within `reach` of the surface, and further out at least two thirds of the truth. */
export type SurfaceDistance = (x: number, y: number, z: number, reach: number) => number;

export type Vertex = readonly [number, number];

/** What a file can be read as. Each reading is made once. */
export interface FileContents {
  /** Whether a raster in it can say what its coordinates mean. */
  readonly mayHaveSystem: boolean;
  field(request: FieldRequest): Sampler;
  /** Undefined if the values have no coordinates. */
  raster(choice: LayerChoice): Lattice | undefined;
  nodeGrid(): NodeGrid;
  series(choice: SeriesChoice): SeriesRows;
  polygon(): readonly Vertex[];
  airfoil(): readonly Vertex[];
  solid(): SurfaceDistance;
}
