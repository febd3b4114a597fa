import type { Simulation } from '../../host/api/simulation.js';
import type { Case } from '../../src/case/case.js';
import { linearSchemeOf } from '../../src/case/linearize.js';
import { stabilityLimit } from '../../src/post/analysis/stability.js';
import { near, nearTheory, roughly, type Bench, type Row, type Section } from '../section.js';
import { obliqueWaveError } from './wave-equation.js';

/** Table I's row, then Table II. `listed` is what the amplification factor of the listed coefficients gives. */
const WAVES = [
  { cells: 19, ratio: 1.3, paper: 0.0099, listed: 0.0214 },
  { cells: 18, ratio: 1, paper: 0.0121, listed: 0.026 },
  { cells: 18, ratio: 0.5, paper: 0.0178, listed: 0.0321 },
  { cells: 18, ratio: 0.75, paper: 0.0147, listed: 0.0288 },
  { cells: 18, ratio: 1.1, paper: 0.0117, listed: 0.0255 },
  { cells: 18, ratio: 1.2, paper: 0.0116, listed: 0.0255 },
  { cells: 18, ratio: 1.25, paper: 0.0118, listed: 0.0258 },
  { cells: 18, ratio: 1.3, paper: 0.0122, listed: 0.0262 },
];

/** The largest and smallest values after one turn. The grid has points at -1 and at the cone's tip. */
function coneAfter({ run, isQuick }: Bench, form: number): Promise<number[]> {
  const [lower, upper] = [-1 - 1 / 32, 1 - 1 / 32];
  const cone: Case = {
    equation: { name: 'advection', velocity: ['-y', 'x'] },
    grid: { cells: [32, 32], lower: [lower, lower], upper: [upper, upper] },
    boundaries: { type: 'inflow', q: 0 },
    initial: { q: 'max(0, 1 - 4 * hypot(x + 0.5, y))' },
    scheme: { name: 'four-step', form },
    time: { end: 2 * Math.PI, cfl: 1 },
  };
  const extremes = async (simulation: Simulation): Promise<number[]> => {
    await simulation.runUntil();
    const { data } = await simulation.read('q');
    return [Math.max(...data), Math.min(...data)];
  };
  return run(cone, extremes, isQuick ? 'f64' : undefined);
}

/** The paper's limit is for 2D. In 3D, the computed one must be the one that the scheme declares. */
function limitRow(form: number, dimensions: number): Row {
  const linear = linearSchemeOf({ scheme: { name: 'four-step', form }, dimensions });
  const { courant } = stabilityLimit(linear);
  const row = nearTheory(
    `Limit for a scalar, ${dimensions}D, form ${form}`,
    1,
    courant,
    linear.scheme.limit.courant,
    0.001,
  );
  return dimensions === 2 ? row : { ...row, paper: '', differs: false };
}

export const fourStep: Section = {
  title: 'The four-step scheme',
  method: `Turkel, Abarbanel and Gottlieb (1976). Tables I and II are for [the oblique sound wave](#an-oblique-sound-wave), at
several Δt/Δx. In Table VIII a cone of height 1 turns once round the middle of [-1, 1]², on 32 × 32 points. The text at
hand lacks its size and its step, so these are chosen: its radius is 1/4, its centre is (-1/2, 0), and the step is at the limit.`,
  remarks: `The coefficients that the paper lists, form 12, do not have the amplification matrix that it prints. With one of
them changed they do: that is [form 13](high-order.md#four-step), which reproduces the tables and is the default. The wave's errors with
form 12 are held to those that its own amplification factor gives. Above Δt/Δx = 1 both forms are unstable, and these
runs are too short to show it. They are in f64, so that rounding errors stay small.`,
  async compare(bench) {
    const rows: Row[] = [];
    for (const { cells, ratio, paper, listed } of WAVES.slice(0, bench.isQuick ? 2 : undefined)) {
      const errorOf = (form: number): Promise<number> =>
        obliqueWaveError(bench, { name: 'four-step', form }, cells, ratio, 'f64');
      const quantity = `Wave, ${cells} × ${cells}, Δt/Δx = ${ratio}, form`;
      rows.push(
        near(`${quantity} 13`, paper, await errorOf(13), '5%'),
        nearTheory(`${quantity} 12`, paper, await errorOf(12), listed, '3%'),
      );
    }
    const [printed, listed] = [await coneAfter(bench, 13), await coneAfter(bench, 12)];
    return [
      ...rows,
      ...(bench.isQuick
        ? [limitRow(13, 2)]
        : [2, 3].flatMap((dimensions) => [13, 12].map((form) => limitRow(form, dimensions)))),
      near('Cone, maximum, form 13', 0.78, printed[0], 0.01),
      near('Cone, minimum, form 13', -0.09, printed[1], 0.01),
      roughly('Cone, maximum, form 12', 0.78, listed[0], 0.01, 0.04),
      roughly('Cone, minimum, form 12', -0.09, listed[1], 0.01, 0.04),
    ];
  },
};
