import { CONTROL_BYTES, ControlBlock, byteOf, type ControlField } from '../../shaders/control-block.js';
import { checked } from './device.js';
import { encode, type Command, type Resources } from './resources.js';
import { readMapped } from './transfer.js';

/** Dispatches in the first submission of a batch. */
const FIRST_PIECE = 32;

/** Takes orders to a device's control block, and brings back copies of it. Several may be on their way. */
export class ControlChannel {
  /** The last copy that was accepted, with the host's changes. */
  readonly block = new ControlBlock();
  totals = { steps: 0, correctedCells: 0, retriedSteps: 0 };
  private readonly idleStaging: GPUBuffer[];

  constructor(
    private readonly device: GPUDevice,
    private readonly resources: Resources,
  ) {
    this.idleStaging = [resources.controlStaging];
  }

  upload(): void {
    this.device.queue.writeBuffer(this.resources.control, 0, this.block.bytes);
  }

  /** Sets whole numbers on the device alone, after the work that it already has. */
  amend(values: Partial<Record<ControlField, number>>): void {
    for (const [name, value] of Object.entries(values)) {
      this.device.queue.writeBuffer(this.resources.control, byteOf(name as ControlField), Uint32Array.of(value));
    }
  }

  /** Submits the commands at once, and resolves with the control block as they leave it. That takes one wait. */
  async submit(commands: readonly Command[]): Promise<Uint8Array> {
    const { device, resources } = this;
    const staging = this.idleStaging.pop() ?? resources.allocateControlStaging();
    const send = (): void => {
      let first = 0;
      // The device starts on a short piece, and works on each while the next is encoded.
      for (let size = FIRST_PIECE; first + size < commands.length; first += size, size *= 2) {
        device.queue.submit([encode(device, commands.slice(first, first + size)).finish()]);
      }
      const encoder = encode(device, commands.slice(first));
      encoder.copyBufferToBuffer(resources.control, 0, staging, 0, CONTROL_BYTES);
      device.queue.submit([encoder.finish()]);
    };
    const bytes = new Uint8Array(CONTROL_BYTES);
    await Promise.all([checked(device, send, commands.length > 0 ? ['validation'] : []), readMapped(staging, bytes)]);
    this.idleStaging.push(staging);
    return bytes;
  }

  /** Copies must be accepted in the order of their submissions. */
  accept(bytes: Uint8Array): void {
    const { block, totals } = this;
    const tallies = (): number[] => (['taken', 'corrected', 'retried'] as const).map((name) => block.get(name));
    const before = tallies();
    block.bytes.set(bytes);
    // The tallies run on, and may wrap, until the host next uploads zeros.
    const [taken, corrected, retried] = tallies().map((count, place) => (count - before[place]) >>> 0);
    this.totals = {
      steps: totals.steps + taken,
      correctedCells: totals.correctedCells + corrected,
      retriedSteps: totals.retriedSteps + retried,
    };
  }
}
