/** The grids whose cells differ in width or direction. A scheme for equal cells is not consistent on them. */
export const UNEVEN_GRIDS = ['stretched', 'mapped', 'sphere'] as const;
export type UnevenGrid = (typeof UNEVEN_GRIDS)[number];

export type Need = 'one variable' | 'linear flux' | 'waves' | 'no walls' | 'constant section' | 'spare buffers';

/** Where a scheme holds. The table in case/combinations.ts refuses it elsewhere. */
export interface Scope {
  /** Default: all. */
  readonly dimensions?: readonly number[];
  readonly grids?: readonly UnevenGrid[];
  readonly needs?: readonly Need[];
  /** The remedy for a case in other dimensions, or with an equation that lacks what it needs. */
  readonly instead?: string;
}
