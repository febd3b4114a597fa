import { sceneLibrary } from './scene.js';

export const EXTREMES_GROUP = 64;

/** Finds the least and greatest value and the steepest slope outside bodies. The results start at zero. */
export const extremesShader = /* wgsl */ `${sceneLibrary}
@group(1) @binding(0) var<storage, read_write> results: array<atomic<u32>, 3>;

// Bits that order as the numbers do.
fn ordered(value: f32) -> u32 {
  let bits = bitcast<u32>(value);
  return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
}

fn is_finite(value: f32) -> bool {
  return (bitcast<u32>(value) & scene.exponent_bits) != scene.exponent_bits;
}

@compute @workgroup_size(${EXTREMES_GROUP})
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let cells = vec3i(scene.cells.xyz);
  var best = vec3u(0u);
  for (var n = i32(id.x); n < cells.x * cells.y * cells.z; n += i32(groups.x) * ${EXTREMES_GROUP}) {
    let place = place_of(vec3i(n % cells.x, n / cells.x % cells.y, n / (cells.x * cells.y)));
    if (scene.features.w > 0.0 && distances[place] < 0.0) { continue; }
    let value = values[place];
    let slope = slopes[place];
    if (is_finite(value) && is_finite(slope)) { best = max(best, vec3u(ordered(-value), ordered(value), ordered(slope))); }
  }
  for (var kind = 0; kind < 3; kind++) { atomicMax(&results[kind], best[kind]); }
}`;

/** The number that `ordered` gave these bits for. */
export function fromOrdered(bits: number): number {
  return new Float32Array(Uint32Array.of(bits >= 2 ** 31 ? bits - 2 ** 31 : ~bits).buffer)[0];
}
