import { CONTROL_BYTES, ControlBlock, FLAGS, NEEDS_REPAIR } from '../../shaders/control-block.js';
import type { Program } from '../../shaders/program.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER } from '../../src/ir/plan/plan.js';
import { restartsAt } from '../../src/ir/plan/time-control.js';
import { STATUSES, type Changes, type Engine, type Moment, type Progress } from '../../src/ir/runtime/engine.js';
import { checked } from './device.js';
import { compilePicks } from './gather.js';
import { Resources, encode, type Command } from './resources.js';
import { SlabBuffers } from './slab-buffers.js';
import { readMapped } from './transfer.js';
import { Relay, ordersFor, type Order, type Transport } from './transport.js';

/** Dispatches in the first submission of a batch. */
const FIRST_PIECE = 32;

/** Runs a program on a WebGPU device. The host hears from the device once per batch of steps. */
export class GpuEngine implements Engine {
  readonly slabs: SlabBuffers;
  private readonly block = new ControlBlock();
  private totals = { steps: 0, correctedCells: 0, retriedSteps: 0 };
  /** Whether to encode the guard's kernels. Results do not depend on it: a step that lacks them is taken again. */
  private repairs = false;
  /** While an app encodes the steps, the device has the only current control block. This is the app's next slot. */
  private lentSlot?: number;

  private constructor(
    readonly device: GPUDevice,
    readonly program: Program,
    readonly resources: Resources,
    readonly tick: Command,
    private readonly relay?: Relay,
  ) {
    this.slabs = new SlabBuffers(device, program.map, resources);
  }

  static async start(
    device: GPUDevice,
    program: Program,
    state: Float32Array,
    coefficients: Float32Array,
    transport?: Transport,
  ): Promise<GpuEngine> {
    const resources = new Resources(device, program);
    try {
      const relay = transport && new Relay(device, program, resources, transport);
      const engine = new GpuEngine(device, program, resources, await resources.controlCommand(), relay);
      const [preparation] = await Promise.all([engine.preparation(), engine.phaseCommands()]);
      await engine.slabs.write(INITIAL_BUFFER, state);
      await engine.slabs.write(COEFFICIENT_BUFFER, coefficients);
      const { control } = program;
      engine.block.set({
        is_stepping: 1,
        courant: control.courant,
        fixed_step: control.fixedStep,
        exact_fixed_step: control.fixedStep,
        longest_step: control.longestStep,
        idle_step: control.idleStep,
        largest_courant: control.largestCourant,
        retries: control.retries,
        tolerance: control.tolerance ?? 0,
        holds_rate: Number(control.holdsRate ?? false),
        restart_every: control.restartEvery ?? 0,
      });
      await engine.submit(preparation);
      return engine;
    } catch (error) {
      resources.destroy();
      throw error;
    }
  }

  async advance(steps: number, target?: number): Promise<Progress> {
    const { block } = this;
    if (steps > 0 && block.get('status') <= STATUSES.indexOf('steady')) await this.runBatch(steps, target);
    const status = STATUSES[block.get('status')];
    return {
      status,
      time: block.get('clock'),
      clock: block.termsOf('clock'),
      ghostTime: block.get('ghost_time'),
      phase: block.get('phase'),
      rate: block.get('rate'),
      lastStep: block.get('last_step'),
      fault: status === 'failed' ? await this.slabs.fault() : 0,
      residuals: this.program.control.tolerance === undefined ? [] : block.residuals(),
      ...this.totals,
    };
  }

  readState(): Promise<Float32Array> {
    return this.slabs.read(this.current);
  }

  readValues(indices: Uint32Array): Promise<Float32Array> {
    return this.slabs.readValues(this.current, indices);
  }

  async change({ distance, table, patch, parameters }: Changes): Promise<void> {
    const { device, program, resources } = this;
    if (distance) {
      await this.slabs.write(program.distanceBuffer as number, distance as Float32Array);
      await compilePicks(device);
    }
    if (patch) await this.slabs.writeValues(this.current, patch);
    await checked(device, () => resources.change(table, parameters));
  }

  async write(state: Float32Array | undefined, moment: Moment, rateMargin?: number): Promise<Progress> {
    const { program, resources, slabs, block } = this;
    const { steps, correctedCells, retriedSteps, clock, ghostTime } = moment;
    const phase = moment.phase % program.phases.length;
    await (state ? slabs.write(INITIAL_BUFFER, state) : slabs.copy(this.current, INITIAL_BUFFER));
    resources.clearReducers();
    block.set({ is_stepping: 1, dt: 0, lands: 0, attempt: 0, status: 0, slots_left: 0 });
    block.set({ phase, clock, time: ghostTime, ghost_time: ghostTime, last_step: moment.lastStep ?? 0 });
    await this.submit(await this.preparation());
    await slabs.copy(INITIAL_BUFFER, program.phases[phase].current);
    block.set({ rate: rateMargin ? rateMargin * block.get('rate') : moment.rate });
    this.totals = { steps, correctedCells, retriedSteps };
    return this.advance(0);
  }

  /** Makes ready for steps that an app encodes, with the guard's kernels. Returns the slot of the first. */
  lend(steps: number): number {
    const { block } = this;
    if (this.lentSlot === undefined) {
      block.set({ flags: FLAGS.repairs, taken: 0, corrected: 0, retried: 0, troubled: 0 });
      if (STATUSES[block.get('status')] === 'arrived') block.set({ status: 0 });
      this.device.queue.writeBuffer(this.resources.control, 0, block.bytes);
    }
    const first = this.lentSlot ?? block.get('phase');
    this.lentSlot = (first + steps) % this.program.phases.length;
    return first;
  }

  /** Learns what the app's steps have done. */
  async catchUp(): Promise<Progress> {
    const { device, resources } = this;
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(resources.control, 0, resources.controlStaging, 0, CONTROL_BYTES);
    device.queue.submit([encoder.finish()]);
    const bytes = new Uint8Array(CONTROL_BYTES);
    await readMapped(resources.controlStaging, bytes);
    // The tallies run on for as long as the block is lent, so those already counted are taken off first.
    this.tally(-1);
    this.block.bytes.set(bytes);
    this.tally(1);
    return this.advance(0);
  }

  destroy(): void {
    this.resources.destroy();
    this.relay?.destroy();
  }

  private get current(): number {
    return this.program.phases[this.block.get('phase')].current;
  }

  private preparation(): Promise<Order[]> {
    const { preparation, stops } = this.program;
    return ordersFor(this.resources, preparation, stops?.preparation ?? [], true);
  }

  private phaseCommands(): Promise<Order[][]> {
    const { phases, stops, control } = this.program;
    return Promise.all(
      phases.map(({ dispatches }, phase) =>
        ordersFor(this.resources, dispatches, stops?.phases[phase] ?? [], this.repairs || restartsAt(control, phase)),
      ),
    );
  }

  private async runBatch(steps: number, target: number | undefined): Promise<void> {
    const { block } = this;
    const phases = await this.phaseCommands();
    const first = block.get('phase');
    block.set({
      goal: target ?? 0,
      flags: (target === undefined ? 0 : FLAGS.hasGoal) | (this.repairs ? FLAGS.repairs : 0),
      slot: first,
      slots_left: steps,
      status: 0,
      taken: 0,
      corrected: 0,
      retried: 0,
      troubled: 0,
    });
    const slots = Array.from({ length: steps }, (_, slot) => [this.tick, ...phases[(first + slot) % phases.length]]);
    await this.submit(slots.flat());

    this.tally(1);
    // A later try of a rejected step may need them, and without them it would be sent back to its first.
    this.repairs = block.get('troubled') !== 0 || block.get('attempt') > 0;
    // The step that needs repair starts afresh, at its whole size.
    if (block.get('status') === NEEDS_REPAIR) block.set({ status: 0, attempt: 0 });
  }

  private tally(sign: 1 | -1): void {
    const { block, totals } = this;
    this.totals = {
      steps: totals.steps + sign * block.get('taken'),
      correctedCells: totals.correctedCells + sign * block.get('corrected'),
      retriedSteps: totals.retriedSteps + sign * block.get('retried'),
    };
  }

  /** Runs the commands and settles the last step, with the control block sent before and read back after. */
  private async submit(orders: readonly Order[]): Promise<void> {
    const { device, resources } = this;
    this.lentSlot = undefined;
    device.queue.writeBuffer(resources.control, 0, this.block.bytes);
    const commands = this.relay ? await this.relay.run(orders) : (orders as readonly Command[]);
    await checked(device, () => {
      let first = 0;
      // The device starts on a short piece, and works on each while the next is encoded.
      for (let size = FIRST_PIECE; first + size < commands.length; first += size, size *= 2) {
        device.queue.submit([encode(device, commands.slice(first, first + size)).finish()]);
      }
      const encoder = encode(device, [...commands.slice(first), this.tick]);
      encoder.copyBufferToBuffer(resources.control, 0, resources.controlStaging, 0, CONTROL_BYTES);
      device.queue.submit([encoder.finish()]);
    });
    await readMapped(resources.controlStaging, this.block.bytes);
  }
}
