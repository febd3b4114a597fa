/** Keeps shaders/generated/ current. After a change to a scheme or the emitter, run `npm run generate`. */
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { emitWgsl } from '../../shaders/emit.js';
import { HARDWARE } from '../../shaders/profiles.js';
import { CaseError } from '../../src/base/errors.js';
import { schemes } from '../../src/numerics/schemes/index.js';
import { planOf } from '../support/plan.js';
import { FILTERED, smoothCase } from '../host/gpu/cases.js';

function shadersOf(changes, wanted = 'stencil', count = Infinity): string[] {
  const { phases, layout } = planOf(smoothCase('euler', [2048, 2048], changes));
  return phases[0].kernels
    .filter(({ role }) => role === wanted)
    .slice(0, count)
    .map((k) => emitWgsl(k, layout, HARDWARE).code);
}

function firstShader(scheme: string): [string, string][] {
  try {
    return [[scheme, shadersOf({ scheme })[0]]];
  } catch (error) {
    // The scheme is not for 2D Euler.
    if (error instanceof CaseError) return [];
    throw error;
  }
}

const [, maxima, filter] = shadersOf(FILTERED);
const shaders = new Map([
  ...schemes.flatMap(({ name }) => firstShader(name)),
  ['switched-shuman-maxima', maxima],
  ['switched-shuman', filter],
  ['fourier-butterflies', shadersOf({ scheme: 'fourier' }, 'line', 1)[0]],
]);

it.each([...shaders.keys()])('%s.wgsl is current', async (name) => {
  const heading = '// Written by `npm run generate`, for the Euler equations on 2048 x 2048 cells and a hardware GPU.';
  await expect(`${heading}\n${shaders.get(name)}`).toMatchFileSnapshot(`../../shaders/generated/${name}.wgsl`);
});

it('no shader is left from a scheme that is gone', () => {
  const files = readdirSync(new URL('../../shaders/generated/', import.meta.url));
  expect(files.filter((file) => !shaders.has(file.replace(/\.wgsl$/, '')))).toEqual([]);
});

it('stages keep their names', () => expect(shaders.get('rotated-richtmyer')).toMatch(/let predictor_/));
