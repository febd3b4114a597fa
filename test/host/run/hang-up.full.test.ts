import { expect, it } from 'vitest';
import { readCheckpoint } from '../../../host/node/files.js';
import { COMMAND, readJson } from '../../support/command.js';
import { folderWith, python } from './folders.js';

it('a run whose terminal is closed leaves a checkpoint of its last step, and exits in order', async () => {
  const at = folderWith({});
  const settings = [
    'grid.cells=16',
    'time.end=1e9',
    'exact=null',
    'scheme=rusanov',
    'output={ times: 1, formats: npy }',
  ];
  const command = [
    process.execPath,
    COMMAND,
    'run',
    'sod',
    '-b',
    'reference',
    '-o',
    '.',
    ...settings.map((each) => `--set=${each}`),
  ];
  const script = `
import os, pty, select
pid, terminal = pty.fork()
if pid == 0: os.execv(${JSON.stringify(command[0])}, ${JSON.stringify(command)})
while not os.path.exists('frames/0000'):
    if select.select([terminal], [], [], 0.05)[0]: os.read(terminal, 4096)
os.close(terminal)
print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;
  expect(python(at(), script)).toBe(130);
  const { steps } = (await readCheckpoint(at('checkpoint.bowshock'))).moment;
  expect(readJson(at('summary.json'))).toMatchObject({ status: 'interrupted', steps });
});
