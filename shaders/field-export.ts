import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';
import type { Offset } from '../src/ir/expression/node.js';
import { MOST_SERIES } from '../src/ir/expression/series.js';
import type { Layout, Region } from '../src/ir/fields/layout.js';
import { CONTROL_STRUCT, WIDE_POINT, WIDE_WORDS, clockStruct } from './control-block.js';

export type FieldFormat = 'r32float' | 'rgba16float';

/** The side of a workgroup of the kernels that take one invocation per cell. */
export const CELL_GROUP = 8;
/** Long rows of a 1D grid are folded, to stay within the limit on workgroups along one dimension. */
const ROW = 2 ** 18;

/**
 * Only the device knows which buffer holds the state. A field's kernel is dispatched once for each candidate, with a
 * clock of its own, and this kernel starts that clock if the run is in one of the candidate's phases.
 */
export function gateShader(phases: readonly number[]): string {
  return /* wgsl */ `
${CONTROL_STRUCT}
${clockStruct(true)}
@group(0) @binding(0) var<storage, read> control: Control;
@group(0) @binding(1) var<storage, read_write> clock: Clock;

@compute @workgroup_size(1)
fn main() {
  var time = 0.0;
  for (var word = 2; word < ${WIDE_WORDS}; word++) { time += ldexp(f32(control.clock[word]), 32 * word - ${WIDE_POINT}); }
  clock.is_stepping = u32(${phases.map((phase) => `control.phase == ${phase}u`).join(' || ')});
  clock.time = time;
  clock.exponent_bits = control.exponent_bits;
  for (var slot = 0; slot < ${MOST_SERIES}; slot++) { clock.series[slot] = control.series[slot].zzzz; }
}`;
}

export function cellWorkgroups([nx, ny, nz]: readonly number[]): [number, number, number] {
  const folds = Math.ceil(nx / ROW);
  return [Math.ceil(Math.min(nx, ROW) / CELL_GROUP), Math.ceil(ny / CELL_GROUP), nz * folds];
}

/** A slab's share of a field that has an entry for each block of `every` cells along each axis. */
export interface Packing {
  readonly layout: Layout;
  /** Those of the whole grid. */
  readonly cells: Offset;
  readonly every: number;
  readonly entries: Offset;
  /** The slab's entries. */
  readonly region: Region;
  /** The entries that lie before the bound part of the buffer, and in it. */
  readonly skipped: number;
  readonly bound: number;
}

/** Copies the middle cell of each block from a plane to a buffer, and to a texture if a format is given. */
export function packShader(packing: Packing, isVolume: boolean, format?: FieldFormat): string {
  const { layout, cells, every, entries, region, skipped } = packing;
  const vector = (values: Offset): string => `vec3u(${values.join(', ')})`;
  return wgsl`
@group(0) @binding(0) var<storage, read> plane: array<f32>;
@group(0) @binding(1) var<storage, read_write> packed: array<f32>;
#if ${format}
@group(0) @binding(2) var picture: texture_storage_${isVolume ? '3d' : '2d'}<${format ?? ''}, write>;
#endif

@compute @workgroup_size(${CELL_GROUP}, ${CELL_GROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = ${vector(region.size)};
  let own = vec3u(id.x + id.z / size.z * ${ROW}u, id.y, id.z % size.z);
  if (any(own >= size)) { return; }
  let at = ${vector(region.start)} + own;
  let cell = min(at * ${every}u + ${every >> 1}u, ${vector(cells)} - 1u) - ${vector(layout.corner)};
  let value = plane[${layout.origin}u + dot(cell, ${vector(layout.strides)})];
  packed[at.x + ${entries[0]}u * (at.y + ${entries[1]}u * at.z) - ${skipped}u] = value;
#if ${format}
  textureStore(picture, at.${isVolume ? 'xyz' : 'xy'}, vec4f(value, 0.0, 0.0, 1.0));
#endif
}`;
}
