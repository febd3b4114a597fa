/**
 * Runs 3D Euler on a device with WebGPU's default limits, and on one with the adapter's own, and compares the bits.
 * From a clone: `npm run build && node dist/bench/default-limits.js [cells] [steps]`.
 */
import { createHash } from 'node:crypto';
import { requestDawnDevice } from '../host/node/dawn.js';
import { createSimulation } from '../host/node/index.js';
import { formatTable } from '../host/run/report.js';
import { weakBlast } from './workloads.js';

const [cells = 256, steps = 2] = process.argv.slice(2).map(Number);
// In the middle of a closed box, so that the blast crosses the cuts and the mass stays.
const initial = { rho: 1, p: 'hypot(x - 0.5, y - 0.5, z - 0.5) < 0.4 ? 2 : 1' };
const blast = { ...weakBlast(cells), initial, boundaries: 'wall' };

async function run(keepsDefaults: boolean): Promise<string[]> {
  const { device, close } = await requestDawnDevice({ keepsDefaults });
  try {
    const simulation = await createSimulation(blast, { device, tune: false });
    await simulation.step(steps);
    const hash = createHash('sha256');
    for (const field of ['rho', 'rho_u', 'rho_v', 'rho_w', 'E']) hash.update((await simulation.read(field)).data);
    const { rho } = await simulation.totals();
    simulation.destroy();
    const binding = device.limits.maxStorageBufferBindingSize / 2 ** 20;
    return [
      binding,
      simulation.slabs,
      simulation.time,
      (rho - 1).toExponential(1),
      hash.digest('hex').slice(0, 16),
    ].map(String);
  } finally {
    close();
  }
}

const rows = [await run(true), await run(false)];
console.log(`${cells}^3 cells, ${steps} steps\n`);
console.log(formatTable([['Binding, MiB', 'Slabs', 'Time', 'Change of mass', 'Hash of the state'], ...rows]));
process.exitCode = Number(rows[0].at(-1) !== rows[1].at(-1));
