import type { Simulation } from '../../host/api/simulation.js';
import type { Case } from '../../src/case/case.js';
import { errorNorms } from '../../src/post/exact/error-norms.js';
import { AGREEMENT, allOrderRows, smoothCase, type OrderClaim } from '../orders.js';
import { orderAtLeast } from '../order-floors.js';
import { atMost, type Bench, type Place, type Row, type Section } from '../section.js';
import type { FlowName } from '../smooth-flows.js';
import { decayingSine } from './viscous-burgers-table.js';

const FLOWS = { euler: 'Euler', burgers: 'Burgers', advection: 'advection' };

function claim(
  label: string,
  scheme: Case['scheme'],
  order: number,
  flow: FlowName = 'euler',
  dimensions = 1,
): OrderClaim {
  return {
    label: `${label}, ${FLOWS[flow]} in ${dimensions}D`,
    order,
    caseAt: smoothCase(flow, dimensions, { scheme }),
  };
}

/** With 10 and 20 times the explicit diffusive limit. */
function viscousClaim(label: string, scheme: Case['scheme'], order: number): OrderClaim {
  const caseAt = (refinement: number): Case => ({
    ...decayingSine(0.25, 0.025 / refinement, { end: 0.25, dt: 0.0125 / refinement }),
    scheme,
  });
  return { label: `${label}, viscous Burgers`, order, caseAt };
}

/** Sound and heat in a gas between two walls, beyond the explicit diffusive limit. Each grid is three times as fine. */
async function gasRows(
  bench: Bench,
  label: string,
  scheme: Case['scheme'],
  order: number,
  walls: Case['boundaries'],
): Promise<Row[]> {
  const densityOn = (refinement: number, place: Place): Promise<number[]> => {
    const caseObject: Case = {
      equation: { name: 'navier-stokes', viscosity: 0.1 },
      grid: { cells: [16 * refinement] },
      initial: { rho: 1, u: '0.2 * sin(pi * x)^3', p: '1 + 0.3 * sin(pi * x)^4' },
      boundaries: walls,
      scheme,
      time: { end: 0.5, dt: 1 / 32 / refinement },
    };
    const atCoarseCells = async (simulation: Simulation): Promise<number[]> => {
      await simulation.runUntil();
      return [...(await simulation.read('rho')).data].filter((_, cell) => cell % refinement === refinement >> 1);
    };
    return bench.run(caseObject, atCoarseCells, place);
  };
  const [coarse, middle, fine] = [await densityOn(1, 'f64'), await densityOn(3, 'f64'), await densityOn(9, 'f64')];
  const measured = Math.log(errorNorms(coarse, middle).l1 / errorNorms(middle, fine).l1) / Math.log(3);
  const rows = [orderAtLeast(`${label}: order`, order, measured)];
  if (bench.isQuick) return rows;
  return [
    ...rows,
    atMost(`${label}: GPU against f64`, '', errorNorms(await densityOn(1, 'gpu'), coarse).max, AGREEMENT),
  ];
}

const name = 'crank-nicolson';
const spectral = { name: 'lerat', form: 'spectral-radius' };
const QUICK = [viscousClaim('`crank-nicolson`', name, 2)];
const CLAIMS = [
  claim('`lerat`', 'lerat', 2),
  claim('`lerat`', 'lerat', 2, 'euler', 2),
  {
    label: '`lerat` at Courant number 0.9, Euler in 3D',
    order: 2,
    caseAt: smoothCase('euler', 3, { scheme: { name: 'lerat', form: 'block' }, time: { end: 0.1, cfl: 0.45 } }),
  },
  claim('`lerat` with spectral radii', spectral, 2),
  claim('`lerat` with spectral radii', spectral, 2, 'euler', 2),
  claim('`lerat` with spectral radii', spectral, 2, 'euler', 3),
  claim('`lerat` (1/4, -1/2, 1/5)', { name: 'lerat', alpha: 0.25, beta: -0.5, gamma: 0.2 }, 2),
  claim('`lerat` (0, -1/3, 1/3)', { name: 'lerat', beta: '-1/3', gamma: '1/3' }, 3, 'advection'),
  claim('`lerat` (1/2, 1/6, 1/3)', { name: 'lerat', alpha: 0.5, beta: '1/6', gamma: '1/3' }, 4, 'advection'),
  claim('`casier-deconinck-hirsch`', 'casier-deconinck-hirsch', 2),
  claim('`crank-nicolson`', name, 2),
  claim('`crank-nicolson`, not centred', { name, centred: false }, 2, 'advection'),
  claim('`crank-nicolson`, quasi', { name, form: 'quasi' }, 2),
  claim('`crank-nicolson`, quasi and not centred', { name, form: 'quasi', centred: false }, 1),
  claim('`crank-nicolson`, iterated', { name, form: 'iterated' }, 2),
  ...QUICK,
  claim('`watanabe-flood`', 'watanabe-flood', 4),
  viscousClaim('`watanabe-flood`', 'watanabe-flood', 4),
];

const VISCOUS_SCHEMES: readonly (readonly [string, Case['scheme']])[] = [
  ['`watanabe-flood`', 'watanabe-flood'],
  ['`crank-nicolson`', name],
  ['`crank-nicolson`, quasi', { name, form: 'quasi' }],
];

export const implicitOrders: Section = {
  title: 'Orders of the implicit schemes',
  method: `Gary (1964), Watanabe and Flood (1974) and Hirsch (1990). Each order is from the mean error in f64 on two grids, at the default \`time.cfl\`, for a
wave that crosses a periodic box and, unless it is advected, steepens. Viscous Burgers is a decaying sine, at 10 and 20 times the explicit
diffusive limit. Navier-Stokes is a pulse between walls, with Δt = Δx/2, and its order is from the differences between 16, 48 and 144 cells. The GPU's largest distance from f64 is on the coarser grid, relative to the field's largest value. Three numbers after \`lerat\`
are its α, β and γ.`,
  async compare(bench) {
    const rows = [
      // The tests of every scheme hold the rest.
      ...(await allOrderRows(bench, bench.isQuick ? QUICK : CLAIMS)),
      ...(await gasRows(bench, '`watanabe-flood`, Navier-Stokes', 'watanabe-flood', 4, 'no-slip')),
    ];
    const held = { type: 'no-slip', T: 1 };
    for (const [label, scheme] of bench.isQuick ? [] : VISCOUS_SCHEMES) {
      rows.push(...(await gasRows(bench, `${label}, Navier-Stokes with isothermal walls`, scheme, 2, held)));
    }
    return rows;
  },
};
