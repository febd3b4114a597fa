/** A second WebGPU implementation: wgpu and its compiler naga, on Mesa's lavapipe. */
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { builtInNames, loadCase } from '../../../host/node/case-file.js';
import { CHOICES, HARDWARE } from '../../../shaders/profiles.js';
import { buildProgram } from '../../../shaders/program.js';
import { readProblem } from '../../../src/case/problem.js';
import { wholePlan } from '../../../src/compile/passes.js';
import { createSpace } from '../../../src/compile/space.js';
import { roughFlow } from '../../numerics/schemes/flows.js';
import { variants } from '../../numerics/schemes/variants.js';
import { builtIn } from '../../support/cases.js';
import { largest, magnitude, maxDifference } from '../../support/compare.js';
import { solve } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';
import { DENO, findLavapipe } from '../../support/tools.js';

async function inDeno(task: string, input = null) {
  const folder = scratchFolder();
  const [script, file] = [fileURLToPath(new URL('in-deno.js', import.meta.url)), join(folder, 'data.json')];
  writeFileSync(file, JSON.stringify(input));
  const env = { ...process.env, VK_DRIVER_FILES: findLavapipe(), DENO_NO_UPDATE_CHECK: '1', DENO_DIR: folder };
  const flags = ['--allow-read', '--allow-write', '--allow-env', '--no-lock', '--unstable-webgpu'];
  await promisify(execFile)(DENO, ['run', ...flags, script, task, file], { env });
  return JSON.parse(readFileSync(file, 'utf8'));
}

/** Every shader of the named cases once, in the shapes that hardware gets, the guard's repairs included. */
async function shadersOf(cases: [string, unknown][]) {
  const names = new Map();
  for (const [name, caseObject] of cases) {
    const problem = readProblem(caseObject);
    const { shaders, controlShader } = buildProgram(await wholePlan(problem, createSpace(problem)), HARDWARE);
    for (const code of [...shaders, controlShader]) names.set(code, name);
  }
  return [...names].map(([code, name]) => [name, code]);
}

it('refuses a shader that is wrong', async () => {
  const wrong = '@compute @workgroup_size(1) fn main() { let a: u32 = 1f; }';
  expect(await inDeno('compile', [['wrong', wrong]])).toEqual([{ name: 'wrong', fault: expect.any(String) }]);
});

it('compiles the shaders of every built-in case', async () => {
  const cases = await Promise.all((await builtInNames()).map(async (name) => [name, await loadCase(name)]));
  expect(await inDeno('compile', await shadersOf(cases))).toEqual([]);
}, 900_000);

it('compiles the shaders of every scheme', async () => {
  const cases = variants
    .filter(({ isTuning }) => !isTuning)
    .map(({ entry, described, setting, forms }) => {
      const { dimensions, equation } = forms.find((form) => form.dimensions === 2) ?? forms[0];
      return [
        `${entry.name} {${described}}`,
        { ...roughFlow(equation, dimensions), scheme: setting, time: { steps: 1 } },
      ];
    });
  expect(await inDeno('compile', await shadersOf(cases))).toEqual([]);
}, 900_000);

it('compiles the views', async () => expect(await inDeno('views')).toEqual([]));

it('agrees with wasm on built-in cases, in the shapes meant for hardware too', async () => {
  // A small grid gets the marches of a large one.
  const marching = { ...HARDWARE, invocations: 4 };
  const tiled = { ...marching, ...CHOICES[0].tiles };
  const chosen = [
    ['sod', [100]],
    ['riemann2d-4', [41, 37], 2],
    ['cylinder', [30, 40]],
    ['blast3d', [13, 13, 13]],
    ['radial-dam-break', [33, 33]],
    ['rossby-haurwitz', [32, 16]],
    ['moving-noh2d', [15, 15]],
    ['vacuum', [60]],
  ];
  const cases = await Promise.all(
    chosen.map(async ([name, cells, slabs]) => {
      const given = await builtIn(name, cells, { output: undefined });
      return {
        given: { ...given, time: { ...given.time, end: undefined, steps: 12 } },
        slabs,
        profiles: cells.length === 2 ? [marching, tiled] : [marching],
      };
    }),
  );
  const results = await inDeno('solve', cases);
  for (const [place, { given }] of cases.entries()) {
    const { fault, field, runs } = results[place];
    const { initial, fields } = await solve(given, 'wasm');
    expect(fault).toBeUndefined();
    expect(maxDifference(initial[field], fields[field]), given.title).toBeGreaterThan(1e-3 * magnitude(fields[field]));
    const difference = largest(runs.map((values) => maxDifference(values, fields[field])));
    expect(difference, given.title).toBeLessThan(1e-4 * magnitude(fields[field]));
  }
});

it("passes the doctor's checks, in every shape that is meant for hardware", async () => {
  const { adapter, findings, report } = await inDeno('diagnose');
  expect(adapter.name).toMatch(/llvmpipe/);
  const others = findings.filter(({ verdict }) => verdict !== 'passed');
  expect(
    others.map(({ check }) => check),
    report,
  ).toEqual(['Shape: subgroups']);
});
