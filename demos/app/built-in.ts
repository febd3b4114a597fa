import type { Case } from 'bowshock';
import { parseCase } from 'bowshock/formats';
import type { ViewOptions } from 'bowshock/view';
import { withValue } from './case-text.js';
import { fitCells } from './resolution.js';

export const FIRST_CASE = 'wind-tunnel';

const byName = (files: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(files).map(([path, content]) => [path.replace(/^.*\/|\.\w+$/g, ''), content]));

export const builtInTexts = byName(
  import.meta.glob('../cases/*.yaml', { query: '?raw', import: 'default', eager: true }),
);
export const pictures = byName(import.meta.glob('../pictures/*.webp', { import: 'default', eager: true }));

/** The cells of a case, if they are plain numbers that can be changed freely. */
export function freeCells({ grid }: Case): number[] | undefined {
  const cells = [grid.cells].flat();
  return !('edges' in grid) && cells.every((count) => typeof count === 'number') ? cells : undefined;
}

/** A built-in case's text, with no more cells than the budget. */
export function fittedText(text: string, budget: number): string {
  const cells = freeCells(parseCase(text).value);
  const fitted = cells && fitCells(cells, budget);
  return fitted?.join() === cells?.join() ? text : withValue(text, ['grid', 'cells'], fitted);
}

/** How a case is first shown. */
export function firstLook(given: Case, fields: readonly string[]): ViewOptions {
  const { grid, output, boundaries } = given;
  const dimensions = [grid.cells].flat().length;
  const isTunnel = 'freestream' in given && fields.includes('mach') && dimensions > 1;
  const lowerY = [(boundaries as { y?: unknown } | undefined)?.y].flat()[0];
  const isHalf = grid.geometry === 'axisymmetric' || (isTunnel && lowerY === 'wall' && 'bodies' in given);
  return {
    field: output?.fields?.[0] ?? (fields.includes('surface') ? 'surface' : fields[0]),
    schlieren: dimensions === 2 && fields.includes('rho') && !grid.moving,
    mirror: isHalf,
  };
}
