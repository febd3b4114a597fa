import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { withCase } from '../../host/cli/commands/case-source.js';
import { builtInNames } from '../../host/node/case-file.js';
import { createSimulation, loadCase } from '../../host/node/index.js';
import { CaseError } from '../../src/base/errors.js';
import { planOf } from '../support/plan.js';
import { scratchFolder } from '../support/scratch.js';

const TEXT = `title: Café
equation: { name: euler, gamma: 1.4 }
grid: { cells: [8], lower: [0], upper: [1] }
initial:
  rho: "x < 0.5 ? 1 : 0.125"
  p: 1
boundaries:
  x:
    - { type: inflow, rho: 1, p: 2 }
    - outflow
scheme: rotated-richtmyer
dissipation: [{ name: switched-shuman, chi: 0.5 }]
time: { end: 0.1 }
output: { formats: [npy] }
`;
const file = join(scratchFolder(), 'case.yaml');

function load(content: string | Uint8Array, settings: string[] = []) {
  writeFileSync(file, content);
  return withCase(file, settings, async ({ value }) => {
    (await createSimulation(value, { backend: 'reference' })).destroy();
    return value;
  });
}

async function refusal(content: string, settings: string[] = []) {
  const error = await load(content, settings).catch((error) => error);
  expect(error).toBeInstanceOf(CaseError);
  return error.message.replace(file, '');
}

it.each([
  ['a byte-order mark', `\ufeff${TEXT}`],
  ['Windows line ends', TEXT.replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['a legacy code page', Buffer.from(TEXT, 'latin1')],
  ['no-break spaces', TEXT.replaceAll(' ', '\u00a0')],
  ['an empty section', `${TEXT}define:\n  # a: 1\n`],
])('a file with %s reads the same', async (_, content) => {
  expect(await load(content)).toEqual({ ...(await load(TEXT)), title: 'Café' });
});

it('JSON reads as YAML does', async () => {
  const value = await load(TEXT);
  expect(await load(JSON.stringify(value, null, '\t'))).toEqual(value);
});

it.each([
  ['boundaries:', 'boundary:', /^:7: boundary: unknown key\. Did you mean "boundaries"/],
  ['gamma', 'gama', /^:2: equation\.gama: unknown key\. Did you mean "gamma"/],
  ['  rho:', '  density:', /^:5: initial\.density: unknown key\. Did you mean "rho"/],
  ['end', 'ned', /^:13: time\.ned: .*Did you mean "end"/],
  ['euler', 'Euler', /^:2: equation\.name: .*Did you mean "euler"/],
  ['rotated-richtmyer', 'rotated-richtmeyer', /^:11: scheme: .*Did you mean "rotated-richtmyer"/],
  ['switched-shuman', 'switched-schuman', /^:12: dissipation\[0\]\.name: .*Did you mean "switched-shuman"/],
  ['chi: 0.5', 'sensor: pressure', /^:12: dissipation\[0\]\.sensor: .*Did you mean "p"/],
  ['- outflow', '- reflecting', /^:10: boundaries\.x\[1\]: .*Did you mean "wall"/],
  ['- outflow', '- isothermal', /^:10: boundaries\.x\[1\]: .*Did you mean "no-slip"/],
  ['- outflow', '- { type: wall, T: 1 }', /^:10: boundaries\.x\[1\]\.T: .*an option of no-slip, and not of wall/],
  ['gamma', 'viscosity', /^:2: equation\.viscosity: .*an option of navier-stokes, burgers/],
  ['rotated-richtmyer', 'iterated-crank-nicolson', /^:11: scheme: .*Did you mean "crank-nicolson"/],
  ['rotated-richtmyer', '{ name: lerat, form: adi }', /^:11: scheme\.form: unknown name "adi"\. Choose/],
  ['- outflow', '- periodic', /^:8: boundaries\.x: only one side is periodic/],
  ['[npy]', '[pgn]', /^:14: output\.formats\[0\]: .*Did you mean "png"/],
  ['x < 0.5', 'coss(x) < 0.5', /^:5: initial\.rho: unknown function .*Did you mean "cos"/],
  ['x < 0.5', 'y < 0.5', /^:5: initial\.rho: unknown name "y".*Choose from: x, t, dx, pi/],
  ['0.125', '-1', /^:5: initial\.rho: the value is -1 at x = 0\.5625\. Make it positive/],
  ['p: 1', 'p: sqrt(x - 0.5)', /^:6: initial\.p: the value is NaN at x = 0\.0625\. Look for/],
  ['p: 2', 'p: -2', /^:9: boundaries\.x\[0\]\.p: the value is -2 .*Make it non-negative/],
  ['  p: 1\n', '', /^:4: initial\.p: missing\. Give it/],
  ['[8]', '[8.5]', /^:3: grid\.cells\[0\]: expected a whole number/],
  ['[8]', '8x8', /^:3: grid\.cells\[0\]: .*lists as in \[64, 32\]/],
  ['[8]', '[8, 8]', /^:3: grid\.lower: .*one per axis/],
  ['[8]', '[1e12]', /^:3: grid\.cells: .*needs \d+ MiB.*Use fewer cells/],
  ['upper: [1]', 'upper: [0]', /^:3: grid\.upper\[0\]: .*greater than 0/],
  ['1.4', '1,4', /^:2: equation\.4: .*decimals with a point/],
  ['gamma: ', 'gamma:', /^:2: .*space after the colon/],
  ['end: 0.1', 'end: 1s', /^:13: time\.end: .*without units/],
  ['end: 0.1', 'end: ', /^:13: time\.end: empty\. Give it/],
  ['end: 0.1', 'end: 1, steps: 2', /^:13: time\.steps: .*Keep one/],
  ['Café', '2024', /^:1: title: .*Put 2024 in quotes/],
  ['"x < 0.5 ? 1 : 0.125"', 'x < 0.5 ? 1 : 0.125', /^: line 5, .*Put expressions in quotes/],
  ['  p: 1', '\tp: 1', /^: line 6, .*Indent with spaces/],
  ['  p: 1', '  rho: 1', /^: line 6, .*given twice/],
  ['title', '```yaml\ntitle', /^: line 1, .*Markdown fence/],
  [/[^]*/, '# nothing', /^: the file is empty/],
])('%j written as %j is refused with its line, path and remedy', async (right, wrong, message) => {
  expect(await refusal(TEXT.replace(right, wrong))).toMatch(message);
});

describe('--set', () => {
  it.each([
    [['time.end = 2'], { time: { end: 2 } }],
    [['time.steps=3'], { time: { steps: 3 } }],
    [['grid={cells: 4}', 'grid.cells=4,2'], { grid: { cells: [4, 2] } }],
    [['initial.rho=x < 0.5 ? 2 : 1', 'initial.p=- x + 2'], { initial: { rho: 'x < 0.5 ? 2 : 1', p: '- x + 2' } }],
    [['dissipation=[shuman]', 'dissipation[0].chi=1'], { dissipation: [{ name: 'shuman', chi: 1 }] }],
    [['dissipation.0=null', 'title=null'], { dissipation: [], title: undefined }],
  ])('%j changes that and nothing else', async (settings, changes) => {
    expect(await load(TEXT, settings)).toEqual({ ...(await load(TEXT)), ...changes });
  });

  it.each([
    ['time.end', /is not key=value/],
    ['time.cfk=1', /^ with --set: time\.cfk: .*Did you mean "cfl"/],
    ['time.end.x=1', /time\.end: this is a number/],
    ['dissipation.chi=1', /as in dissipation\.0\.chi/],
    ['grid.cells.5=1', /Count them from 0/],
    ['__proto__.end=1', /__proto__: unknown key/],
  ])('%s is refused', async (setting, message) => expect(await refusal(TEXT, [setting])).toMatch(message));
});

it.each(['sod', 'riemann2d-4', 'riemann2d-6', 'implosion', 'blast3d'])(
  'the built-in case %s is valid',
  async (name) => {
    expect(await builtInNames()).toContain(name);
    expect(planOf(await loadCase(name)).layout.plane).toBeGreaterThan(100);
  },
);
