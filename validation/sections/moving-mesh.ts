import type { Simulation } from '../../host/api/simulation.js';
import { loadCase } from '../../host/node/case-file.js';
import type { Case } from '../../src/case/case.js';
import { cellSizes } from '../../src/mesh/grid/positions.js';
import type { ExactSolution } from '../../src/post/exact/solution.js';
import { atLeast, atMost, isWithin, near, nearTheory, type Bench, type Row, type Section } from '../section.js';

const hybrid = (name: string): Case['scheme'] => ({ name: 'hybrid', switch: name });

/** Runs to the end. The integral of the error in density, as a percentage of that of the exact density. */
async function relativeError(simulation: Simulation): Promise<number> {
  await simulation.runUntil();
  const [grid, { data }] = [await simulation.readGrid(), await simulation.read('rho')];
  const [exact] = (simulation.problem.exact as ExactSolution).sample(grid, simulation.time);
  const integral = (of: (cell: number) => number): number =>
    cellSizes(grid).reduce((total, size, cell) => total + size * of(cell), 0);
  return (100 * integral((cell) => Math.abs(data[cell] - exact[cell]))) / integral((cell) => exact[cell]);
}

const SWITCHES = ['constant', 'harten-zwas', 'harten', 'maccormack-baldwin'];

/** The problem, its case, and the paper's errors for these switches. */
const TABLE = [
  ['1', 'moving-tube-sonic', 0.56, 0.49, 0.58, 0.52],
  ['2', 'moving-tube-rarefactions', 0.48, 1.32, 0.31, 0.33],
  ['3', 'moving-tube-strong', 1.64, 1.55, 1.32, 1.14],
  ['4', 'moving-tube-collision', 1.14, 0.45, 0.58, 0.55],
  ['5', 'moving-tube-standing-contact', 0.39, 0.63, 0.11, 0.08],
  ['6', 'moving-tube-moving-contact', 0.39, 0.63, 0.11, 0.08],
  ['Noh', 'moving-noh1d', 0.44, 0.44, 0.38, 0.42],
] as const;

/** Where our error is far below the paper's. */
const LOWER_CEILINGS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  1: { harten: 0.6, 'maccormack-baldwin': 0.6 },
  2: { constant: 0.4, harten: 0.4 },
  Noh: { constant: 0.2, 'harten-zwas': 0.4, harten: 0.25 },
};

export const movingTubes: Section = {
  title: 'Riemann problems on a moving mesh',
  method: `Bureš and Liska (2005), Table 6.2: the relative L1 error in density, in percent, of the hybrid with each switch. Ours are the
built-in cases \`moving-tube-*\` and \`moving-noh1d\`, on **1000 cells**, with each switch at its default strength. A figure agrees if
it is within 25% of the paper's.`,
  remarks: `The table gives no cell count. We took the round one at which problem 5 with the constant switch, which has nothing to tune, has
the paper's error. Its figure 6.1 points to fewer; on the cases' own 400 cells, our errors are 1 to 3 times the table's. Nor does it give
the extent of the mesh, the Courant number, or its switches' formulas and strengths, so the bound is only a ceiling, at 1.6 times
the paper's figure or under twice our own. Our switches are in [Lagrangian gas dynamics](lagrangian.md#switches). The last column of the table is for a
switch of Wendroff's that is not published, and we have none to set beside it: 0.51, 1.06, 1.99, 0.67, 0.13, 0.13 and 0.56.`,
  async compare({ run, isQuick }) {
    const rows: Row[] = [];
    for (const [problem, name, ...errors] of isQuick ? [TABLE[1]] : TABLE) {
      const given = await loadCase(name);
      for (const [place, paper] of errors.entries()) {
        const ours = await run(
          { ...given, grid: { ...given.grid, cells: 1000 }, scheme: hybrid(SWITCHES[place]) },
          relativeError,
          isQuick ? 'f64' : 'gpu',
        );
        const row = atMost(
          `Problem ${problem}, \`${SWITCHES[place]}\``,
          String(paper),
          ours,
          LOWER_CEILINGS[problem]?.[SWITCHES[place]] ?? Number((1.6 * paper).toFixed(2)),
        );
        rows.push({ ...row, differs: !isWithin(ours, paper, '25%') });
      }
    }
    return rows;
  },
};

function smoothError({ run }: Bench, scheme: Case['scheme'], cells: number): Promise<number> {
  const wave = '1 + 0.2 * sin(pi * (x - t))';
  const given: Case = {
    equation: 'euler',
    grid: { cells, upper: 2, moving: true },
    initial: { rho: wave, u: 1, p: 1 },
    boundaries: 'periodic',
    scheme,
    time: { end: 2.5 },
    exact: { rho: wave },
  };
  return run(given, relativeError, 'f64');
}

const CELLS = [50, 100, 200, 400, 800];

export const movingOrders: Section = {
  title: 'Order of accuracy on a moving mesh',
  method: `Bureš and Liska (2005), Table 6.3: the density 1 + 0.2 sin(πx) drifts at speed 1 through a periodic box of length 2, until
t = 2.5. The error is relative, in L1 and in percent. The runs are in f64.`,
  remarks: `Lax-Wendroff carries this wave exactly, so all of the error is that of the Lax-Friedrichs share. Our switch is of second order in
the cell size, and the diffusion that it scales of first, so the hybrid converges at third order here, where the paper's does at second.`,
  async compare(bench) {
    const rows: Row[] = [];
    for (const [name, orders, finest, ceiling] of [
      ['constant', [1.26, 1.13, 1.06, 1.03], 0.1471, 0.08],
      ['maccormack-baldwin', [1.86, 1.94, 1.98, 1.99], 0.0004, 5e-6],
    ] as const) {
      const errors: number[] = [];
      for (const cells of CELLS) errors.push(await smoothError(bench, hybrid(name), cells));
      orders.forEach((paper, level) => {
        const quantity = `\`${name}\`, order from ${CELLS[level]} to ${CELLS[level + 1]} cells`;
        const ours = Math.log2(errors[level] / errors[level + 1]);
        rows.push(
          name === 'constant'
            ? nearTheory(quantity, paper, ours, 1, 0.1)
            : { ...atLeast(quantity, String(paper), ours, 2.85), differs: !isWithin(ours, paper, 0.1) },
        );
      });
      const row = atMost(`\`${name}\`, error on 800 cells`, String(finest), errors[4], ceiling);
      rows.push({ ...row, differs: !isWithin(errors[4], finest, '25%') });
    }
    const [coarse, fine] = [await smoothError(bench, 'lwlf5', 400), await smoothError(bench, 'lwlf5', 800)];
    return [...rows, nearTheory('`lwlf5`, order from 400 to 800 cells', 1.03, Math.log2(coarse / fine), 1, 0.1)];
  },
};

export const movingPlanes: Section = {
  title: 'Noh and Dukowicz on a moving mesh',
  method: `Bureš and Liska (2005), figures 6.2 and 6.4, by the built-in cases \`moving-noh2d\`, on 50 × 50 cells, and \`dukowicz\`, on
100 × 50. Noh's error is that in density: relative, in L1 and in percent.`,
  remarks: `The paper gives the extent of neither mesh. Noh's must reach beyond 4/3 for any gas to be ahead of the shock at t = 1, and ours
reaches 2. The error grows with the share of the gas that the shock has passed: the last two rows are the usual setting of the
unit square at t = 0.6, which is ours at t = 1.2. Dukowicz's interface starts at x = 1.5 and the dense gas is 2 wide.`,
  async compare({ run, isQuick }) {
    const [noh, dukowicz] = [await loadCase('moving-noh2d'), await loadCase('dukowicz')];
    const place = isQuick ? 'f64' : 'gpu';
    const nohError = (scheme: Case['scheme'], end: number): Promise<number> =>
      run({ ...noh, scheme, time: { end } }, relativeError, place);
    const rows = [
      atMost('Noh, `lwlf5`', '3.8', await nohError('lwlf5', 1), 4.5),
      atMost('Noh, `harten-zwas`', '3.1', await nohError(hybrid('harten-zwas'), 1), 3.7),
    ];
    for (const name of ['constant', 'maccormack-baldwin'].slice(Number(isQuick))) {
      const reach = async (simulation: Simulation): Promise<number> =>
        simulation.runUntil().then(() => simulation.time);
      const time = await run({ ...dukowicz, scheme: hybrid(name) }, reach, place);
      rows.push(near(`Dukowicz, \`${name}\`, time reached`, 1.3, time, 0));
    }
    if (isQuick) return rows;
    return [
      ...rows,
      { ...atMost('Noh at t = 1.2, `lwlf5`', '', await nohError('lwlf5', 1.2), 6), differs: true },
      atMost('Noh at t = 1.2, `harten-zwas`', '', await nohError(hybrid('harten-zwas'), 1.2), 3.7),
    ];
  },
};
