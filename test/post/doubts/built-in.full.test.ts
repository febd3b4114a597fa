import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createSimulation, loadCase } from '../../../host/node/index.js';

/** The larger cases take minutes, and run only with BOWSHOCK_ALL_CASES=1. */
const MOST_CELLS = process.env.BOWSHOCK_ALL_CASES ? Infinity : 5000;

const names = readdirSync(new URL('../../../demos/cases', import.meta.url)).map((file) => file.replace('.yaml', ''));
const cases = await Promise.all(names.map(async (name) => [name, await loadCase(name)]));
const small = cases.filter(([, { grid }]) => [grid.cells].flat().reduce((a, b) => a * b) <= MOST_CELLS);

test.each(small)(
  '%s raises a doubt only if its description says why',
  async (_, caseObject) => {
    const simulation = await createSimulation(caseObject, { backend: 'wasm', threads: 1 });
    await (caseObject.time.end ? simulation.runUntil() : simulation.step(caseObject.time.steps));
    const { warnings } = simulation;
    simulation.destroy();
    if (/\bwarning\b/.test(caseObject.description)) expect(warnings).not.toEqual([]);
    else expect(warnings).toEqual([]);
  },
  900_000,
);
