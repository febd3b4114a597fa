/** The command on a machine with Mesa's Vulkan drivers and on one without, as the Vulkan loader sees them. */
import { dirname, join } from 'node:path';
import { symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bowshock, readJson } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';
import { findLavapipe } from '../../support/tools.js';

/** Under another name, Mesa's Radeon driver passes for one that needs no /dev/dri, and so it is really tried. */
function driverWithNoGpu() {
  const manifest = join(scratchFolder(), 'vendor_icd.json');
  symlinkSync(findLavapipe().replace('lvp_', 'radeon_'), manifest);
  return manifest;
}

describe.each([
  ['no driver', () => scratchFolder()],
  ["all of Mesa's drivers", () => dirname(findLavapipe())],
  ['a driver that finds no GPU, and lavapipe', () => `${driverWithNoGpu()}:${findLavapipe()}`],
])('with %s', (_, drivers) => {
  it.each(['auto', 'gpu', 'chrome'])('a run on %s starts with its own first line, and is right', async (backend) => {
    const folder = scratchFolder();
    const env = { VK_DRIVER_FILES: drivers(), XDG_RUNTIME_DIR: undefined };
    const { status, stderr } = await bowshock(folder, ['run', 'sod', '-b', backend, '-o', 'out'], env);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^sod: 400 cells/)]);
    expect(stderr).not.toMatch(/warning|error:/i);
    expect(readJson(join(folder, 'out', 'summary.json')).errors.rho.l1).toBeLessThan(1.3e-3);
  });
});
