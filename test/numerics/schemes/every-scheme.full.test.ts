import { describe, expect, test } from 'vitest';
import { linearSchemeOf } from '../../../src/case/linearize.js';
import {
  LARGEST_COURANT,
  largestGrowth,
  limitForGrowth,
  stabilityLimit,
} from '../../../src/post/analysis/stability.js';
import { solve } from '../../support/run.js';
import {
  cyclesOf,
  expectGpuToAgree,
  expectUniformToStay,
  expectUnitsNotToMatter,
  imbalanceOf,
  measuredOrder,
  roughFlow,
} from './flows.js';
import { variants } from './variants.js';

/** The growth per step that a weakly unstable scheme's limit allows. */
const WEAK_GROWTH = 0.01;

/** A step so short that its error is below that of any differences in space. */
const TINY_CFL = 3e-4;

/** Each order that a scheme declares, and the problem on which it must show. */
function claimsOf({ order, nonlinearOrder, spaceOrder }, equation: string) {
  const isLinearOnly = nonlinearOrder !== undefined && equation !== 'advection';
  const usual = isLinearOnly ? 'advection' : equation;
  return [
    { expected: order, equation: usual, when: '' },
    ...(isLinearOnly ? [{ expected: nonlinearOrder, equation, when: ' on a nonlinear problem' }] : []),
    ...(Number.isFinite(spaceOrder)
      ? [{ expected: spaceOrder, equation: usual, cfl: TINY_CFL, when: ' in space' }]
      : []),
  ];
}

describe.each(variants.map((each) => [`${each.entry.name} {${each.described}}`, each]))(
  '%s',
  (_, { setting, forms, isTuning }) => {
    test('is defined in some dimension', () => expect(forms).not.toHaveLength(0));

    describe.each(isTuning ? forms.slice(0, 1) : forms)('in $dimensions D', ({ dimensions, equation, scheme }) => {
      // Without the guard, which could hide a fault of the scheme's.
      const run = { scheme: setting, guard: false, time: { steps: cyclesOf(scheme, 3) } };

      for (const claim of claimsOf(scheme, equation)) {
        test(`has order ${claim.expected}${claim.when}`, async () => {
          // On the coarse grids in 3D, a step across more than a cell would hide the order.
          const cfl = dimensions === 3 ? 0.9 / Math.max(1, scheme.limit.courant) : undefined;
          const order = await measuredOrder(dimensions, { scheme: setting }, cyclesOf(scheme, 4), { cfl, ...claim });
          expect(order).toBeGreaterThan(claim.expected - 0.25);
          // On coarse grids an error of higher order can hide the leading one, so only this is bounded above.
          if (scheme.order === 1 && !claim.when && dimensions === 1) expect(order).toBeLessThan(1.5);
        });
      }

      test('declares the limit that analysis finds', () => {
        const courant = scheme.hasNoLimit ? LARGEST_COURANT : scheme.limit.courant;
        // Advection in every direction is the worst case for most schemes, but a system's matrices do not commute.
        const scalar = linearSchemeOf({ scheme: setting, dimensions });
        const systems = equation === 'euler' ? [dimensions < 3 ? 'euler' : 'acoustics'] : [];
        const subjects = [
          scalar,
          ...systems.map((name) => linearSchemeOf({ scheme: setting, dimensions, equation: name })),
        ];
        const growth = Math.max(...subjects.map((linear) => largestGrowth(linear, 0.998 * courant)));
        if (scheme.weakInstability) expect(growth).toSatisfy((value) => value > 1e-6 && value <= WEAK_GROWTH);
        else expect(growth).toBeLessThan(1e-9);
        if (scheme.margin || scheme.hasNoLimit) return;
        const computed = scheme.weakInstability ? limitForGrowth(scalar, WEAK_GROWTH) : stabilityLimit(scalar).courant;
        // Where a growth of 1% marks the limit, a scheme that is stable for a scalar gains a little.
        expect(Math.abs(computed - courant)).toBeLessThan(scheme.weakInstability ? 0.005 : 0.002);
      });

      // Other coefficients cannot change what follows.
      if (isTuning) return;

      test('the GPU and wasm agree with the reference', () => {
        // A gas in 3D, or in the large blocks of a line solve, takes a software adapter many seconds to compile.
        const isLarge = dimensions === 3 || (scheme.hasNoLimit && (dimensions > 1 || scheme.order > 2));
        const quickest = isLarge && equation === 'euler' ? 'burgers' : equation;
        return expectGpuToAgree({ ...roughFlow(quickest, dimensions), ...run });
      });

      test(scheme.nonConservative ? 'does not conserve, as it says' : 'conserves', async () => {
        const imbalance = imbalanceOf(await solve({ ...roughFlow(equation, dimensions), ...run }, 'wasm-f64'));
        if (scheme.nonConservative) expect(imbalance).toBeGreaterThan(1e-8);
        else expect(imbalance).toBeLessThan(1e-14);
      });

      test('keeps a uniform state', () => {
        const sides = scheme.needsPeriodic && { boundaries: 'periodic' };
        // Its large weights make six units in the last place of the boundaries' rounding errors.
        const tolerance = scheme.name === 'four-step' ? 2e-6 : undefined;
        return expectUniformToStay(dimensions, { ...run, ...sides }, equation, tolerance);
      });

      if (dimensions === Math.min(2, forms.at(-1).dimensions)) {
        test('does not depend on units', () => expectUnitsNotToMatter(dimensions, run, equation));
      }
    });
  },
);
