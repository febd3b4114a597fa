import { expect, it } from 'vitest';
import { emitWgsl } from '../../shaders/emit.js';
import { HARDWARE, SOFTWARE } from '../../shaders/profiles.js';
import { nodesUnder } from '../../src/ir/expression/node.js';
import { rootsOf } from '../../src/ir/kernel/kernel.js';
import { FILTERED, smoothCase } from '../host/gpu/cases.js';
import { planOf } from '../support/plan.js';

const declared = (code: string) => [...code.matchAll(/^ +(?:let|var) (\S+) =/gm)].map(([, name]) => name);

/** Every name in a kernel that the frame or the emitter's own text declares or calls. */
const TAKEN = ['cell', 'at', 'first', 'last', 'tile', 'args', 'clock', 'data_0', 'partial_0', 'lent', 'max', 'select'];
const AWKWARD = ['loop', 'fn', '__x', '_', '', '2nd', 'ρ', 'a b; }', 'a_no2', 'a', 'a_c', 'v3', 'v3_ago1'];

it.each([HARDWARE, SOFTWARE, { ...HARDWARE, exchanges: true }])('any label gives a name of its own', (profile) => {
  const { phases, layout } = planOf(smoothCase('euler', [2048, 2048], FILTERED));
  const kernel = phases[0].kernels[0];
  const labels = [...TAKEN, ...AWKWARD];
  nodesUnder(rootsOf(kernel)).forEach((node, place) => (node.label = labels[place % labels.length]));
  const names = declared(emitWgsl(kernel, layout, profile).code);
  expect(names.length).toBeGreaterThan(200);
  expect(new Set(names).size).toBe(names.length);
  expect(names.filter((name) => !/^[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*_?$/.test(name))).toEqual([]);
  expect(
    names.filter((name) => ['args', 'clock', 'data_0', 'lent', 'max', 'select', 'loop', 'fn'].includes(name)),
  ).toEqual([]);
});
