import { enlist } from '../../base/lists.js';
import {
  nodesUnder,
  type Node,
  type Offset,
  type ReductionVariable,
  type Reference,
  type Storage,
} from '../expression/node.js';
import { rootsOf, type Kernel } from '../kernel/kernel.js';
import { printRegion } from './text.js';

/** Prints kernels as lists of operations. Storages and reduction variables keep their numbers from one to the next. */
export class KernelPrinter {
  private readonly storages: Storage[] = [];
  private readonly reducers: ReductionVariable[] = [];

  constructor(private readonly dimensions: number) {}

  storage(storage: Storage): string {
    return `s${enlist(this.storages, storage)}`;
  }

  heading(kernel: Kernel): string {
    const condition = kernel.onlyIf ? `, if ${this.reducer(kernel.onlyIf)}` : '';
    const values = Object.entries(kernel.arguments ?? {}).map(([name, value]) => `, ${name} = ${value}`);
    return `${kernel.role} kernel "${kernel.name}" over ${printRegion(kernel, this.dimensions)}${condition}${values.join('')}`;
  }

  /** Each node once. `%7[1,0]` is node 7 at the next cell along x. */
  body(kernel: Kernel): string[] {
    const nodes = nodesUnder(rootsOf(kernel)).filter(({ kind }) => kind !== 'constant');
    const numbers = new Map(nodes.map((node, place) => [node, place]));
    const refer = ({ node, offset }: Reference): string =>
      node.kind === 'constant' ? `${node.value}` : `%${numbers.get(node)}${this.shift(offset)}`;
    const define = (node: Node, place: number): string =>
      [
        `%${place} = ${this.meaning(node)}`,
        ...node.operands.map(refer),
        ...(node.label ? [` # ${node.label}`] : []),
      ].join(' ');
    return [
      ...nodes.map(define),
      ...kernel.stores.map(({ storage, component, offset, at, value }) => {
        const place = at ? ` at ${refer(at)}` : this.shift(offset);
        return `store ${this.storage(storage)}.${component}${place} = ${refer(value)}`;
      }),
      ...kernel.reductions.map(
        ({ reducer, value }) => `${reducer.kind} into ${this.reducer(reducer)} of ${refer(value)}`,
      ),
    ];
  }

  private reducer(reducer: ReductionVariable): string {
    return `r${enlist(this.reducers, reducer)}`;
  }

  private shift(offset: Offset): string {
    return offset.some(Boolean) ? `[${offset.slice(0, this.dimensions)}]` : '';
  }

  private meaning(node: Node): string {
    switch (node.kind) {
      case 'operation':
        return node.operation;
      case 'load':
        return `load ${this.storage(node.storage)}.${node.component}`;
      case 'reducer':
        return `result of ${this.reducer(node.reducer)}`;
      case 'series':
        return `series ${node.series.name}, ${node.part}`;
      case 'index':
        return `index ${'xyz'[node.axis]}`;
      case 'parameter':
        return `parameter ${node.name} (${node.value})`;
      case 'machine':
      case 'clock':
        return node.name;
      case 'constant':
      case 'truth':
        return `${node.value}`;
    }
  }
}
