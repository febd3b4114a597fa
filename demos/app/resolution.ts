export const countOf = (cells: readonly number[]): number => cells.reduce((total, count) => total * count, 1);

/** Cells scaled along every axis. Larger counts are multiples of 8, which multigrid can coarsen. */
export function scaleCells(cells: readonly number[], factor: number): number[] {
  if (factor === 1) return [...cells];
  return cells.map((count) => {
    const grain = count * factor >= 48 ? 8 : 2;
    return Math.max(Math.min(count, 4), grain * Math.round((count * factor) / grain));
  });
}

/** About the most cells of the same shape that a budget allows. It never adds any. */
export function fitCells(cells: readonly number[], budget: number): number[] {
  return scaleCells(cells, Math.min(1, (budget / countOf(cells)) ** (1 / cells.length)));
}
