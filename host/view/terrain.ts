import type { FloatArray } from '../../src/base/precision.js';
import { GROUND } from '../../src/io/picture/color.js';
import type { Range } from '../../src/io/picture/range.js';
import { shadedRelief } from '../../src/io/picture/relief.js';
import { wholeSurvey } from '../../src/io/picture/survey.js';
import { cellCentre, type Grid } from '../../src/mesh/grid/grid.js';
import type { Framing } from './framing.js';
import type { Context2D } from './options.js';

/** The relief has a pixel to a cell, within these bounds along each axis. */
const [FEWEST_PIXELS, MOST_PIXELS] = [512, 2048];

/** Draws a bed where a painter's picture will go. That leaves dry land clear. `range` is that of a line's values. */
export type Backdrop = (context: Context2D, framing: Framing, range: Range) => void;

function reliefOf(grid: Grid, bed: FloatArray): Backdrop {
  const [width, height] = grid.cells.map((count) => Math.min(MOST_PIXELS, Math.max(FEWEST_PIXELS, count)));
  const image = new OffscreenCanvas(width, height);
  const pixels = new ImageData(shadedRelief(grid, bed, [width, height], wholeSurvey(grid)), width, height);
  image.getContext('2d')?.putImageData(pixels, 0, 0);
  return (context, { unit, whole }) => {
    context.translate(unit.x, unit.y + unit.height);
    context.drawImage(image, 0, -unit.height, unit.width, unit.height);
    if (whole.height === unit.height) return;
    context.scale(1, -1);
    context.drawImage(image, 0, -unit.height, unit.width, unit.height);
  };
}

function sectionOf(grid: Grid, bed: FloatArray): Backdrop {
  const shareOf = (cell: number): number =>
    (cellCentre(grid, 0, cell) - grid.lower[0]) / (grid.upper[0] - grid.lower[0]);
  return (context, { pixelOf }, [low, high]) => {
    const levelOf = (cell: number): number => Math.min(100, Math.max(-100, (bed[cell] - low) / (high - low)));
    context.beginPath();
    context.moveTo(...pixelOf([shareOf(0), -100]));
    bed.forEach((_, cell) => context.lineTo(...pixelOf([shareOf(cell), levelOf(cell)])));
    context.lineTo(...pixelOf([shareOf(bed.length - 1), -100]));
    context.fillStyle = `rgb(${GROUND.join(' ')} / 0.6)`;
    context.fill();
  };
}

export function backdropOf(grid: Grid, bed: FloatArray): Backdrop {
  return (grid.cells.length === 1 ? sectionOf : reliefOf)(grid, bed);
}
