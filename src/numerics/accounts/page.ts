import { nodesUnder, type Storage } from '../../ir/expression/node.js';
import { Scalar, constantOf } from '../../ir/expression/scalar.js';
import { reachOf } from '../../ir/kernel/reach.js';

/** What a step has done to one variable of a cell, on the way to some state. */
export interface Page {
  /** What rounding has kept from the cell, in this step and before. */
  readonly owed: Scalar;
  /** Gains, each under the name of the planes that sum it. */
  readonly gains: readonly (readonly [string, Scalar])[];
  /** The state that it began with, unless more has happened than fluxes through faces and sources. */
  readonly opening?: Storage;
}

/** The state that a value is loaded from at the current cell, if it is no more than that. */
export function stateLoaded({ node, offset }: Scalar, variable: number): Storage | undefined {
  const isLoad = node.kind === 'load' && node.storage.holds === 'state' && node.component === variable;
  return isLoad && !offset.some(Boolean) ? node.storage : undefined;
}

/** The states that a value depends on, from the left. */
export function statesUnder(value: Scalar): Storage[] {
  const storages = nodesUnder([value]).flatMap((node) => (node.kind === 'load' ? [node.storage] : []));
  return [...new Set(storages)].filter(({ holds }) => holds === 'state');
}

/** An update is a source if it makes a cell's new state from that cell's old one alone. This is the old one. */
export function stateForced(value: Scalar, coefficients: Storage): Storage | undefined {
  const [only, ...others] = [...reachOf([value])].filter(([storage]) => storage !== coefficients);
  return others.length === 0 && only?.[0].holds === 'state' && !only[1].some(Boolean) ? only[0] : undefined;
}

/** The two values that this is the mean of, if it is one. */
export function halvesOf({ node, offset }: Scalar): Scalar[] | undefined {
  if (node.kind !== 'operation' || node.operation !== 'multiply' || constantOf(node.operands[1]) !== 0.5)
    return undefined;
  const [{ node: sum }] = node.operands;
  const isSum = sum.kind === 'operation' && sum.operation === 'add';
  return isSum ? sum.operands.map((operand) => new Scalar(operand).shifted(offset)) : undefined;
}

export function meanPage([a, b]: readonly Page[]): Page {
  return {
    owed: a.owed.plus(b.owed).times(0.5),
    gains: [...a.gains, ...b.gains].map(([name, gain]) => [name, gain.times(0.5)]),
    opening: a.opening === b.opening ? a.opening : undefined,
  };
}
