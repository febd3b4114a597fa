import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { HARDWARE } from '../../../shaders/profiles.js';
import { buildProgram } from '../../../shaders/program.js';
import { bowshock } from '../../support/command.js';
import { planOf } from '../../support/plan.js';
import { scratchFolder } from '../../support/scratch.js';
import { FILTERED, smoothCase } from '../gpu/cases.js';

const WAVE = smoothCase('euler', [12, 7], { ...FILTERED, guard: false });

function workplace() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'wave.json'), JSON.stringify(WAVE));
  return {
    at: (...names: string[]) => join(folder, ...names),
    explain: (...flags: string[]) => bowshock(folder, ['explain', 'wave.json', ...flags]),
  };
}

const shadersIn = (folder: string) => readdirSync(folder).filter((name) => name.endsWith('.wgsl'));

describe('bowshock explain', () => {
  it('prints the plan of the case as changed, with figures that can be counted from the stencil', async () => {
    const { status, stdout } = await workplace().explain('--set', 'grid.cells=30,14');
    expect(status).toBe(0);
    expect(stdout).toContain('Grid: 30 x 14 cells, with a halo of 1 x 1');
    // 4 planes of 32 x 16 numbers.
    expect(stdout).toMatch(/b0 +4 +8\.0 KiB +the state/);
    const step = stdout.split('Each step')[1];
    expect(step.match(/^ {2}(rotated-richtmyer|maxima|switched-shuman) /gm).map((name) => name.trim())).toEqual([
      'rotated-richtmyer',
      'maxima',
      'switched-shuman',
    ]);
    // The scheme and the filter each read and write 4 planes, and the maxima read the density.
    expect(step).toMatch(/rotated-richtmyer +0\.\.29, 0\.\.13 +b0 \(1,1\) +b\d +32 /);
    expect(step).toMatch(/maxima .* reductions +4 /);
    expect(step).toContain('Bytes per cell and step: 68,');
  });

  it('prints the IR after a pass, and refuses one that does not exist', async () => {
    const { explain } = workplace();
    const [early, late] = [(await explain('--after', 'record')).stdout, (await explain('--after', 'sides')).stdout];
    for (const listing of [early, late]) expect(listing).toMatch(/%\d+ = subtract %\d+\S* %\d+\S* +# new_rho$/m);
    expect([early, late].map((listing) => listing.includes('fill the ghost cells of'))).toEqual([true, false]);
    expect([early, late].map((listing) => listing.includes('boundary kernel'))).toEqual([false, true]);
    const { status, stderr } = await explain('--after', 'hallo');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/--after: .*Did you mean "halo"/)]);
  });

  it("writes a hardware GPU's shaders, replaces only its own, and writes nothing after a clash", async () => {
    const { at, explain } = workplace();
    expect((await explain('--wgsl', 'shaders')).status).toBe(0);
    const names = shadersIn(at('shaders')).sort();
    const { shaders, controlShader } = buildProgram(planOf(WAVE), HARDWARE);
    expect(names.map((name) => readFileSync(at('shaders', name), 'utf8'))).toEqual([...shaders, controlShader]);

    writeFileSync(at('shaders', 'mine.wgsl'), 'mine');
    expect((await explain('--wgsl', 'shaders', '--set', 'dissipation=[]')).status).toBe(0);
    expect(shadersIn(at('shaders')).filter((name) => /shuman|mine/.test(name))).toEqual(['mine.wgsl']);

    writeFileSync(at('shaders', 'time-control.wgsl'), 'edited');
    const { status, stderr } = await explain('--wgsl', 'shaders');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/--wgsl: .*time-control\.wgsl/)]);
    expect(readFileSync(at('shaders', 'time-control.wgsl'), 'utf8')).toBe('edited');
    expect(
      existsSync(
        at(
          'shaders',
          names.find((name) => name.includes('shuman')),
        ),
      ),
    ).toBe(false);
  });
});
