import { lstat, mkdir, readFile } from 'node:fs/promises';
import { basename, dirname, extname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../../src/base/backend-error.js';
import { CaseError } from '../../../src/base/errors.js';
import { builtInFile, builtInNames } from '../../node/case-file.js';
import { writeWhole } from '../../node/files.js';
import { SCHEMA_FILE } from '../../node/package-root.js';
import { EXIT } from '../../run/exit.js';
import { say } from '../../run/report.js';

const CASE = `# A blast in a channel. Only equation, grid, initial and time are required.
# "bowshock list" shows every equation, scheme, filter and boundary.
title: Blast in a channel

# A name, or a name with options. A viscous gas is { name: navier-stokes, viscosity: 0.001 }.
equation: { name: euler, gamma: 1.4 }

# One entry per axis: one, two or three. With "moving: true" the mesh follows the gas.
grid: { cells: [256, 128], lower: [-1, 0], upper: [1, 1] }

# Names for use in expressions.
define:
  r: 'hypot(x, y - 0.3)'

# Numbers, expressions in quotes, or files: { file: rho.npy }. Velocities default to 0.
initial:
  rho: 1
  p: 'r < 0.1 ? 10 : 0.1'

# One kind for all sides, or per axis, or [lower, upper].
boundaries:
  x: outflow # or [{ type: inflow, rho: 1, u: 3, p: 1 }, outflow]
  y: wall # or no-slip, for a viscous gas

# Without these lines the default scheme runs, which needs no tuning.
# scheme: rotated-richtmyer
# dissipation: [{ name: switched-shuman, chi: 0.5 }]

# cfl is a share of the scheme's stability limit, or the Courant number if it has none.
# In place of end, give steps; in place of cfl, dt.
time: { end: 0.3, cfl: 0.9 }

output:
  every: 0.1 # or times: [0.1, 0.25]
  formats: [png, npy] # also vtk, for ParaView and VisIt, and csv
  # fields: [rho, p, mach, schlieren]
`;

export async function init(name: string, { force }: { force?: boolean }): Promise<number> {
  if (extname(name).toLowerCase() === '.json')
    throw new CaseError([], `${name}: JSON has no comments. End the name in .yaml.`);
  // A file of the bare name would hide the built-in case, on some disks whatever the case of its letters.
  const builtIn = (await builtInNames()).find((each) => each === basename(name).toLowerCase());
  const file = builtIn ? `${name}.yaml` : name;
  if (!force && (await lstat(file).catch(() => undefined)))
    throw new CaseError([], `${file} exists. Add --force to replace it, or give another name.`);
  const text = builtIn ? await readFile(builtInFile(builtIn), 'utf8') : CASE;
  // Editors take this line for completion and checking.
  const schema = relative(dirname(resolve(file)), fileURLToPath(SCHEMA_FILE)).replaceAll('\\', '/');
  await mkdir(dirname(file), { recursive: true })
    .then(() => writeWhole(file, `# yaml-language-server: $schema=${schema}\n${text}`))
    .catch((error: unknown) => Promise.reject(new CaseError([], messageOf(error))));
  say(`Wrote ${file}${builtIn ? ', a copy of the built-in case' : ''}. Edit it, and then: bowshock run ${file}`);
  return EXIT.ok;
}
