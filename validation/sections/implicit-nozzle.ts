import type { Simulation } from '../../host/api/simulation.js';
import { range } from '../../src/base/lists.js';
import type { Case } from '../../src/case/case.js';
import { errorNorms } from '../../src/post/exact/error-norms.js';
import { nozzleFlow } from '../nozzle.js';
import { atMost, type Place, type Row, type Section } from '../section.js';

const [CELLS, LENGTH, BACK_PRESSURE] = [200, 3, 0.6784];

/** The case `nozzle`. */
function nozzleWith(scheme: Case['scheme'], cfl: number, tolerance = 2e-5): Case {
  return {
    equation: { name: 'euler', gamma: 1.4 },
    grid: { cells: CELLS, upper: LENGTH, area: '1 + 2.2 * (x - 1.5)^2' },
    initial: { rho: 1, p: 1 },
    boundaries: {
      x: [
        { type: 'reservoir', rho: 1, p: 1 },
        { type: 'subsonic-outflow', p: BACK_PRESSURE },
      ],
    },
    scheme,
    time: { steps: 40000, cfl, steady: { tolerance, local: true } },
  };
}

async function settle(simulation: Simulation): Promise<{ steps: number; error: number }> {
  await simulation.step(5000);
  const { pressure } = nozzleFlow((x) => 1 + 2.2 * (x - 1.5) ** 2, 1.5, LENGTH, BACK_PRESSURE);
  const exact = range(CELLS).map((cell) => pressure((LENGTH * (cell + 0.5)) / CELLS));
  const { status, steps } = simulation.progress;
  return { steps: status === 'steady' ? steps : NaN, error: errorNorms((await simulation.read('p')).data, exact).l1 };
}

/** The steps after which no pressure is further than 1e-4 from where it ends, counted in strides. */
async function stepsToArrive(simulation: Simulation, stride: number): Promise<number> {
  const pressures: ArrayLike<number>[] = [];
  while (!simulation.steady?.converged && pressures.length < 1000) {
    await simulation.step(stride);
    pressures.push((await simulation.read('p')).data);
  }
  const last = pressures[pressures.length - 1];
  const lastFar = pressures.findLastIndex((each) => errorNorms(each, last).max > 1e-4);
  return simulation.steady?.converged ? stride * (lastFar + 2) : NaN;
}

const RUNS: readonly (readonly [label: string, Case, Place, share: number, error: number])[] = [
  ['`lerat` on the GPU', nozzleWith('lerat', 20), 'gpu', 0.1, 5e-4],
  ['`lerat` with spectral radii', nozzleWith({ name: 'lerat', form: 'spectral-radius' }, 20), 'f64', 0.2, 1.7e-3],
  ['`casier-deconinck-hirsch`', nozzleWith({ name: 'casier-deconinck-hirsch', xi: 20 }, 0.975), 'f64', 0.08, 3e-3],
];

export const implicitNozzle: Section = {
  title: 'Implicit steps to the steady flow in a nozzle',
  method: `Hirsch (1990), Figures 17.4.1 and 17.2.5, on the case \`nozzle\` as it stands: from rest, with local steps, to a residual of 2e-5. \`lerat\`
runs at Courant number 20, and \`casier-deconinck-hirsch\` at 39 with ξ = 20. The explicit count is the smaller of the default scheme's and
\`lax-wendroff\`'s, at 0.9. The book's nozzles are others, and it gives curves. Runs are in f64 unless the GPU is named. A residual can flatter long steps,
so the last row counts the steps until no pressure is 1e-4 from that at a residual of 1e-9, beside \`lax-wendroff\`.`,
  async compare({ run, isQuick }) {
    const explicit = [];
    for (const scheme of isQuick ? [undefined] : [undefined, 'lax-wendroff'])
      explicit.push(await run(nozzleWith(scheme, 0.9), settle, 'f64'));
    const fewest = Math.min(...explicit.map(({ steps }) => steps));
    const rows: Row[] = [atMost('Explicit steps', '', fewest, 2500)];
    for (const [label, caseObject, place, mostShare, mostError] of RUNS) {
      const { steps, error } = await run(caseObject, settle, place);
      rows.push(
        atMost(`${label}: share of the explicit steps`, 'far fewer', steps / fewest, mostShare),
        atMost(`${label}: mean error of the pressure`, 'a sharp shock', error, mostError),
      );
    }
    const arrival = (scheme: string, cfl: number, stride: number): Promise<number> =>
      run(nozzleWith(scheme, cfl, 1e-9), (simulation) => stepsToArrive(simulation, stride), 'f64');
    const share = (await arrival('lerat', 20, 1)) / (await arrival('lax-wendroff', 0.9, 20));
    return [
      ...rows,
      atMost('`lerat`: share of the steps to within 1e-4 of the final state', 'far fewer', share, 0.065),
    ];
  },
};
