import * as z from 'zod/mini';
import { byteOf } from '../../shaders/control-block.js';
import { range } from '../../src/base/lists.js';
import { read } from '../../src/base/schema.js';
import { USAGE, checked } from '../gpu/device.js';
import type { GpuEngine } from '../gpu/engine.js';
import { encode } from '../gpu/resources.js';
import type { Simulation } from './simulation.js';

/** Puts a simulation's steps into an app's own command encoder. */
export interface GpuStepper {
  /**
   * Adds a compute pass of up to `steps` steps. The device sizes each, and spends a turn on any that it has to take
   * again. Submit the encoder before the next call on the simulation. Returns false, and adds nothing, while the
   * simulation is busy with a run, a read or a write of its own.
   */
  encode(encoder: GPUCommandEncoder, steps?: number): boolean;
  /** Brings `time` and `steps` up to what has been submitted. Rejects with a `RunError` if a step failed. */
  sync(): Promise<void>;
}

const MOST_STEPS = 1024;
const stepCount = z.int().check(z.gte(0), z.lte(MOST_STEPS));

export async function createGpuStepper(simulation: Simulation, engine: GpuEngine): Promise<GpuStepper> {
  const { device, program, resources, tick } = engine;
  // With the guard's kernels, since no host is there to add them when a step needs repair.
  const phases = await Promise.all(program.phases.map(({ dispatches }) => resources.commandsFor(dispatches)));
  // Orders have to travel in the encoder, to keep their place among the passes. They are copied from this table.
  const numbers = await checked(device, () => {
    const table = new Uint32Array(range(Math.max(MOST_STEPS + 1, phases.length)));
    const buffer = device.createBuffer({ size: table.byteLength, usage: USAGE.copySource | USAGE.copyTarget });
    device.queue.writeBuffer(buffer, 0, table);
    return simulation.disposables.add(buffer);
  });

  return {
    encode(encoder, steps = 1) {
      read(stepCount, steps, ['encode']);
      if (!simulation.solver.shared.yieldTurn()) return false;
      const first = engine.lend(steps);
      encoder.copyBufferToBuffer(numbers, 4 * first, resources.control, byteOf('slot'), 4);
      encoder.copyBufferToBuffer(numbers, 4 * steps, resources.control, byteOf('slots_left'), 4);
      const slots = range(steps).flatMap((slot) => [tick, ...phases[(first + slot) % phases.length]]);
      encode(device, [...slots, tick], encoder);
      return true;
    },
    sync: () => simulation.solver.sync(),
  };
}
