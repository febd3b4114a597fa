import { FILM } from '../../src/io/picture/water.js';
import { sceneLibrary } from './scene.js';

export const EXTREMES_GROUP = 64;

/**
 * Finds the least and greatest value and the steepest slope outside bodies and dry land, and the greatest depth. The
 * results start at zero. What is dry depends on that depth, so water takes a second pass, which starts with it.
 */
export const extremesShader = /* wgsl */ `${sceneLibrary}
@group(1) @binding(0) var<storage, read_write> results: array<atomic<u32>, 4>;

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
  let film = min(${FILM.share} * bitcast<f32>(atomicLoad(&results[3]) & 0x7fffffffu), ${FILM.depth});
  var best = vec3u(0u);
  var deepest = 0.0;
  for (var n = i32(id.x); n < cells.x * cells.y * cells.z; n += i32(groups.x) * ${EXTREMES_GROUP}) {
    let place = place_of(vec3i(n % cells.x, n / cells.x % cells.y, n / (cells.x * cells.y)));
    if (scene.features.w > 0.0 && distances[place] < 0.0) { continue; }
    if (scene.water.y > 0.0) {
      let depth = depth_at(place);
      deepest = max(deepest, depth);
      if (depth <= film) { continue; }
    }
    let value = values[place];
    let slope = slopes[place];
    if (is_finite(value) && is_finite(slope)) { best = max(best, vec3u(ordered(-value), ordered(value), ordered(slope))); }
  }
  for (var kind = 0; kind < 3; kind++) { atomicMax(&results[kind], best[kind]); }
  atomicMax(&results[3], ordered(deepest));
}`;

/** The number that `ordered` gave these bits for. */
export function fromOrdered(bits: number): number {
  return new Float32Array(Uint32Array.of(bits >= 2 ** 31 ? bits - 2 ** 31 : ~bits).buffer)[0];
}
