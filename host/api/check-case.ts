import { CaseError } from '../../src/base/errors.js';
import { attachFiles } from '../../src/case/attach-files.js';
import type { Case } from '../../src/case/case.js';
import { loadProblem } from '../../src/case/load-problem.js';
import { requireDissipation, requireScheme } from '../../src/case/read-case.js';
import { wholePlan } from '../../src/compile/passes.js';
import { createSpace } from '../../src/compile/space.js';
import { bufferBytesOf } from '../../src/ir/plan/cost.js';
import { dissipations } from '../../src/numerics/dissipation/index.js';
import { schemes } from '../../src/numerics/schemes/index.js';
import { primitiveNames } from '../../src/physics/model/fields.js';
import { givenFiles, type GivenFiles } from './given-files.js';

export interface CaseFacts {
  readonly cells: number[];
  /** The fields that `write` takes. */
  readonly primitives: string[];
  readonly conserved: string[];
  /** About the memory that a run takes in f32. */
  readonly bytes: number;
  /** The scheme is stable at any step, and `time.cfl` is the Courant number itself. */
  readonly hasNoLimit?: boolean;
  /** If asked for: each scheme and dissipation that the rest of the case rules out, by name, with the reason. */
  readonly refusals?: Record<'scheme' | 'dissipation', Record<string, string>>;
}

function refusedAmong(entries: readonly { name: string }[], check: (name: string) => void): Record<string, string> {
  const reasons: Record<string, string> = {};
  for (const { name } of entries) {
    try {
      check(name);
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      reasons[name] = error.message;
    }
  }
  return reasons;
}

/** Checks a case's keys and tells its size, without allocating its state. Initial values are checked by a run. */
export async function checkCase(
  caseObject: Case,
  { files, refusals }: { files?: GivenFiles; refusals?: boolean } = {},
): Promise<CaseFacts> {
  const problem = await loadProblem(await attachFiles(caseObject, givenFiles(files)));
  const { grid, equation } = problem;
  const space = createSpace(problem);
  return {
    cells: [...grid.cells],
    primitives: primitiveNames(equation),
    conserved: [...equation.conserved],
    bytes: bufferBytesOf(await wholePlan(problem, space)).reduce((total, bytes) => total + bytes),
    ...(problem.scheme.hasNoLimit && { hasNoLimit: true }),
    ...(refusals && {
      refusals: {
        scheme: refusedAmong(schemes, (name) => requireScheme(problem, name)),
        dissipation: refusedAmong(dissipations, (name) => requireDissipation(problem, name)),
      },
    }),
  };
}
