import { byteOf } from '../../shaders/control-block.js';
import type { Dispatch, Program, Stop } from '../../shaders/program.js';
import { bytesOf } from '../../src/formats/bytes.js';
import { cross, isDue, type Crossing, type Passage } from '../../src/plan/crossing.js';
import type { Link } from '../../src/plan/link.js';
import { bufferIn } from '../../src/plan/slab-map.js';
import { USAGE, checked } from './device.js';
import { encode, type Command, type Resources } from './resources.js';
import { readMapped } from './transfer.js';

/** Carries out crossings on a copy of what they touch. The link may be in another process than the device. */
export type Courier = (crossings: readonly Crossing[], mail: Uint32Array) => Promise<void>;

export type Order = Command | Stop;

/** Mail is the registers, whether a step is under way, all that is sent, and all that is received. */
interface MailPlan {
  readonly starts: ReadonlyMap<Passage, number>;
  readonly outgoing: number;
  readonly length: number;
}

function planMail(crossings: readonly Crossing[], registerCount: number): MailPlan {
  const starts = new Map<Passage, number>();
  let length = registerCount + 1;
  const [outgoing] = (['sends', 'receives'] as const).map((way) => {
    for (const passage of crossings.flatMap((crossing) => crossing[way])) {
      starts.set(passage, length);
      length += passage.length;
    }
    return length;
  });
  return { starts, outgoing, length };
}

function shelfOf({ starts }: MailPlan, mail: Uint32Array, passage: Passage): Uint32Array {
  return mail.subarray(starts.get(passage)).subarray(0, passage.length);
}

/** No trip carries more than a whole step's stops. */
export function longestMail({ stops, registerCount }: Program): number {
  return Math.max(
    ...[stops?.preparation, ...(stops?.phases ?? [])].map((all = []) => planMail(all, registerCount).length),
  );
}

export function courierOn(link: Link, { registerCount }: Program): Courier {
  return async (crossings, mail) => {
    const plan = planMail(crossings, registerCount);
    for (const crossing of crossings) cross(link, crossing, mail, (passage) => shelfOf(plan, mail, passage));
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

/** Takes halo rows and registers from a device to the other ranks and back. Stops that follow each other share a trip. */
export class Relay {
  private staging?: GPUBuffer;
  private mail = new Uint32Array();

  constructor(
    private readonly device: GPUDevice,
    private readonly program: Program,
    private readonly resources: Resources,
    private readonly courier: Courier,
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
        const registers = await this.meet(commands, stops);
        isNeeded = (stop) => registers !== undefined && isDue(stop, registers);
        commands = [];
      }
      if (order.endsStep) isNeeded = () => true;
      stops = [];
    }
    return commands;
  }

  destroy(): void {
    this.staging?.destroy();
  }

  /** Returns the registers of the whole grid, or nothing if the slot is idle, as it then is on all ranks. */
  private async meet(commands: readonly Command[], stops: readonly Stop[]): Promise<Uint32Array | undefined> {
    const { device, resources } = this;
    const { registerCount, map } = this.program;
    const plan = planMail(stops, registerCount);
    const storageOf = ({ slab, buffer }: Passage): GPUBuffer => resources.storage(bufferIn(map, slab, buffer));
    if (this.mail.length < plan.length) this.mail = new Uint32Array(plan.length);
    const mail = this.mail.subarray(0, plan.length);

    const staging = await checked(device, () => {
      const target = this.stagingFor(4 * plan.outgoing);
      const encoder = encode(device, commands);
      encoder.copyBufferToBuffer(resources.registers, 0, target, 0, 4 * registerCount);
      encoder.copyBufferToBuffer(resources.control, byteOf('is_stepping'), target, 4 * registerCount, 4);
      for (const passage of stops.flatMap(({ sends }) => sends)) {
        const start = plan.starts.get(passage) as number;
        encoder.copyBufferToBuffer(storageOf(passage), 4 * passage.start, target, 4 * start, 4 * passage.length);
      }
      device.queue.submit([encoder.finish()]);
      return target;
    });
    await readMapped(staging, bytesOf(mail.subarray(0, plan.outgoing)));
    if (mail[registerCount] === 0) return undefined;

    await this.courier(stops, mail);
    const registers = mail.slice(0, registerCount);
    device.queue.writeBuffer(resources.registers, 0, registers);
    for (const passage of stops.flatMap((stop) => (isDue(stop, registers) ? stop.receives : []))) {
      const { buffer, byteOffset, byteLength } = shelfOf(plan, mail, passage);
      device.queue.writeBuffer(storageOf(passage), 4 * passage.start, buffer, byteOffset, byteLength);
    }
    return registers;
  }

  private stagingFor(size: number): GPUBuffer {
    if (this.staging && this.staging.size >= size) return this.staging;
    this.staging?.destroy();
    return (this.staging = this.device.createBuffer({ size, usage: USAGE.mapRead | USAGE.copyTarget }));
  }
}
