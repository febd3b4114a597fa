import { CONTROL_BYTES } from '../../shaders/control-block.js';
import type { Dispatch, Program } from '../../shaders/program.js';
import { sparseWorkgroups } from '../../shaders/sparse.js';
import { seriesRows } from '../../shaders/time-series.js';
import { BackendError, messageOf } from '../../src/base/backend-error.js';
import { remember } from '../../src/base/lists.js';
import { EMPTY_TABLE, type Table } from '../../src/ir/kernel/list.js';
import { splitTable } from '../../src/ir/runtime/slab-map.js';
import { USAGE, bind, checked, compilePipeline } from './device.js';

/** A dispatch that is ready to encode. */
export interface Command {
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  readonly workgroups: readonly [number, number, number?];
}

export function encode(
  device: GPUDevice,
  commands: readonly Command[],
  encoder = device.createCommandEncoder(),
): GPUCommandEncoder {
  const pass = encoder.beginComputePass();
  for (const { pipeline, bindGroup, workgroups } of commands) {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
    pass.dispatchWorkgroups(...workgroups);
  }
  pass.end();
  return encoder;
}

interface StoredTable {
  readonly rows: number;
  readonly buffers: readonly GPUBuffer[];
}

const COPYABLE_STORAGE = USAGE.storage | USAGE.copySource | USAGE.copyTarget;

/** The buffers, pipelines and bind groups of a program. Each is made once, when it is first needed. */
export class Resources {
  readonly control: GPUBuffer;
  readonly controlStaging: GPUBuffer;
  readonly reducers: GPUBuffer;
  private readonly owned: GPUBuffer[] = [];
  private readonly storages = new Map<number, GPUBuffer>();
  private readonly commands = new Map<Dispatch, Promise<Command>>();
  /** For each command, what brings it up to date with the table and the parameters. */
  private readonly refreshers: (() => void)[] = [];
  private readonly changed = new Map<string, number>();
  /** By slab. */
  private readonly tables = new Map<number, StoredTable>();

  constructor(
    private readonly device: GPUDevice,
    private readonly program: Program,
  ) {
    this.control = this.allocate(CONTROL_BYTES, COPYABLE_STORAGE | USAGE.uniform);
    this.controlStaging = this.allocateControlStaging();
    this.reducers = this.allocate(4 * program.reducerCount, COPYABLE_STORAGE);
  }

  allocateControlStaging(): GPUBuffer {
    return this.allocate(CONTROL_BYTES, USAGE.mapRead | USAGE.copyTarget);
  }

  storage(index: number): GPUBuffer {
    return remember(this.storages, index, () => this.allocate(this.program.bufferBytes[index], COPYABLE_STORAGE));
  }

  async controlCommand(): Promise<Command> {
    const pipeline = await this.pipeline(this.program.controlShader);
    const { series } = this.program.control;
    const words = series && seriesRows(series);
    const rows = words && this.allocate(words.byteLength, COPYABLE_STORAGE);
    if (rows) this.device.queue.writeBuffer(rows, 0, words);
    const bindGroup = bind(this.device, pipeline, [this.control, this.reducers, rows]);
    return { pipeline, bindGroup, workgroups: [1, 1] };
  }

  commandsFor(dispatches: readonly Dispatch[]): Promise<Command[]> {
    return Promise.all(dispatches.map((dispatch) => remember(this.commands, dispatch, () => this.prepare(dispatch))));
  }

  /** Commands that have been handed out follow the change. */
  change(table: Table | undefined, parameters: Readonly<Record<string, number>> = {}): void {
    if (table) splitTable(this.program.map, table).forEach((own, slab) => this.store(own, slab));
    for (const [name, value] of Object.entries(parameters)) this.changed.set(name, value);
    for (const refresh of this.refreshers) refresh();
  }

  clearReducers(): void {
    this.device.queue.writeBuffer(this.reducers, 0, new Uint32Array(this.program.reducerCount));
  }

  destroy(): void {
    for (const buffer of this.owned.splice(0)) buffer.destroy();
    for (const buffer of [...this.tables.values()].flatMap(({ buffers }) => buffers)) buffer.destroy();
  }

  /** A kernel counts the rows by its binding's size, so each table has buffers of its own. */
  private store({ rows, places, numbers }: Table, slab: number): StoredTable {
    for (const buffer of this.tables.get(slab)?.buffers ?? []) buffer.destroy();
    const buffers = [places, new Float32Array(numbers)].map(({ buffer: bytes, byteLength }) => {
      const buffer = this.device.createBuffer({ size: Math.max(4, byteLength), usage: COPYABLE_STORAGE });
      // Deno aborts on a write of no bytes.
      if (byteLength > 0) this.device.queue.writeBuffer(buffer, 0, bytes);
      return buffer;
    });
    const table = { rows, buffers };
    this.tables.set(slab, table);
    return table;
  }

  private allocate(size: number, usage: number): GPUBuffer {
    const buffer = this.device.createBuffer({ size, usage });
    this.owned.push(buffer);
    return buffer;
  }

  private pipeline(code: string): Promise<GPUComputePipeline> {
    return compilePipeline(this.device, code).catch((error: unknown) => {
      throw new BackendError(`The GPU could not compile a kernel: ${messageOf(error)}`);
    });
  }

  private async prepare(dispatch: Dispatch): Promise<Command> {
    const { shader, workgroups, parameters, parameterNames, slots, buffers, isSparse, slab = 0 } = dispatch;
    const pipeline = await this.pipeline(this.program.shaders[shader]);
    return checked(this.device, () => {
      const words = new Uint32Array([...new Uint32Array(new Float32Array(parameters).buffer), ...slots]);
      const args = words.length ? this.allocate(words.byteLength, USAGE.uniform | USAGE.copyTarget) : undefined;
      if (args) this.device.queue.writeBuffer(args, 0, words);
      const bound = [
        this.control,
        args,
        slots.length ? this.reducers : undefined,
        ...buffers.map((b) => this.storage(b)),
      ];
      const binding = (): Omit<Command, 'pipeline'> => {
        const table = isSparse ? (this.tables.get(slab) ?? this.store(EMPTY_TABLE, slab)) : undefined;
        const bindGroup = bind(this.device, pipeline, [...bound, ...(table?.buffers ?? [])]);
        return { bindGroup, workgroups: table ? sparseWorkgroups(table.rows) : workgroups };
      };
      const writeChanged = (): void => {
        if (!args || !parameterNames.some((name) => this.changed.has(name))) return;
        const values = Float32Array.from(
          parameters,
          (value, place) => this.changed.get(parameterNames[place]) ?? value,
        );
        this.device.queue.writeBuffer(args, 0, values);
      };
      const command = { pipeline, ...binding() };
      writeChanged();
      this.refreshers.push(isSparse ? () => Object.assign(command, binding()) : writeChanged);
      return command;
    });
  }
}
