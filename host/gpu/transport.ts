import { byteOf } from '../../shaders/control-block.js';
import type { Dispatch, Program, Stop } from '../../shaders/program.js';
import { bytesOf } from '../../src/io/formats/bytes.js';
import type { Link } from '../../src/ir/plan/link.js';
import { cross, isDue, type HaloExchange, type Passage } from '../../src/ir/runtime/halo-exchange.js';
import { bufferIn } from '../../src/ir/runtime/slab-map.js';
import { USAGE, checked } from './device.js';
import { encode, type Command, type Resources } from './resources.js';
import { readMapped } from './transfer.js';

/** Carries out exchanges on a copy of what they touch. The link may be in another process than the device. */
export type Transport = (exchanges: readonly HaloExchange[], staging: Uint32Array) => Promise<void>;

export type Order = Command | Stop;

/** A staging buffer holds the reducers, whether a step is under way, all that is sent, and all that is received. */
interface StagingPlan {
  readonly starts: ReadonlyMap<Passage, number>;
  readonly outgoing: number;
  readonly length: number;
}

function planStaging(exchanges: readonly HaloExchange[], reducerCount: number): StagingPlan {
  const starts = new Map<Passage, number>();
  let length = reducerCount + 1;
  const [outgoing] = (['sends', 'receives'] as const).map((way) => {
    for (const passage of exchanges.flatMap((exchange) => exchange[way])) {
      starts.set(passage, length);
      length += passage.length;
    }
    return length;
  });
  return { starts, outgoing, length };
}

function shelfOf({ starts }: StagingPlan, staging: Uint32Array, passage: Passage): Uint32Array {
  return staging.subarray(starts.get(passage)).subarray(0, passage.length);
}

/** No trip carries more than a whole step's stops. */
export function longestStaging({ stops, reducerCount }: Program): number {
  return Math.max(
    ...[stops?.preparation, ...(stops?.phases ?? [])].map((all = []) => planStaging(all, reducerCount).length),
  );
}

export function transportOn(link: Link, { reducerCount }: Program): Transport {
  return async (exchanges, staging) => {
    const plan = planStaging(exchanges, reducerCount);
    for (const exchange of exchanges) cross(link, exchange, staging, (passage) => shelfOf(plan, staging, passage));
  };
}

function isStop(order: Order): order is Stop {
  return 'sends' in order;
}

/** The commands of some dispatches, with the stops among them. Those of the guard come only if `repairs` is set. */
export async function ordersFor(
  resources: Resources,
  dispatches: readonly Dispatch[],
  stops: readonly Stop[],
  repairs: boolean,
): Promise<Order[]> {
  const isWanted = ({ isRepair }: Dispatch | Stop): boolean => repairs || !isRepair;
  const stopsAt = (place: number): Stop[] => stops.filter((stop) => stop.after === place && isWanted(stop));
  const commands = await resources.commandsFor(dispatches.filter(isWanted));
  let next = 0;
  return [
    ...dispatches.flatMap((dispatch, place) => [...stopsAt(place), ...(isWanted(dispatch) ? [commands[next++]] : [])]),
    ...stopsAt(dispatches.length),
  ];
}

/** Takes halo rows and reducers from a device to the other ranks and back. Stops that follow each other share a trip. */
export class Relay {
  private readBack?: GPUBuffer;
  private staging = new Uint32Array();

  constructor(
    private readonly device: GPUDevice,
    private readonly program: Program,
    private readonly resources: Resources,
    private readonly transport: Transport,
  ) {}

  /** Runs the orders up to the last stop, and returns the commands that are left. */
  async run(orders: readonly Order[]): Promise<Command[]> {
    let [commands, stops]: [Command[], Stop[]] = [[], []];
    // What the last trip of this step has shown saves those that would find nothing to do.
    let isNeeded: (stop: Stop) => boolean = () => true;
    for (const [place, order] of orders.entries()) {
      if (!isStop(order)) {
        commands.push(order);
        continue;
      }
      stops.push(order);
      if (!order.endsStep && isStop(orders[place + 1])) continue;
      if (stops.some(isNeeded)) {
        const reducers = await this.meet(commands, stops);
        isNeeded = (stop) => reducers !== undefined && isDue(stop, reducers);
        commands = [];
      }
      if (order.endsStep) isNeeded = () => true;
      stops = [];
    }
    return commands;
  }

  destroy(): void {
    this.readBack?.destroy();
  }

  /** Returns the reducers of the whole grid, or nothing if the slot is idle, as it then is on all ranks. */
  private async meet(commands: readonly Command[], stops: readonly Stop[]): Promise<Uint32Array | undefined> {
    const { device, resources } = this;
    const { reducerCount, map } = this.program;
    const plan = planStaging(stops, reducerCount);
    const storageOf = ({ slab, buffer }: Passage): GPUBuffer => resources.storage(bufferIn(map, slab, buffer));
    if (this.staging.length < plan.length) this.staging = new Uint32Array(plan.length);
    const staging = this.staging.subarray(0, plan.length);

    const readBack = await checked(device, () => {
      const target = this.readBackFor(4 * plan.outgoing);
      const encoder = encode(device, commands);
      encoder.copyBufferToBuffer(resources.reducers, 0, target, 0, 4 * reducerCount);
      encoder.copyBufferToBuffer(resources.control, byteOf('is_stepping'), target, 4 * reducerCount, 4);
      for (const passage of stops.flatMap(({ sends }) => sends)) {
        const start = plan.starts.get(passage) as number;
        encoder.copyBufferToBuffer(storageOf(passage), 4 * passage.start, target, 4 * start, 4 * passage.length);
      }
      device.queue.submit([encoder.finish()]);
      return target;
    });
    await readMapped(readBack, bytesOf(staging.subarray(0, plan.outgoing)));
    if (staging[reducerCount] === 0) return undefined;

    await this.transport(stops, staging);
    const reducers = staging.slice(0, reducerCount);
    device.queue.writeBuffer(resources.reducers, 0, reducers);
    for (const passage of stops.flatMap((stop) => (isDue(stop, reducers) ? stop.receives : []))) {
      const { buffer, byteOffset, byteLength } = shelfOf(plan, staging, passage);
      device.queue.writeBuffer(storageOf(passage), 4 * passage.start, buffer, byteOffset, byteLength);
    }
    return reducers;
  }

  private readBackFor(size: number): GPUBuffer {
    if (this.readBack && this.readBack.size >= size) return this.readBack;
    this.readBack?.destroy();
    return (this.readBack = this.device.createBuffer({ size, usage: USAGE.mapRead | USAGE.copyTarget }));
  }
}
