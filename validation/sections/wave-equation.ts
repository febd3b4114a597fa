import type { Case } from '../../src/case/case.js';
import { near, type Row, type Section } from '../section.js';

const FIGURES = [
  { cells: 40, error: 0.0712 },
  { cells: 60, error: 0.0318 },
];

function obliqueWave(cells: number): Case {
  const wave = { p: 'wave', u: 'wave/sqrt(2)', v: 'wave/sqrt(2)' };
  return {
    define: { wave: 'sin(2*pi*((x + y)/sqrt(2) - t))' },
    equation: 'acoustics',
    grid: { cells: [cells, cells], upper: [Math.SQRT2, Math.SQRT2] },
    initial: wave,
    boundaries: 'periodic',
    scheme: 'rotated-richtmyer',
    time: { end: 2, dt: (0.75 * Math.SQRT2) / cells },
    exact: wave,
  };
}

export const waveEquation: Section = {
  title: 'An oblique sound wave',
  method: `Turkel, Abarbanel and Gottlieb (1976), Table I: \`rotated-richtmyer\` carries a plane wave along the diagonal of a
periodic square of side √2, to t = 2 with Δt/Δx = 0.75. The error is the root mean square over all three variables,
relative to that of the initial data.`,
  remarks: `The table's "n = 1" is taken as one whole wavelength along each side. That is n = 2 in the paper's formula, whose
n = 1 is not periodic.`,
  async compare({ run }) {
    const rows: Row[] = [];
    for (const { cells, error } of FIGURES) {
      const errors = await run(obliqueWave(cells), async (simulation) => {
        await simulation.runUntil();
        return simulation.errors();
      });
      // The mean square of the initial data, summed over the variables, is 1.
      rows.push(
        near(
          `Error on ${cells} × ${cells} cells`,
          error,
          Math.hypot(...Object.values(errors).map(({ l2 }) => l2)),
          '2%',
        ),
      );
    }
    return rows;
  },
};
