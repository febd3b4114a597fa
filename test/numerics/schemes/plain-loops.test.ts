import { expect, it } from 'vitest';
import { maxDifference } from '../../support/compare.js';
import { plainRun } from '../../support/plain-loops.js';
import { solve } from '../../support/run.js';
import { BARE } from '../../host/gpu/cases.js';

const FILTERS = {
  none: [undefined, []],
  constant: [{ kind: 'constant', chi: 0.4 }, [{ name: 'shuman', chi: 0.4 }]],
  power: [{ kind: 'power', chi: 0.5, m: 1 }, [{ name: 'switched-shuman', chi: 0.5, m: 1 }]],
  fractional: [{ kind: 'power', chi: 0.6, m: 1.5 }, [{ name: 'switched-shuman', chi: 0.6, m: 1.5 }]],
  exponential: [
    { kind: 'exponential', chi: 0.6, m: 2 },
    [{ name: 'switched-shuman', switch: 'exponential', chi: 0.6, m: 2 }],
  ],
};
const GRIDS = [
  [[37], ['wall']],
  [
    [13, 9],
    ['periodic', 'copy'],
  ],
  [
    [6, 5, 7],
    ['copy', 'wall', 'periodic'],
  ],
];

it.each(GRIDS.flatMap((grid) => Object.keys(FILTERS).map((filter) => [...grid, filter])))(
  'the reference agrees with plain loops to 1e-12: %j %j, filter %s',
  async (cells, boundaries, filterName) => {
    const [filter, dissipation] = FILTERS[filterName];
    const grid = { cells, lower: [-0.5, 0, 1].slice(0, cells.length), upper: [1, 0.7, 2.2].slice(0, cells.length) };
    const has = (axis: number) => Number(axis < cells.length);
    const plain = plainRun({
      ...grid,
      gamma: 1.3,
      boundaries,
      filter,
      steps: 12,
      cfl: 0.8,
      initial(x, y, z) {
        const s = x + 2 * y - z;
        const [u, v, w] = [0.3 * Math.cos(2 * s), has(1) * 0.2 * Math.sin(s), has(2) * -0.1];
        return { rho: 1 + 0.2 * Math.sin(3 * s), u, v, w, p: x < 0.2 ? 1.3 : 1 };
      },
    });
    const velocity = Object.entries({ u: '0.3*cos(2*s)', v: '0.2*sin(s)', w: -0.1 }).slice(0, cells.length);
    const caseObject = {
      ...BARE,
      dissipation,
      grid,
      define: { s: ['x', '+ 2*y', '- z'].slice(0, cells.length).join(' ') },
      equation: { name: 'euler', gamma: 1.3 },
      initial: { rho: '1 + 0.2*sin(3*s)', p: 'x < 0.2 ? 1.3 : 1', ...Object.fromEntries(velocity) },
      boundaries: Object.fromEntries(boundaries.map((kind, axis) => ['xyz'[axis], kind])),
      time: { steps: 12, cfl: 0.8 },
    };
    const { fields, time } = await solve(caseObject, 'f64');
    expect(Math.abs(time - plain.time)).toBeLessThan(1e-12);
    for (const name of Object.keys(caseObject.initial)) {
      expect(maxDifference(fields[name], plain[name]), name).toBeLessThan(1e-12);
    }
  },
);
