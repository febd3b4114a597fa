import { FLAGS, NEEDS_REPAIR, type ControlBlock } from '../../shaders/control-block.js';
import type { Program } from '../../shaders/program.js';
import { Queue } from '../../src/base/queue.js';
import { COEFFICIENT_BUFFER, INITIAL_BUFFER } from '../../src/ir/plan/plan.js';
import { restartsAt } from '../../src/ir/plan/time-control.js';
import { STATUSES, type Changes, type Engine, type Moment, type Progress } from '../../src/ir/runtime/engine.js';
import type { Queueing } from '../engine/stepper.js';
import { ControlChannel } from './control-channel.js';
import { checked } from './device.js';
import { compilePicks } from './gather.js';
import { latencyOf } from './latency.js';
import { Resources, type Command } from './resources.js';
import { SlabBuffers } from './slab-buffers.js';
import { Relay, ordersFor, type Order, type Transport } from './transport.js';

type BatchOrders = Record<'flags' | 'slot' | 'slots_left' | 'troubled', number>;

/** Runs a program on a WebGPU device. The host hears from the device once per batch of steps. */
export class GpuEngine implements Engine, Queueing {
  readonly slabs: SlabBuffers;
  private readonly channel: ControlChannel;
  private readonly block: ControlBlock;
  /** Batches are submitted in the order asked, and so are their answers taken. */
  private readonly submissions = new Queue();
  private readonly answers = new Queue();
  /** The slot after the last batch that was submitted, and whether that had a goal. */
  private tail = { slot: 0, flags: 0 };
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
    this.channel = new ControlChannel(device, resources);
    this.block = this.channel.block;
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
      await engine.prepare(preparation);
      return engine;
    } catch (error) {
      resources.destroy();
      throw error;
    }
  }

  advance(steps: number, target?: number): Promise<Progress> {
    const { block } = this;
    if (steps === 0 || block.get('status') > STATUSES.indexOf('steady')) return this.progress();
    this.tail = { slot: block.get('phase'), flags: target === undefined ? 0 : FLAGS.hasGoal };
    return this.runBatch(steps, (orders) => {
      block.set({ ...orders, goal: target ?? 0, status: 0, taken: 0, corrected: 0, retried: 0 });
      this.upload();
    });
  }

  /** The device keeps its own status, so a batch behind one that arrived or failed does nothing. */
  follow(steps: number): Promise<Progress> {
    return this.runBatch(steps, (orders) => this.channel.amend(orders));
  }

  measureLatency(): Promise<number> {
    return latencyOf(() => this.channel.submit([]));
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
    await this.prepare(await this.preparation());
    await slabs.copy(INITIAL_BUFFER, program.phases[phase].current);
    block.set({ rate: rateMargin ? rateMargin * block.get('rate') : moment.rate });
    this.channel.totals = { steps, correctedCells, retriedSteps };
    return this.progress();
  }

  /** Makes ready for steps that an app encodes, with the guard's kernels. Returns the slot of the first. */
  lend(steps: number): number {
    const { block } = this;
    if (this.lentSlot === undefined) {
      block.set({ flags: FLAGS.repairs, taken: 0, corrected: 0, retried: 0, troubled: 0 });
      if (STATUSES[block.get('status')] === 'arrived') block.set({ status: 0 });
      this.channel.upload();
    }
    const first = this.lentSlot ?? block.get('phase');
    this.lentSlot = (first + steps) % this.program.phases.length;
    return first;
  }

  /** Learns what the app's steps have done. */
  async catchUp(): Promise<Progress> {
    this.channel.accept(await this.channel.submit([]));
    return this.progress();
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

  private async progress(): Promise<Progress> {
    const { block } = this;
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
      ...this.channel.totals,
    };
  }

  private runBatch(steps: number, give: (orders: BatchOrders) => void): Promise<Progress> {
    const { block } = this;
    const submitted = this.submissions.add(async () => {
      const { repairs, tail } = this;
      const phases = await this.phaseCommands();
      const first = tail.slot;
      give({ flags: tail.flags | (repairs ? FLAGS.repairs : 0), slot: first, slots_left: steps, troubled: 0 });
      tail.slot = (first + steps) % phases.length;
      const slots = Array.from({ length: steps }, (_, slot) => [this.tick, ...phases[(first + slot) % phases.length]]);
      const answer = this.channel.submit(await this.commandsOf(slots.flat()));
      answer.catch(() => undefined);
      // In an object, so that the next submission does not wait for it.
      return { answer };
    });
    submitted.catch(() => undefined);
    return this.answers.add(async () => {
      this.channel.accept(await (await submitted).answer);
      const needsRepair = block.get('status') === NEEDS_REPAIR;
      // A later try of a rejected step may need them, and without them it would be sent back to its first.
      this.repairs = needsRepair || block.get('troubled') !== 0 || block.get('attempt') > 0;
      // The step that needs repair starts afresh, at its whole size.
      if (needsRepair) block.set({ status: 0, attempt: 0 });
      return this.progress();
    });
  }

  private async prepare(orders: readonly Order[]): Promise<void> {
    const sampling = this.program.control.series ? [this.tick] : [];
    this.channel.block.set({ prepares: sampling.length });
    this.upload();
    this.channel.accept(await this.channel.submit(await this.commandsOf([...sampling, ...orders])));
  }

  private upload(): void {
    this.lentSlot = undefined;
    this.channel.upload();
  }

  /** What is left to submit once other ranks have been met, and a last tick that settles the last step. */
  private async commandsOf(orders: readonly Order[]): Promise<Command[]> {
    return [...(this.relay ? await this.relay.run(orders) : (orders as readonly Command[])), this.tick];
  }
}
