import { expect, it } from 'vitest';
import { differences } from '../../../host/cli/commands/refinement.js';

const trial = (rho, solid) => ({
  cells: [rho.length],
  fields: new Map([['rho', Float64Array.from(rho)]]),
  solid: Float64Array.from(solid),
});

it('leaves out of a comparison the cells that a body touches on either grid', () => {
  const coarse = trial([1, 2, 50, 60], [0, 0, 0, 1]);
  const fine = trial([1, 2, 3, 4, 5, 99, 7, 8], [0, 0, 0, 0, 0, 1, 0, 0]);
  expect(differences(coarse, fine).rho).toMatchObject({ l1: 1, max: 1.5 });
});
