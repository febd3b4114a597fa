import { describe, expect, it } from 'vitest';
import { scalar } from '../../../src/ir/expression/scalar.js';
import { numbersOf } from '../../../src/ir/interpreter/numeric.js';
import { slipWall } from '../../../src/physics/bodies/wall.js';
import { intoFrame, outOfFrame } from '../../../src/physics/model/frame.js';
import { declareVariables, mirroredVariables, velocityOf } from '../../../src/physics/model/variables.js';
import { accelerated } from '../../../src/physics/sources/gravity.js';

const scalars = (...values: number[]) => values.map(scalar);
const closeTo = (...values: number[]) => values.map((value) => expect.closeTo(value, 12));
const atWall = (equation, state, normal) =>
  numbersOf(slipWall(equation, 2)({ state, normal, coefficients: [], ratio: scalar(1) }, []));

describe('a state of two densities and two vectors of three components, in 2D', () => {
  const equation = declareVariables(
    { role: 'density', primitives: ['air', 'water'] },
    velocityOf(3, 'rho_'),
    { role: 'energy', primitives: ['p'], conserved: ['E'] },
    { role: 'vector', primitives: ['bx', 'by', 'bz'] },
  );
  const state = scalars(1, 2, 3, 4, 5, 60, 10, 0, 7);
  const normal = scalars(0.6, 0.8);

  it('has the normal part of each vector reversed by a wall', () => {
    expect(numbersOf(equation.reflect(0, state))).toEqual([1, 2, -3, 4, 5, 60, -10, 0, 7]);
    expect(atWall(equation, state, normal)).toEqual(closeTo(1, 2, -3, -4, 5, 60, 2.8, -9.6, 7));
  });

  it("turns each vector into a face's frame, and back", () => {
    const turned = intoFrame(equation, normal, state);
    expect(numbersOf(turned)).toEqual(closeTo(1, 2, 5, 0, 5, 60, 6, -8, 7));
    expect(numbersOf(outOfFrame(equation, normal, turned))).toEqual(closeTo(...numbersOf(state)));
  });

  it('falls with its whole mass, and gains only kinetic energy', () => {
    const gain = (7 ** 2 - 4 ** 2) / (2 * 3);
    expect(numbersOf(accelerated(equation.roles, state, scalars(0, 1)))).toEqual(
      closeTo(1, 2, 3, 7, 5, 60 + gain, 10, 0, 7),
    );
  });
});

it('reverses the shear of a tensor at a wall, and refuses it at a slanted one', () => {
  const indices = ['00', '01', '11'].map((pair) => [...pair].map(Number));
  const equation = declareVariables({ role: 'tensor', primitives: ['xx', 'xy', 'yy'], indices });
  expect(numbersOf(equation.reflect(1, scalars(1, 2, 3)))).toEqual([1, -2, 3]);
  expect(() => slipWall(equation, 2)).toThrow(/only scalars and vectors/);
});

it("finds the vectors of a user's equation from its mirror", () => {
  const withMirror = (...mirror: string[][]) => mirroredVariables(['my', 'rho', 'mx'], mirror);
  expect(atWall(withMirror(['mx'], ['my']), scalars(0, 1, 10), scalars(0.6, 0.8))).toEqual(closeTo(-9.6, 1, 2.8));
  expect(() => slipWall(withMirror(['mx'], ['mx']), 2)).toThrow(/only scalars and vectors/);
  expect(() => slipWall(withMirror(['mx']), 2)).toThrow(/`mirror` does not say/);
});
