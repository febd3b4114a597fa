import type { Case } from '../../src/case/case.js';
import { atMost, near, roughly, show, type Bench, type Row, type Section } from '../section.js';
import { GAMMA, SCHEMES, pitotPressure, streamPast } from '../supersonic.js';

const CIRCLE = { shape: 'circle', radius: 1 };
const PITOT = pitotPressure(3);
const TOLERANCES: Record<string, Record<'nose' | 'stagnation' | 'standoff', `${number}%`>> = {
  default: { nose: '0.6%', stagnation: '0.5%', standoff: '1%' },
  Richtmyer: { nose: '2.5%', stagnation: '8%', standoff: '4%' },
};

function nose({ run }: Bench, keys: Partial<Case>, perUnit: number): Promise<{ pressure: number; standoff: number }> {
  return run({ ...streamPast(CIRCLE, 3, { lower: [-2, 0], upper: [0, 2.5], perUnit }, 14), ...keys }, async (flow) => {
    await flow.runUntil();
    return { pressure: (await flow.read('p')).data[perUnit - 1], standoff: (await flow.stagnation())?.standoff ?? NaN };
  });
}

async function cylinder(bench: Bench, name: string, keys: Partial<Case>): Promise<Row[]> {
  const sizes = bench.isQuick ? [20] : [10, 20, 40];
  const noses = [];
  for (const cells of sizes) noses.push(await nose(bench, keys, cells));
  const rows = noses.flatMap(({ pressure, standoff }, place): Row[] => [
    near(`Nose pressure, ${sizes[place]} cells per radius, ${name}`, PITOT, pressure, TOLERANCES[name].nose),
    {
      quantity: `Stand-off, ${sizes[place]} cells per radius, ${name}`,
      paper: '0.70',
      ours: show(standoff),
      bound: '0.68 to 0.74',
      holds: standoff >= 0.68 && standoff <= 0.74,
    },
  ]);
  if (bench.isQuick) return rows;
  const [coarse, middle, fine] = noses;
  const errors = (fine.pressure - PITOT) / (middle.pressure - PITOT);
  const changes = (fine.standoff - middle.standoff) / (middle.standoff - coarse.standoff);
  return [
    // The coarsest grid serves only to show convergence.
    ...rows.slice(2),
    atMost(`Pressure's error at 40 cells over that at 20, ${name}`, 'converges', Math.abs(errors), 0.75),
    atMost(`Stand-off's second change over its first, ${name}`, 'converges', Math.abs(changes), 0.75),
  ];
}

/** A carbuncle would push the shock forward along the axis, and take away much of the pressure. */
function hypersonic({ run }: Bench, name: string, keys: Partial<Case>, mach: number): Promise<Row[]> {
  const box = { lower: [-2, -2], upper: [5, 2], perUnit: 20 };
  return run({ ...streamPast(CIRCLE, mach, box, 20 / mach), ...keys }, async (flow) => {
    await flow.runUntil();
    const { values, standoff = NaN } = (await flow.stagnation()) ?? {};
    const billig = 0.386 * Math.exp(4.67 / mach ** 2);
    return [
      near(
        `Whole cylinder, Mach ${mach}: stagnation pressure, ${name}`,
        pitotPressure(mach),
        values?.p ?? NaN,
        TOLERANCES[name].stagnation,
      ),
      near(`Whole cylinder, Mach ${mach}: stand-off, ${name}`, billig, standoff, TOLERANCES[name].standoff),
    ];
  });
}

export const bluntCylinder: Section = {
  title: 'A cylinder at Mach 3, 10 and 20',
  method: `Each flow starts at once from the freestream. "Richtmyer" is \`rotated-richtmyer\` with \`switched-shuman\` (χ = 0.5, m = 1), as
in Abarbanel (1977), and both schemes run with the guard. At Mach 3 the pressure is that of the cell before the nose, against
Rayleigh's pitot formula. The whole cylinders have their wakes, and 20 cells per radius; their stand-off is set against the
correlation 0.386 exp(4.67/M²).`,
  async compare(bench) {
    const rows: Row[] = [];
    for (const [name, keys] of SCHEMES) {
      rows.push(...(await cylinder(bench, name, keys)));
      for (const mach of bench.isQuick ? [] : [10, 20]) rows.push(...(await hypersonic(bench, name, keys, mach)));
    }
    return rows;
  },
};

export const flatFace: Section = {
  title: 'A flat-faced body at Mach 4.3',
  method:
    'Burstein (1967), section 7 and Figure 6: plane flow, with lengths in half-heights of the body, each of 20 cells.',
  async compare({ run, isQuick }) {
    const box = { lower: [-1.6, 0], upper: [0.5, 3], perUnit: 20 };
    const stream = streamPast({ shape: 'box', lower: [0, -1], upper: [1, 1] }, 4.3, box, 12);
    const rows: Row[] = [];
    for (const [name, keys] of isQuick ? SCHEMES.slice(0, 1) : SCHEMES) {
      const found = await run({ ...stream, ...keys }, (flow) => flow.runUntil().then(() => flow.stagnation()));
      rows.push(
        near(`Stand-off, ${name}`, 1.16, found?.standoff ?? NaN, '5%'),
        near(`Stagnation pressure against the pitot value, ${name}`, pitotPressure(4.3), found?.values.p ?? NaN, '3%'),
      );
    }
    return rows;
  },
};

export const hemisphere: Section = {
  title: 'A hemisphere-cylinder at Mach 3',
  method: `Abarbanel (1977), section 5, with 24 cells per radius. The paper's drag coefficient integrates the whole pressure, so
2/(γM²) = 0.159 is added to the one that \`forces\` gives.`,
  remarks: `The paper's two values differ by 6%. Ours falls in proportion to the cell width: the default scheme's axisymmetric value is
1.027 with 48 cells per radius and 1.019 with 96, so the limit is about 1.01, between the paper's two.`,
  async compare({ run, isQuick }) {
    const perUnit = isQuick ? 12 : 24;
    const body = { shape: 'hemisphere-cylinder', radius: 1 };
    const boxes = [
      { lower: [-0.5, 0], upper: [1.25, 2], perUnit, geometry: 'axisymmetric' },
      { lower: [-0.5, 0, 0], upper: [1.25, 2, 2], perUnit },
    ];
    const rows: Row[] = [];
    for (const [name, keys] of isQuick ? SCHEMES.slice(0, 1) : SCHEMES) {
      const drags: number[] = [];
      for (const box of boxes) {
        const forces = await run({ ...streamPast(body, 3, box, 1.5), ...keys }, (flow) =>
          flow.runUntil().then(() => flow.forces()),
        );
        drags.push(forces.dragCoefficient ?? NaN);
      }
      const [revolved, solid] = drags.map((drag) => drag + 2 / (GAMMA * 9));
      rows.push(
        roughly(`Drag coefficient, axisymmetric, ${name}`, 0.98, revolved, '4%', '12%'),
        roughly(`Drag coefficient, 3D, ${name}`, 1.04, solid, '4%', '12%'),
        atMost(
          `Their relative difference, without the 0.159, ${name}`,
          '0.07',
          Math.abs(drags[1] / drags[0] - 1),
          isQuick ? 0.04 : 0.025,
        ),
      );
    }
    return rows;
  },
};
