/// <reference types="@webgpu/types" preserve="true" />
import type { Case } from '../../src/case/case.js';
import { browserPlatform } from './browser-platform.js';
import type { FieldData, Simulation } from './simulation.js';
import type { RunOptions } from './solver.js';
import { resumeOn, startOn, type ResumeOptions, type StartOptions as SimulationOptions } from './start.js';

export type { Case, FieldData, ResumeOptions, RunOptions, Simulation, SimulationOptions };
export { defineEquation, type EquationDefinition, type UserEquation } from '../../src/physics/equations/define.js';
export { defineScheme, type SchemeDefinition, type UserScheme } from '../../src/numerics/schemes/define.js';
export * as operators from '../../src/numerics/schemes/operators.js';
export type { Limit, Step, Update } from '../../src/numerics/step/scheme.js';
export type { Field } from '../../src/ir/fields/field.js';
export * as math from '../../src/ir/expression/math.js';
export type { Operand, Scalar } from '../../src/ir/expression/scalar.js';
export type { Body } from '../../src/physics/bodies/bodies.js';
export type { FreestreamSettings } from '../../src/physics/boundaries/freestream.js';
export type { Forces, Stagnation } from '../../src/post/measure/gauges.js';
export { CaseError, RunError } from '../../src/base/errors.js';
export { analyzeScheme, type Analysis, type AnalysisOptions } from '../../src/case/analyze.js';
export type { ErrorNorms } from '../../src/post/exact/error-norms.js';
export { solveRiemann } from '../../src/post/exact/riemann.js';
export type { GpuField, GpuFieldOptions } from './gpu-field.js';
export type { GpuStepper } from './gpu-stepper.js';
export { checkCase, type CaseFacts } from './check-case.js';
export { BackendError } from '../../src/base/backend-error.js';

/**
 * Checks a case, compiles it and sets up its initial state.
 *
 * ```ts
 * const sim = await createSimulation(caseObject, { backend: 'gpu' });
 * await sim.runUntil(0.25);
 * const { data, shape } = await sim.read('rho');
 * sim.destroy();
 * ```
 */
export async function createSimulation(caseObject: Case, options: SimulationOptions = {}): Promise<Simulation> {
  return startOn(browserPlatform, caseObject, options);
}

/** Goes on from what `checkpoint()` or the command line saved, on any back end. */
export async function resumeSimulation(
  checkpoint: Uint8Array | Blob,
  options: ResumeOptions = {},
): Promise<Simulation> {
  return resumeOn(browserPlatform, checkpoint, options);
}
