/** Keeps shaders/generated/ current. After a change to a scheme or the emitter, run `npm run generate`. */
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { emitWgsl } from '../../shaders/emit.js';
import { HARDWARE } from '../../shaders/profiles.js';
import { timeControlShader } from '../../shaders/time-control.js';
import { CaseError } from '../../src/base/errors.js';
import { nodesUnder } from '../../src/ir/expression/node.js';
import { distinctKernels, rootsOf } from '../../src/ir/kernel/kernel.js';
import { schemes } from '../../src/numerics/schemes/index.js';
import { FILTERED, smoothCase } from '../host/gpu/cases.js';
import { planOf } from '../support/plan.js';

const FOLDER = '../../shaders/generated/';
const SETTING = 'Written by `npm run generate`, for the Euler equations on 2048 x 2048 cells and a hardware GPU.';
const LEGEND = `// A name ends with the middle of the cells that its value comes from: _c is cell (i, j), _ip1 is i + 1, _jmh is j - 1/2
// and _ip3h is i + 3/2. A bare _ marks a value that is the same in all cells. F and G are the equation's fluxes along x
// and y, for_p is a step on the way to p, and p_no2 is another p at the same place. An invocation may take several cells
// along x. In a loop it marches along y: it computes each value in the newest row, and a \`var\` hands it to those behind.`;

/** The kernels that a step runs over the grid when the guard is idle. */
function stepOf(changes) {
  const plan = planOf(smoothCase('euler', [2048, 2048], changes));
  const kernels = distinctKernels(plan.phases[0].kernels).filter(({ role }) => role === 'stencil' || role === 'line');
  return {
    plan,
    kernels,
    shaders: () => kernels.slice(0, 8).map((kernel) => emitWgsl(kernel, plan.layout, HARDWARE).code),
  };
}

/** Labels are taken off first, so that naming a value changes no hash. */
function rowOf(name: string, { kernels, shaders }): string {
  const nodes = kernels.flatMap((kernel) => nodesUnder(rootsOf(kernel)));
  for (const node of nodes) delete node.label;
  const [operations, loads] = ['operation', 'load'].map((kind) => nodes.filter((node) => node.kind === kind).length);
  const hash = createHash('sha256').update(shaders().join('\n')).digest('hex').slice(0, 16);
  return `| ${[name, kernels.length, operations, loads, `\`${hash}\``].join(' | ')} |`;
}

const filtered = stepOf(FILTERED);
const [, maxima, filter] = filtered.shaders();
const kept = {
  'limited-lax-wendroff': `${LEGEND}\n${stepOf({ scheme: 'limited-lax-wendroff' }).shaders()[0]}`,
  'rotated-richtmyer': `${LEGEND}\n${stepOf({}).shaders()[0]}`,
  'switched-shuman-maxima': `${LEGEND}\n${maxima}`,
  'switched-shuman': `${LEGEND}\n${filter}`,
  'time-control': timeControlShader(filtered.plan.phases.length, filtered.plan.reducerCount),
};

it.each(Object.keys(kept))('%s.wgsl is current', async (name) => {
  await expect(`// ${SETTING}\n${kept[name]}`).toMatchFileSnapshot(`${FOLDER}${name}.wgsl`);
});

it('the table of hashes is current', async () => {
  const rows = schemes.flatMap(({ name }) => {
    try {
      return rowOf(name, stepOf({ scheme: name }));
    } catch (error) {
      if (error instanceof CaseError) return `| ${name} | not for this case | | | |`;
      throw error;
    }
  });
  const page = `# Generated shaders

${SETTING}
The files here are the ones worth reading. \`bowshock explain <case> --wgsl DIR\` writes those of any case.

The table pins every scheme's first step, less its ghost fills and repairs. Operations and planes read are counted once
for each kernel, however many cells share them. The hash is of the shaders, the first eight at most, with their
values' labels taken off.

| Scheme | Kernels | Operations | Planes read | SHA-256 |
| --- | --- | --- | --- | --- |
${[...rows, rowOf('rotated-richtmyer, switched-shuman', stepOf(FILTERED))].join('\n')}
`;
  await expect(page).toMatchFileSnapshot(`${FOLDER}README.md`);
});

it('the folder holds nothing else', () => {
  const wanted = ['README.md', ...Object.keys(kept).map((name) => `${name}.wgsl`)];
  expect(readdirSync(new URL(FOLDER, import.meta.url)).sort()).toEqual(wanted.sort());
});

it('a label changes a shader, and no hash', () => {
  const [plain, labelled] = [stepOf({}), stepOf({})];
  for (const node of nodesUnder(rootsOf(labelled.kernels[0]))) node.label = 'other';
  expect(labelled.shaders()).not.toEqual(plain.shaders());
  expect(rowOf('', labelled)).toBe(rowOf('', plain));
});
