import { linearSchemeOf, type Subject } from '../../src/case/linearize.js';
import { stabilityLimit } from '../../src/post/analysis/stability.js';
import { near, type Section } from '../section.js';

const limitOf = (scheme: Subject['scheme'], dimensions: number, equation?: string): number =>
  stabilityLimit(linearSchemeOf({ scheme, dimensions, equation })).courant;

/** Liska and Wendroff's Table 4.1, from CFLF2 on. */
const COMPOSITE_LIMITS = [0.9299, 0.8979, 0.877, 0.8602];

export const stabilityLimits: Section = {
  title: 'Stability limits',
  method: `[Analysis](analysis.md#analyze) of each scheme's own definition, for a scalar carried in every direction
unless an equation is named. Richtmyer's limit is 1/√d (Wilson 1972) and that of the rotated form is 1 (Zwas 1973), both
in the Euclidean norm. The limit of one-step Lax-Wendroff is 1/√8 along each axis (Burstein 1967). The composites' are the
half-widths of the largest stable cube, in Table 4.1 of Liska and Wendroff (1998).`,
  remarks: `In 2D and 3D a step of \`richtmyer\` is both of the papers' steps, the Lax-Friedrichs one and the leapfrog one. So
\`analyze\` prints 2/√d, and the rows give half of that.`,
  compare: async () => [
    near('`richtmyer`, 1D', 1, limitOf('richtmyer', 1), 0.001),
    ...[2, 3].map((d) =>
      near(`\`richtmyer\`, ${d}D, each half of a step`, d ** -0.5, limitOf('richtmyer', d) / 2, 0.001),
    ),
    near('`richtmyer`, 2D Euler, each half of a step', Math.SQRT1_2, limitOf('richtmyer', 2, 'euler') / 2, 0.001),
    ...[2, 3].map((d) => near(`\`rotated-richtmyer\`, ${d}D`, 1, limitOf('rotated-richtmyer', d), 0.001)),
    near('`rotated-richtmyer`, 2D Euler', 1, limitOf('rotated-richtmyer', 2, 'euler'), 0.001),
    near('`lax-wendroff`, 2D', 8 ** -0.5, limitOf('lax-wendroff', 2), 0.001),
    near('`cf`, 2D', 1, limitOf('cf', 2), 0.001),
    ...COMPOSITE_LIMITS.map((paper, place) =>
      near(`\`cflf${place + 2}\`, 3D`, paper, limitOf(`cflf${place + 2}`, 3), 0.002),
    ),
  ],
};
