import { describe, expect, test } from 'vitest';
import { LinearScheme } from '../../src/analysis/linear-scheme.js';
import { largestGrowth, limitForGrowth, stabilityLimit } from '../../src/analysis/stability.js';
import { solve } from '../support/run.js';
import {
  cyclesOf,
  expectGpuToAgree,
  expectUniformToStay,
  expectUnitsNotToMatter,
  imbalanceOf,
  measuredOrder,
  roughGas,
  roughScalar,
} from './flows.js';
import { variants } from './variants.js';

/** The growth per step that a weakly unstable scheme's limit allows. */
const WEAK_GROWTH = 0.01;

describe.each(variants.map((each) => [`${each.entry.name} {${each.described}}`, each]))(
  '%s',
  (_, { setting, forms }) => {
    test('is defined in some dimension', () => expect(forms).not.toHaveLength(0));

    describe.each(forms)('in $dimensions D', ({ dimensions, scheme }) => {
      // Without the guard, which could hide a fault of the scheme's.
      const run = { scheme: setting, guard: false, time: { steps: cyclesOf(scheme, 3) } };

      test('the GPU and wasm agree with the reference', () =>
        expectGpuToAgree({ ...(dimensions < 3 ? roughGas : roughScalar)(dimensions), ...run }));

      test(`has order ${scheme.order}`, async () => {
        const order = await measuredOrder(dimensions, { scheme: setting }, cyclesOf(scheme, 4));
        expect(order).toBeGreaterThan(scheme.order - 0.25);
        // On coarse grids an error of higher order can hide the leading one, so only this is bounded above.
        if (scheme.order === 1 && dimensions === 1) expect(order).toBeLessThan(1.5);
      });

      test(scheme.nonConservative ? 'does not conserve, as it says' : 'conserves', async () => {
        const imbalance = imbalanceOf(await solve({ ...roughGas(dimensions), ...run }, 'wasm-f64'));
        if (scheme.nonConservative) expect(imbalance).toBeGreaterThan(1e-8);
        else expect(imbalance).toBeLessThan(1e-14);
      });

      test('keeps a uniform state', () => expectUniformToStay(dimensions, run));

      if (dimensions === Math.min(2, forms.at(-1).dimensions)) {
        test('does not depend on units', () => expectUnitsNotToMatter(dimensions, run));
      }

      test('declares the limit that analysis finds', () => {
        const { courant } = scheme.limit;
        // Advection in every direction is the worst case for most schemes, but a system's matrices do not commute.
        const scalar = new LinearScheme({ scheme: setting, dimensions });
        const system = new LinearScheme({
          scheme: setting,
          dimensions,
          equation: dimensions < 3 ? 'euler' : 'acoustics',
        });
        const growth = Math.max(...[scalar, system].map((linear) => largestGrowth(linear, 0.998 * courant)));
        if (scheme.weakInstability) expect(growth).toSatisfy((value) => value > 1e-6 && value <= WEAK_GROWTH);
        else expect(growth).toBeLessThan(1e-9);
        if (scheme.margin) return;
        const computed = scheme.weakInstability ? limitForGrowth(scalar, WEAK_GROWTH) : stabilityLimit(scalar).courant;
        // Where a growth of 1% marks the limit, a scheme that is stable for a scalar gains a little.
        expect(Math.abs(computed - courant)).toBeLessThan(scheme.weakInstability ? 0.005 : 0.002);
      });
    });
  },
);
