import type { Simulation } from '../../host/api/simulation.js';
import { range } from '../../src/base/lists.js';
import { atMost, near, type Row, type Section } from '../section.js';
import { SCHEMES, coneFlow, streamPast, wedgeFlow } from '../supersonic.js';

/** The height of the shock at x, where the pressure first rises a third of the way to its greatest. */
async function shockHeight(flow: Simulation, x: number): Promise<number> {
  const { y, p } = await flow.probe(range(1001).map((n) => [x, 1 - n * (1 - 0.3 * x) * 1e-3]));
  const level = 1 + (Math.max(...p) - 1) / 3;
  return y[p.findIndex((value) => value > level)];
}

export const sharpBodies: Section = {
  title: 'A wedge and a cone of 15 degrees at Mach 2',
  method: `The bodies have 100 cells along their length. The exact values are those of the oblique shock relations, and of the equation
of Taylor and Maccoll. The surface is compared over its rear half, at every point that \`surface\` gives.`,
  async compare({ run, isQuick }) {
    const box = { lower: [-0.1, 0], upper: [1, 1], perUnit: isQuick ? 50 : 100 };
    const bodies = [
      { shape: 'wedge', exact: wedgeFlow(2, 15), geometry: undefined },
      { shape: 'cone', exact: coneFlow(2, 15), geometry: 'axisymmetric' },
    ];
    const rows: Row[] = [];
    for (const { shape, exact, geometry } of bodies) {
      for (const [name, keys] of SCHEMES) {
        await run({ ...streamPast({ shape, halfAngle: 15 }, 2, { ...box, geometry }, 2.5), ...keys }, async (flow) => {
          await flow.runUntil();
          const rise = (await shockHeight(flow, 0.85)) - (await shockHeight(flow, 0.35));
          const { x, p } = await flow.surface();
          const rear = [...p.filter((_, point) => x[point] > 0.5)];
          const largest = Math.max(...rear.map((value) => Math.abs(value / exact.pressure - 1)));
          // The quick grid has half the cells.
          const most = (isQuick ? [4e-4, 0.02] : [3e-4, 5e-3])[shape === 'wedge' ? 0 : 1];
          rows.push(
            near(
              `Shock angle, ${shape}, ${name}`,
              exact.angle,
              (Math.atan2(rise, 0.5) * 180) / Math.PI,
              isQuick ? 0.4 : 0.25,
            ),
            near(
              `Mean surface pressure, ${shape}, ${name}`,
              exact.pressure,
              rear.reduce((a, b) => a + b) / rear.length,
              isQuick ? '0.5%' : '0.2%',
            ),
            atMost(`Its largest relative error, ${shape}, ${name}`, '0', largest, most),
          );
        });
      }
    }
    return rows;
  },
};
