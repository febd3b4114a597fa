import { ControlBlock } from '../../shaders/control-block.js';
import type { Program } from '../../shaders/program.js';
import { checked } from './device.js';
import { latencyOf } from './latency.js';
import { Resources, encode, type Command } from './resources.js';

/** Long beside the time that a submission takes to come back. */
const SAMPLE_MILLISECONDS = 10;
const SAMPLES = 3;
const MOST_REPEATS = 256;

/**
 * How often per second each dispatch of the program's preparation runs, on buffers of its own; 0 if it does not
 * compile. They take turns, so that a clock that speeds up favours none. Where the device is slow to answer,
 * its waits would be timed and not the kernels, and there are no rates.
 */
export async function measureRates(device: GPUDevice, program: Program): Promise<number[]> {
  if ((await latencyOf(() => device.queue.onSubmittedWorkDone())) > 0) return [];
  const resources = new Resources(device, program);
  const milliseconds = async (command: Command, repeats: number): Promise<number> => {
    const began = performance.now();
    await checked(device, () => device.queue.submit([encode(device, Array<Command>(repeats).fill(command)).finish()]));
    await device.queue.onSubmittedWorkDone();
    return Math.max(performance.now() - began, 0.1) / repeats;
  };
  try {
    const clock = new ControlBlock();
    clock.set({ is_stepping: 1 });
    device.queue.writeBuffer(resources.control, 0, clock.bytes);
    const commands = await Promise.all(
      program.preparation.map((dispatch) => resources.commandsFor([dispatch]).catch(() => [])),
    );
    const best = commands.map(() => Infinity);
    // The first turn is a single run, in which drivers finish compiling.
    for (let turn = 0; turn <= SAMPLES; turn++) {
      for (const [place, [command]] of commands.entries()) {
        const repeats = Math.max(1, Math.min(MOST_REPEATS, Math.floor(SAMPLE_MILLISECONDS / best[place])));
        if (command) best[place] = Math.min(best[place], await milliseconds(command, repeats));
      }
    }
    return best.map((time) => 1000 / time);
  } finally {
    resources.destroy();
  }
}
