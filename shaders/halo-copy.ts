import { clockStruct } from './control-block.js';
import { SPARSE_INDEX, SPARSE_WORKGROUP } from './sparse.js';

/** Stands for the slot of a copy that has no condition. */
export const ALWAYS = 0xffffffff;

/** Copies rows of one slab into another's halo. As a kernel it obeys the clock, and does not end the compute pass. */
export const HALO_SHADER = /* wgsl */ `// halo rows
${clockStruct(false)}
struct Arguments { from_place: u32, to_place: u32, length: u32, components: u32, from_plane: u32, to_plane: u32, only_if: u32 }
@group(0) @binding(0) var<uniform> clock: Clock;
@group(0) @binding(1) var<uniform> args: Arguments;
@group(0) @binding(2) var<storage, read> reducers: array<u32>;
@group(0) @binding(3) var<storage, read> rows: array<f32>;
@group(0) @binding(4) var<storage, read_write> halo: array<f32>;

@compute @workgroup_size(${SPARSE_WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let item = ${SPARSE_INDEX};
  if (clock.is_stepping == 0u || item >= args.length) { return; }
  if (args.only_if != ${ALWAYS}u && reducers[args.only_if] == 0u) { return; }
  for (var component = 0u; component < args.components; component++) {
    halo[component * args.to_plane + args.to_place + item] = rows[component * args.from_plane + args.from_place + item];
  }
}
`;
