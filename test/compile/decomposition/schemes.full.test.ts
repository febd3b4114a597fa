import { expect, it } from 'vitest';
import { cyclesOf, roughFlow } from '../../numerics/schemes/flows.js';
import { variants } from '../../numerics/schemes/variants.js';
import { couplesLines, planOf } from '../../support/plan.js';
import { runIn, startIn } from './cases.js';

/** One form of each scheme, in the fewest dimensions. With ALL_SLABS set, every variant, dimension and kind of side. */
const forms = process.env.ALL_SLABS
  ? variants.flatMap((variant) => variant.forms.map((form) => ({ ...variant, ...form })))
  : variants
      .filter(({ entry }, place) => entry !== variants[place - 1]?.entry)
      .flatMap((variant) => variant.forms.slice(0, 1).map((form) => ({ ...variant, ...form })));

it.each(forms)(
  '$setting.name $described in $dimensions D gives the same bits in slabs, or is refused',
  async ({ setting, dimensions, equation, scheme }) => {
    const flow = roughFlow(equation, dimensions);
    const cells = [[40], [8, 40], [6, 5, 20]][dimensions - 1];
    const periodic = { ...flow, grid: { ...flow.grid, cells }, scheme: setting, time: { steps: cyclesOf(scheme, 3) } };
    if (couplesLines(planOf(periodic))) {
      return expect(startIn(3, periodic, 'reference')).rejects.toThrow(`"${scheme.name}" couples whole lines`);
    }
    const sides = [{ type: 'inflow', ...flow.initial }, 'extrapolate'];
    const open = { ...periodic, boundaries: Object.fromEntries(cells.map((_, axis) => ['xyz'[axis], sides])) };
    const cases = scheme.needsPeriodic ? [periodic] : [open, periodic];
    for (const caseObject of process.env.ALL_SLABS ? cases : cases.slice(0, 1)) {
      expect(await runIn(3, caseObject, 'reference')).toEqual(await runIn(1, caseObject, 'reference'));
    }
  },
);
