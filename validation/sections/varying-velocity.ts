import type { Simulation } from '../../host/api/simulation.js';
import type { Case } from '../../src/case/case.js';
import { near, type Bench, type Row, type Section } from '../section.js';

const RBM = 'rusanov-burstein-mirin';
const CELLS = [40, 20, 16];
const CASES = [
  { name: 'Case 2', a: 1, b: 1 },
  { name: 'Case 4', a: 1.05, b: 1.9 },
];

const wesseling = (form: number): [string, Case['scheme']] => [`scheme ${form}`, { name: 'wesseling', form }];

/** The errors of each case on each grid. */
const TABLE: readonly (readonly [label: string, scheme: Case['scheme'], ...errors: number[][]])[] = [
  [...wesseling(2), [0.0979, 0.1666, 0.1942], [0.178, 0.2715, 0.3112]],
  [...wesseling(3), [0.1096, 0.1851, 0.2145], [0.1556, 0.244, 0.2832]],
  ['Lax-Wendroff', 'richtmyer', [0.0268, 0.0858, 0.1179], [0.0906, 0.1894, 0.2532]],
  [...wesseling(4), [0.0336, 0.0816, 0.1097], [0.0805, 0.1843, 0.2338]],
  [...wesseling(5), [0.0055, 0.0277, 0.0446], [0.0254, 0.0795, 0.1123]],
  [...wesseling(6), [0.0057, 0.0278, 0.0443], [0.0255, 0.0778, 0.1113]],
  [...wesseling(7), [0.0059, 0.0286, 0.0456], [0.0298, 0.09, 0.1235]],
  [...wesseling(8), [0.0055, 0.0277, 0.0446], [0.0255, 0.0799, 0.1125]],
  ['RBM, ω = 3', { name: RBM, omega: 3 }, [0.0146, 0.0577, 0.0819], [0.0609, 0.155, 0.1851]],
  ['RBM, ω = c²(4 - c²)', { name: RBM, damping: 'pointwise' }, [0.0029, 0.0225, 0.038], [0.0215, 0.0875, 0.1183]],
];

/** After one period, over the paper's points, of which the first counts at both ends. */
function errorOf(
  { run, isQuick }: Bench,
  scheme: Case['scheme'],
  { a, b }: (typeof CASES)[0],
  cells: number,
): Promise<number> {
  const dx = 1 / cells;
  const caseObject: Case = {
    equation: { name: 'advection', velocity: [`1 / (${a} + ${b} * cos(pi*x)^2)`] },
    grid: { cells: [cells], lower: [-dx / 2], upper: [1 - dx / 2] },
    boundaries: 'periodic',
    initial: { q: 'sin(pi*x)^2' },
    scheme,
    time: { end: a + b / 2, dt: dx },
  };
  const measure = async (simulation: Simulation): Promise<number> => {
    await simulation.runUntil();
    const errors = Array.from((await simulation.read('q')).data, (q, k) =>
      Math.abs(q - Math.sin(Math.PI * k * dx) ** 2),
    );
    return errors.reduce((sum, error) => sum + error, errors[0]) * dx;
  };
  // Twenty shaders would take most of the test's time.
  return run(caseObject, measure, isQuick ? 'f64' : undefined);
}

export const varyingVelocity: Section = {
  title: 'Advection by a varying velocity',
  method: `Wesseling (1973), Table 1: the mean error of sin² πx after one period in the velocity 1 / (a + b cos² πx), with
Δt = Δx. Case 2 has a = b = 1, and case 4 has a = 1.05 and b = 1.9. The numbered schemes are the forms of \`wesseling\`,
Lax-Wendroff is \`richtmyer\`, and RBM is \`${RBM}\`. Its ω = c²(4 - c²) is \`damping: pointwise\`, as in the paper's equation 5.4.`,
  async compare(bench) {
    const rows: Row[] = [];
    for (const [place, problem] of CASES.entries()) {
      for (const [level, cells] of CELLS.slice(0, bench.isQuick ? 1 : undefined).entries()) {
        for (const [label, scheme, ...errors] of TABLE) {
          const error = await errorOf(bench, scheme, problem, cells);
          // The first-order scheme 2 is up to 3.5% from the table in case 4.
          const tolerance = place > 0 && label === 'scheme 2' ? '5%' : '2%';
          rows.push(near(`${problem.name}, Δx = ${1 / cells}, ${label}`, errors[place][level], error, tolerance));
        }
      }
    }
    return rows;
  },
};
