import type { Simulation } from '../../host/api/simulation.js';
import { bisect } from '../../src/base/search.js';
import type { Case } from '../../src/case/case.js';
import { solveRiemann, type GasState } from '../../src/post/exact/riemann.js';
import { atLeast, isWithin, near, nearTheory, show, type Row, type Section } from '../section.js';

const GAMMA = 1.4;
const CELL_WIDTH = 0.05;
/** The shock is located at these times. By the first it has left the transients of its birth behind. */
const TIMES = [8, 12];

/** Table III: the speed of the gas ahead, and the shock's Mach number and ratios in the two conservative forms. */
const SHOCKS = [
  { ahead: 0, paper: { mach: 1.62, p: 2.92, rho: 2.07, u: 0.841 }, wrong: { mach: 1.33, p: 2.69 } },
  { ahead: 0, paper: { mach: 2.11, p: 5.02, rho: 2.82, u: 1.36 }, wrong: { mach: 1.57, p: 4.32 } },
  { ahead: 1.5, paper: { mach: 3.0, p: 10.4, rho: 3.84, u: 3.7 }, wrong: { mach: 1.97, p: 5.14 } },
];
type Shock = (typeof SHOCKS)[number]['paper'];
const NAMES = { mach: 'Mach number', p: 'pressure ratio', rho: 'density ratio', u: 'velocity' };

const hugoniotPressure = (mach: number): number => 1 + ((2 * GAMMA) / (GAMMA + 1)) * (mach * mach - 1);

/** Behind a simple wave that adds this velocity to gas whose density and sound speed are 1. */
function compressed(gain: number): GasState {
  const rho = (1 + ((GAMMA - 1) / 2) * gain) ** (2 / (GAMMA - 1));
  return { rho, u: gain, p: rho ** GAMMA / GAMMA };
}

/** The shock that the wave ends as: that of the Riemann problem between its two sides. */
function exactShock(ahead: number, gain: number): Shock {
  const solution = solveRiemann(compressed(gain), compressed(0), GAMMA);
  const mach = bisect((speed) => solution(speed).u === 0, 1, 10, 40);
  const { rho, u, p } = solution(mach);
  return { mach, p: GAMMA * p, rho, u: ahead + u };
}

const gainFor = (mach: number): number => bisect((gain) => exactShock(0, gain).mach > mach, 0, 5, 30);

function compressionWave(scheme: Case['scheme'], ahead: number, gain: number): Case {
  return {
    define: { gain: `${gain}*min(max(-x, 0), 1)`, density: `(1 + ${(GAMMA - 1) / 2}*gain)^${2 / (GAMMA - 1)}` },
    equation: { name: 'euler', gamma: GAMMA },
    grid: { cells: [80 / CELL_WIDTH], lower: [-15], upper: [65] },
    initial: { rho: 'density', u: `${ahead} + gain`, p: `density^${GAMMA}/${GAMMA}` },
    scheme,
    time: { end: TIMES[1], cfl: 0.9 },
  };
}

async function measureShock(simulation: Simulation, ahead: number): Promise<Shock> {
  const fronts: number[] = [];
  for (const time of TIMES) {
    await simulation.runUntil(time);
    const { data } = await simulation.read('p');
    const level = 1.5 / GAMMA;
    const last = data.findLastIndex((p) => p > level);
    fronts.push(last + (data[last] - level) / (data[last] - data[last + 1]));
  }
  // Behind the oscillations, and ahead of the gas that was compressed before the wave broke.
  const behind = async (field: string): Promise<number> => {
    const values = [...(await simulation.read(field)).data.subarray(fronts[1] - 100, fronts[1] - 40)];
    return values.reduce((a, b) => a + b) / values.length;
  };
  const speed = ((fronts[1] - fronts[0]) * CELL_WIDTH) / (TIMES[1] - TIMES[0]);
  return { mach: speed - ahead, p: GAMMA * (await behind('p')), rho: await behind('rho'), u: await behind('u') };
}

export const shockStates: Section = {
  title: 'Shocks in and out of conservation form',
  method: `Gary (1964), Table III: a compression wave steepens into a shock, with Δx = 0.05 at a Courant number of 0.9. The shock's
Mach number comes from its positions at t = 8 and 12, and the state behind it is the mean of 60 cells. Velocities are in units of
the sound speed ahead. The third wave is the paper's own, from Mach 1.5 to 2.53. The paper does not give the first two; they are
the waves whose exact solution has the printed Mach number. The _defect_ is the measured pressure ratio over the one that the
Rankine-Hugoniot relations give for the measured Mach number, less 1. The bounds of the two conservative forms are about the
exact solution.`,
  remarks: `The paper's third pressure ratio is 2% above the exact one, and 1% above what the paper itself derives from its Mach number.

The quasi-conservative form is read as taking the Jacobian from one side of each face. That still conserves, and gives the table's
states. Differenced about the centre of the cell instead, its shocks would be 4 to 5% too slow.

The non-conservative form is wrong at every shock, as the paper finds: it is too slow, and the state behind it breaks the jump
conditions. How wrong depends on the sides of its one-sided differences, which the paper leaves unclear.`,
  async compare({ run }) {
    const rows: Row[] = [];
    for (const [place, { ahead, paper, wrong }] of SHOCKS.entries()) {
      const gain = ahead ? (2.53 - ahead) / (1 - (2.53 * (GAMMA - 1)) / 2) : gainFor(paper.mach);
      const exact = exactShock(ahead, gain);
      const measure = (scheme: Case['scheme']): Promise<Shock> =>
        run(compressionWave(scheme, ahead, gain), (simulation) => measureShock(simulation, ahead));
      for (const [form, scheme] of Object.entries({ conservative: 'lax-wendroff', 'quasi-conservative': 'gary' })) {
        const ours = await measure(scheme);
        for (const key of ['mach', 'p', 'rho', 'u'] as const) {
          rows.push({
            ...nearTheory(`Shock ${place + 1}, ${form}: ${NAMES[key]}`, paper[key], ours[key], exact[key], '0.4%'),
            differs: !isWithin(ours[key], paper[key], '1%'),
          });
        }
      }
      const ours = await measure({ name: 'gary', form: 'non-conservative' });
      const defect = ({ mach, p }: typeof wrong): number => p / hugoniotPressure(mach) - 1;
      rows.push(near(`Shock ${place + 1}, non-conservative: Mach number`, wrong.mach, ours.mach, '10%'));
      rows.push(atLeast(`Shock ${place + 1}, non-conservative: defect`, show(defect(wrong)), defect(ours), 0.2));
    }
    return rows;
  },
};
