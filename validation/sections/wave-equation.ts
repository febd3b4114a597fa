import type { Case } from '../../src/case/case.js';
import { near, type Bench, type Row, type Section } from '../section.js';

const FIGURES = [
  { cells: 40, error: 0.0712 },
  { cells: 60, error: 0.0318 },
];

/** The paper's measure of the error, with dt / dx at the given ratio. */
export async function obliqueWaveError(
  { run }: Bench,
  scheme: Case['scheme'],
  cells: number,
  ratio: number,
  precision?: 'f64',
): Promise<number> {
  const wave = { p: 'wave', u: 'wave/sqrt(2)', v: 'wave/sqrt(2)' };
  const caseObject: Case = {
    define: { wave: 'sin(2*pi*((x + y)/sqrt(2) - t))' },
    equation: 'acoustics',
    grid: { cells: [cells, cells], upper: [Math.SQRT2, Math.SQRT2] },
    initial: wave,
    boundaries: 'periodic',
    scheme,
    time: { end: 2, dt: (ratio * Math.SQRT2) / cells },
    exact: wave,
  };
  const errors = await run(
    caseObject,
    (simulation) => simulation.runUntil().then(() => simulation.errors()),
    precision,
  );
  // The mean square of the initial data, summed over the variables, is 1.
  return Math.hypot(...Object.values(errors).map(({ l2 }) => l2));
}

export const waveEquation: Section = {
  title: 'An oblique sound wave',
  method: `Turkel, Abarbanel and Gottlieb (1976), Table I: \`rotated-richtmyer\` carries a plane wave along the diagonal of a
periodic square of side √2, to t = 2 with Δt/Δx = 0.75. The error is the root mean square over all three variables,
relative to that of the initial data.`,
  remarks: `The table's "n = 1" is taken as one whole wavelength along each side. That is n = 2 in the paper's formula, whose
n = 1 is not periodic.`,
  async compare(bench) {
    const rows: Row[] = [];
    for (const { cells, error } of FIGURES) {
      const ours = await obliqueWaveError(bench, 'rotated-richtmyer', cells, 0.75);
      rows.push(near(`Error on ${cells} × ${cells} cells`, error, ours, '2%'));
    }
    return rows;
  },
};
