import { expect, it } from 'vitest';
import { CHOICES } from '../../../shaders/profiles.js';
import { bowshock } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';

it('bowshock doctor names the adapter, and finds nothing wrong with it in any kernel shape', async () => {
  const { status, stdout } = await bowshock(scratchFolder(), ['doctor']);
  expect(stdout).toMatch(/^Platform: Bowshock \d.*Node.*Dawn\nAdapter: \w/m);
  expect(stdout).toMatch(/^\d\d checks passed and 0 failed/m);
  for (const name of CHOICES.flatMap(Object.keys)) expect(stdout).toMatch(RegExp(`^(ok|n/a) +Shape: ${name} `, 'm'));
  expect(status).toBe(0);
});

it('it refuses a back end that has no GPU', async () => {
  const { status, stderr } = await bowshock(scratchFolder(), ['doctor', '-b', 'wasm']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--backend: .*gpu/)]);
});
