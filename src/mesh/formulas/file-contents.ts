/** A field's value at a cell, which may be a ghost cell. Both lists have one entry per axis. */
export type Sampler = (position: readonly number[], cell: readonly number[]) => number;

export interface FieldRequest {
  readonly cells: readonly number[];
  /** The key that the file is given for, which names the column unless `column` does. */
  readonly key: string;
  readonly column?: string | number;
  /** The value where the file has none. */
  readonly missing?: number;
}

/** Negative inside. It is exact within `reach` of the surface, and further out at least two thirds of the truth. */
export type SurfaceDistance = (x: number, y: number, z: number, reach: number) => number;

export type Vertex = readonly [number, number];

/** What a file can be read as. Each reading is made once. */
export interface FileContents {
  field(request: FieldRequest): Sampler;
  polygon(): readonly Vertex[];
  airfoil(): readonly Vertex[];
  solid(): SurfaceDistance;
}
