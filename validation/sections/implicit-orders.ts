import type { Case } from '../../src/case/case.js';
import { allOrderRows, smoothCase, type OrderClaim } from '../orders.js';
import type { Section } from '../section.js';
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

export const implicitOrders: Section = {
  title: 'Orders of the implicit schemes',
  method: `Gary (1964), Watanabe and Flood (1974) and Hirsch (1990). Each order is from the mean error in f64 on two grids, at the default \`time.cfl\`, for a
wave that crosses a periodic box and, unless it is advected, steepens. The viscous runs are of a decaying sine, at 10 and 20 times the explicit
diffusive limit. The GPU's largest distance from f64 is on the coarser grid, relative to the field's largest value. Three numbers after \`lerat\`
are its α, β and γ.`,
  // The tests of every scheme hold the others.
  compare: (bench) => allOrderRows(bench, bench.isQuick ? QUICK : CLAIMS),
};
