import { enlist } from '../src/base/lists.js';
import { yieldsCondition } from '../src/ir/expression/node.js';
import type { Schedule, Shape, Statement } from '../src/ir/kernel/schedule.js';

/** The default limit on workgroup memory, in numbers. */
const MOST_SHARED = 4096;

/**
 * A schedule's body as WGSL, in rounds. Between two rounds the invocations of a workgroup put values into
 * workgroup memory, meet at a barrier, and take their neighbours'. Undefined if the workgroup is too small or too large.
 */
export function arrangeExchange(
  { body, haloThreads }: Schedule,
  { marchLength }: Shape,
  workgroupSize: number,
  declare: (statement: Statement) => string[],
): { declarations: string[]; body: string[] } | undefined {
  const roundOf = new Map<string, number>();
  const rounds: Statement[][] = [];
  for (const statement of body) {
    const ready = Math.max(0, ...statement.operands.map((operand) => roundOf.get(operand) ?? 0));
    const round = statement.lag ? ready + 1 : ready;
    roundOf.set(statement.name, round);
    (rounds[round] ??= []).push(statement);
  }

  const sent: string[] = [];
  const slotOf = ({ operands: [name] }: Statement): number => enlist(sent, name) * workgroupSize;
  const lines = rounds.flatMap((statements) => {
    const received = statements.filter(({ lag }) => lag);
    const puts = received.map(
      (statement) => `tile_values[${slotOf(statement)}u + lane] = f32(${statement.operands[0]});`,
    );
    const takes = received.map((statement) => {
      const { name, node, lag } = statement;
      const value = `tile_values[${slotOf(statement)}u + max(lane, ${lag}u) - ${lag}u]`;
      return `let ${name} = ${value}${yieldsCondition(node) ? ' != 0.0' : ''};`;
    });
    const computed = statements.filter(({ lag }) => !lag).flatMap(declare);
    return [...new Set(puts), ...(received.length ? ['workgroupBarrier();'] : []), ...takes, ...computed];
  });
  if (sent.length * workgroupSize > MOST_SHARED || 2 * haloThreads > workgroupSize) return undefined;

  // With two barriers or more, another always lies between reading a slot and writing it again.
  if (rounds.length === 2 && marchLength > 1) lines.push('workgroupBarrier();');
  const declarations = sent.length ? [`var<workgroup> tile_values: array<f32, ${sent.length * workgroupSize}>;`] : [];
  return { declarations, body: lines };
}
