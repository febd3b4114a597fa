import type { Case } from '../../src/case/case.js';
import { allOrderRows, smoothCase, type OrderClaim, type Refinable } from '../orders.js';
import type { Section } from '../section.js';
import type { FlowName } from '../smooth-flows.js';

const RBM = 'rusanov-burstein-mirin';
const WESSELING_ORDERS = [2, 1, 1, 1, 3, 2, 2, 2];

/** In whole steps: the error of a last, short one has another size, and for some schemes another sign. */
const inSteps =
  (flow: FlowName, scheme: Case['scheme'], steps: number): Refinable =>
  (refinement) =>
    smoothCase(flow, 1, { scheme, time: { end: 0.1, dt: 0.1 / steps / refinement } })(refinement);

function onGas(label: string, order: number, dimensions: number, scheme: Case['scheme']): OrderClaim {
  const usual = smoothCase('euler', dimensions, { scheme });
  // The coarsest grid in 3D does not resolve the wave's harmonics.
  const finer: Refinable = (refinement) => usual(2 * refinement);
  return {
    label: `${label}, ${dimensions}D`,
    order,
    agreement: order === 4 ? 4e-6 : undefined,
    caseAt: [inSteps('euler', scheme, 8), usual, finer][dimensions - 1],
  };
}

/** One grid and ever shorter steps, against the wave that the central differences alone would carry. */
const wilsonInTime: OrderClaim = {
  label: '`wilson`, in time alone',
  order: 3,
  caseAt: (refinement) => ({
    equation: 'advection',
    grid: { cells: [8, 8] },
    boundaries: 'periodic',
    initial: { q: 'sin(2*pi*(x + y))' },
    scheme: 'wilson',
    time: { end: 0.5, dt: 1 / 32 / refinement },
    exact: { q: 'sin(2*pi*(x + y) - 16*sin(pi/4)*t)' },
  }),
};

/** In the test suite, the table of schemes measures these. */
const IN_SPACE_AND_TIME: readonly OrderClaim[] = [
  ...[1, 2, 3].map((dimensions) => onGas('`four-step`', 4, dimensions, 'four-step')),
  ...[2, 3].map((dimensions) => onGas('`four-step`, form 12', 4, dimensions, { name: 'four-step', form: 12 })),
  ...['scalar', 'minimal', 'upstream', 'pointwise'].map((damping) =>
    onGas(`\`${RBM}\`, ${damping}`, 3, 1, { name: RBM, damping }),
  ),
  onGas('`wilson`', 2, 2, 'wilson'),
  ...[1, 2, 3].map((dimensions) => onGas('`wilson`, differences 4', 3, dimensions, { name: 'wilson', differences: 4 })),
  ...WESSELING_ORDERS.map((order, place) => ({
    label: `\`wesseling\`, form ${place + 1}`,
    order,
    caseAt: inSteps('advection', { name: 'wesseling', form: place + 1 }, 5),
  })),
];

export const highOrders: Section = {
  title: 'Orders of the high-order schemes',
  method: `A sound wave of Mach number 0.1 steepens as it crosses a moving gas obliquely, in a periodic box, to t = 0.1.
\`wesseling\` carries a sine. The order is that of the mean error against the exact solution, in f64, from 48, 32 × 40 or
28 × 32 × 36 cells to twice as many along each axis. The GPU's largest difference from f64 is on the coarser grid,
relative to the largest value.`,
  remarks: `Wilson (1972) calls his scheme third order, but its amplification factor is that of second-order differences. So
its third order is measured in time alone: on one grid, against the exact solution of the equations that those
differences give.`,
  compare: (bench) => allOrderRows(bench, [...(bench.isQuick ? [] : IN_SPACE_AND_TIME), wilsonInTime]),
};
