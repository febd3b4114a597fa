import { HARDWARE } from '../../../shaders/profiles.js';
import { buildProgram } from '../../../shaders/program.js';
import { CaseError, quote, suggest } from '../../../src/base/errors.js';
import { readProblem } from '../../../src/case/problem.js';
import { PASSES, wholePlan } from '../../../src/compile/passes.js';
import { printDraft } from '../../../src/compile/print-draft.js';
import type { Plan } from '../../../src/ir/plan/plan.js';
import { printPlan } from '../../../src/ir/printer/print-plan.js';
import { createSpace } from '../../../src/compile/space.js';
import { EXIT } from '../../run/exit.js';
import { OutputFolder } from '../../run/output-folder.js';
import { say } from '../../run/report.js';
import { withCase } from './case-source.js';

interface Flags {
  readonly set: readonly string[];
  readonly after?: string;
  readonly wgsl?: string;
}

/** By file name, in the order of first use. A kernel's shader opens with a comment that holds its name. */
function shadersOf(plan: Plan): Map<string, string> {
  const { shaders, controlShader } = buildProgram(plan, HARDWARE);
  const nameOf = (code: string, place: number): string => {
    const number = String(place + 1).padStart(String(shaders.length).length, '0');
    return [number, ...(code.slice(0, code.indexOf('\n')).match(/[A-Za-z0-9]+/g) ?? [])].join('-').slice(0, 80);
  };
  return new Map([
    ...shaders.map((code, place): [string, string] => [`${nameOf(code, place)}.wgsl`, code]),
    ['time-control.wgsl', controlShader],
  ]);
}

function writeShaders(path: string, shaders: ReadonlyMap<string, string>): Promise<void> {
  return OutputFolder.with(path, { command: 'explain', key: ['options', 'wgsl'] }, async (folder) => {
    await folder.requireFree(shaders.keys());
    await folder.remove((name) => !shaders.has(name));
    for (const [name, code] of shaders) await folder.write(name, code);
    say(`Wrote ${shaders.size} shaders to ${path}`);
  });
}

export function explainCase(fileOrName: string, { set, after, wgsl }: Flags): Promise<number> {
  return withCase(fileOrName, set, async ({ name, value }) => {
    const passes = ['record', ...Object.keys(PASSES)];
    if (after !== undefined && !passes.includes(after))
      throw new CaseError(['options', 'after'], `there is no pass ${quote(after)}. ${suggest(after, passes)}`);
    if (wgsl === '') throw new CaseError(['options', 'wgsl'], 'it is empty. Give a folder.');
    const problem = readProblem(value);
    let listing: string | undefined;
    const plan = await wholePlan(problem, createSpace(problem), (pass, draft) => {
      if (pass === after) listing = printDraft(draft);
    });
    if (wgsl !== undefined) await writeShaders(wgsl, shadersOf(plan));
    const methods = [problem.scheme, ...problem.dissipation].map((method) => method.name).join(', ');
    console.log(`${name}: ${problem.equation.name} by ${methods}\n\n${listing ?? printPlan(plan, HARDWARE)}`);
    return EXIT.ok;
  });
}
