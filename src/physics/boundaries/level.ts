import { entry } from '../../base/catalogue.js';
import { expression } from '../../base/schema.js';
import { abs, clamp, max, mean, select, sqrt } from '../../ir/expression/functions.js';
import { ROUNDOFF, UNDERFLOW } from '../../ir/expression/scalar.js';
import type { Boundary, BoundaryContext } from './boundary.js';
import { lastCells, onSide } from './last-cells.js';
import { readSideValue } from './side-value.js';
import { flowAt } from './sound.js';
import { requireWater, slopingBed, waterAtSide, waterBalance } from './water-balance.js';

/** The velocity is that which the one entering wave gives the water, as it brings it to the given level. */
export const level = entry({
  name: 'level',
  summary: 'Holds the height of the water, "surface", which may use x, y and t: a tide, a lake, a gauge.',
  options: { surface: expression },
  create({ surface }, context: BoundaryContext, path): Boundary {
    const { equation, grid } = context;
    const g = requireWater(context, path, 'subsonic-outflow');
    const given = readSideValue(context, surface, [...path, 'surface']);
    return {
      kind: 'continued',
      bringsFlow: true,
      coefficients: slopingBed(grid),
      state(ghost) {
        const cells = lastCells(grid, ghost);
        const [inside, balance] = [flowAt(equation, ghost, cells.last), waterBalance(equation, ghost, cells)];
        const { rho: own, sound, normal } = inside;
        const [bed] = cells.last.point.coefficients;
        const wanted = max(
          given(onSide(ghost))
            .minus(bed)
            .minus(balance.slope.times(cells.width.times(0.5))),
          0,
        );
        // A difference that is only rounding would drive a current for ever.
        const depth = select(abs(wanted.minus(own)).atMost(own.plus(abs(bed)).times(ROUNDOFF.times(4))), own, wanted);
        const wantedSound = sqrt(depth.times(g));

        // A higher level sends in a bore, which brings water no faster than its own waves.
        const perRise = sqrt(mean(depth, own).times(g)).over(max(sqrt(depth).times(sqrt(own)), sqrt(UNDERFLOW)));
        const behindBore = max(normal.minus(depth.minus(own).times(perRise)), wantedSound.negated());
        // A lower one draws the water down, keeping u + 2 c, but only as far as critical flow: it then falls freely.
        const drawnSound = clamp(normal.plus(sound.times(2)).over(3), wantedSound, sound);
        const drawn = max(normal.plus(sound.minus(drawnSound).times(2)), drawnSound.negated());
        const lower = select(drawnSound.above(wantedSound), drawnSound.squared().over(g), depth);

        const rises = depth.atLeast(own);
        return balance.outwards(
          waterAtSide(equation, ghost, inside, select(rises, depth, lower), select(rises, behindBore, drawn)),
        );
      },
    };
  },
});
