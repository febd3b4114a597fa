import { operations, type OperationName } from './operations.js';

/** A displacement in whole cells along x, y and z. */
export type Offset = readonly [number, number, number];
export const ORIGIN: Offset = [0, 0, 0];

/** An array over the padded grid, one plane per component. Its identity is the object itself. */
export interface Storage {
  readonly components: number;
  /** @internal What its planes hold, for people to read. */
  readonly names?: readonly string[];
  /** @internal Conserved variables, or the truth values of cells. Other storages hold numbers with no such meaning. */
  readonly holds?: 'state' | 'flags';
  /** @internal So many of them, the last, are planes that a scheme carries beside the state. They have no ghost cells. */
  readonly carried?: number;
  /** @internal Set if the values come from a file, by a load's operands. Only the interpreter can follow that. */
  readonly file?: {
    readonly path: readonly (string | number)[];
    /** Why a kernel cannot have it, if it is not that of a file. */
    readonly refusal?: string;
    lookUp(operands: number[]): number;
  };
}

/** One value that a kernel reduces the grid to, and that is zero at the start of each step. */
export interface ReductionVariable {
  /**
   * `maximum`: of non-negative values. `count`: of non-zero values.
   * `locate`: the smallest non-zero whole value, and the first cell that has it.
   */
  readonly kind: 'maximum' | 'count' | 'locate';
}

/** A function of time that is linear between rows, and constant after the last. It is plain data. */
export interface Series {
  readonly name: string;
  /** Its place in the clock. */
  readonly slot: number;
  /** Ascending from 0. Rows at the same time make a jump. */
  readonly times: readonly number[];
  readonly values: readonly number[];
  /** The times for which the case says what it is. */
  readonly span: readonly [number, number];
}

/** What a step sees of a series: the two ends of a line, and the value that the next step starts from. */
export const SERIES_PARTS = ['start', 'end', 'next'] as const;
export type SeriesPart = (typeof SERIES_PARTS)[number];

export type Leaf =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'truth'; readonly value: boolean }
  | { readonly kind: 'parameter'; readonly name: string; readonly value: number; readonly isOrigin?: boolean }
  | { readonly kind: 'machine'; readonly name: 'roundoff' | 'underflow' }
  | { readonly kind: 'clock'; readonly name: 'dt' | 'time' }
  | { readonly kind: 'series'; readonly series: Series; readonly part: SeriesPart }
  | { readonly kind: 'index'; readonly axis: number }
  | { readonly kind: 'load'; readonly storage: Storage; readonly component: number }
  | { readonly kind: 'reducer'; readonly reducer: ReductionVariable };

/** A node's value at an offset from the current cell. */
export interface Reference {
  readonly node: Node;
  readonly offset: Offset;
}

/**
 * An expression with its translation taken out: on each axis the smallest operand offset is zero. So the same
 * expression at two cells is one node at two offsets, which is what lets a kernel carry it from cell to cell.
 */
export type Node = {
  /** Bit `a` is set if the value changes along axis `a`. */
  readonly varies: number;
  readonly operands: readonly Reference[];
  /** A name for the generated code. */
  label?: string;
} & (Leaf | { readonly kind: 'operation'; readonly operation: OperationName });

export function variesAlong(node: Node, axis: number): boolean {
  return ((node.varies >> axis) & 1) === 1;
}

export function yieldsCondition(node: Node): boolean {
  return node.kind === 'truth' || (node.kind === 'operation' && operations[node.operation].yieldsCondition === true);
}

export function offsetOf(component: (axis: number) => number): Offset {
  return [component(0), component(1), component(2)];
}

export function along(axis: number, cells: number): Offset {
  return offsetOf((other) => (other === axis ? cells : 0));
}

/** Lowering spends much of its time here, hence no loop over the axes, and no new offset where it would be zero. */
export function translate({ node, offset }: Reference, by: Offset): Reference {
  const x = node.varies & 1 ? offset[0] + by[0] : 0;
  const y = node.varies & 2 ? offset[1] + by[1] : 0;
  const z = node.varies & 4 ? offset[2] + by[2] : 0;
  return { node, offset: x || y || z ? [x, y, z] : ORIGIN };
}

/** Every node under the roots, once, operands first. */
export function nodesUnder(roots: readonly Reference[]): Node[] {
  const seen = new Set<Node>();
  const visit = ({ node }: Reference): void => {
    if (seen.has(node)) return;
    for (const operand of node.operands) visit(operand);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}

export function dependsOnTime(roots: readonly Reference[]): boolean {
  return nodesUnder(roots).some((node) => node.kind === 'series' || (node.kind === 'clock' && node.name === 'time'));
}
