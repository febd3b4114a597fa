import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { blast } from '../../backends/wasm/cases.js';
import { COMMAND, bowshock, readJson } from '../../support/command.js';
import { useCompiler } from '../../support/compiler.js';
import { mpirun } from '../../support/mpirun.js';
import { folderWith } from '../run/folders.js';

it('two ranks of native, which fill one cache, write what one process of wasm does', async () => {
  useCompiler();
  const output = { formats: ['npy'], fields: ['rho'] };
  const at = folderWith({
    'case.json': blast([37, 23], { scheme: 'rotated-richtmyer', boundaries: 'periodic', output }),
  });
  await bowshock(at(), ['run', 'case.json', '-b', 'wasm', '--out', 'whole']);
  const { status, stderr } = await mpirun(at(), 2, [
    COMMAND,
    'run',
    'case.json',
    '-b',
    'native',
    '--mpi',
    '--out',
    'cut',
  ]);
  expect(status, stderr).toBe(0);
  expect(stderr).not.toContain('in place of');
  expect(readJson(at('cut/summary.json')).backend).toBe('native');
  expect(readFileSync(at('cut/final/rho.npy'))).toEqual(readFileSync(at('whole/final/rho.npy')));
});
