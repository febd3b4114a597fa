import { existsSync } from 'node:fs';
import { dirname, extname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../../src/base/backend-error.js';
import { CaseError } from '../../../src/base/errors.js';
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

export async function init(file: string, { force }: { force?: boolean }): Promise<number> {
  if (extname(file).toLowerCase() === '.json')
    throw new CaseError([], `${file}: JSON has no comments. End the name in .yaml.`);
  if (existsSync(file) && !force)
    throw new CaseError([], `${file} exists. Add --force to replace it, or give another name.`);
  // Editors take this line for completion and checking.
  const schema = relative(dirname(resolve(file)), fileURLToPath(SCHEMA_FILE)).replaceAll('\\', '/');
  await writeWhole(file, `# yaml-language-server: $schema=${schema}\n${CASE}`).catch((error: unknown) => {
    throw new CaseError([], messageOf(error));
  });
  say(`Wrote ${file}. Edit it, and then: bowshock run ${file}`);
  return EXIT.ok;
}
