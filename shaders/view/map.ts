import { SONIC_COLOR, sceneLibrary } from './scene.js';

/** A 2D field on a mesh of quads in physical space, a strip to a row. The second instance is the mirror image. */
export const mapShader = /* wgsl */ `${sceneLibrary}
struct Corner {
  @builtin(position) clip: vec4f,
  @location(0) cell: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) image: u32, @location(0) unit: vec2f) -> Corner {
  let row_length = u32(scene.mesh.x) + 1u;
  let node = vec2u(index % row_length, index / row_length);
  let clip = scene.placement.xy + scene.placement.zw * unit * vec2f(1.0, 1.0 - 2.0 * f32(image));
  return Corner(vec4f(clip, 0.0, 1.0), vec2f(node) / scene.mesh.xy * scene.cells.xy);
}

// The change from one pixel to the next, of a quantity with this slope in cells. Differences between pixels would need
// the buffers in those beyond a triangle's edge, which some drivers do not load.
fn pace_of(slope: vec2f, cells_per_pixel: mat2x2f) -> f32 {
  return max(length(slope * cells_per_pixel), 1e-20);
}

// How much of this pixel a line covers, from its distance in pixels and its width in CSS pixels.
fn cover(distance: f32, width: f32) -> f32 {
  return saturate(0.5 * width * scene.pixels.z + 0.5 - abs(distance));
}

// The value, blended between wet centres alone, and how much of this pixel is water. The shore is halfway to dry ones.
fn water_at(near: Patch, cells_per_pixel: mat2x2f) -> vec2f {
  let at = near.places;
  let is_wet = vec4f(depth_at(at.x), depth_at(at.y), depth_at(at.z), depth_at(at.w)) > vec4f(scene.water.x);
  let along = vec4f(1.0 - near.blend, near.blend);
  let weights = along.xzxz * along.yyww * vec4f(is_wet);
  let corners = select(vec4f(0.0), vec4f(values[at.x], values[at.y], values[at.z], values[at.w]), is_wet);
  let share = dot(weights, vec4f(1.0));
  let covered = 0.5 + (share - 0.5) / min(1.0, length(cells_per_pixel[0]));
  return vec2f(dot(weights, corners) / max(share, 1e-6), saturate(covered));
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
  let cells_per_pixel = mat2x2f(dpdx(corner.cell), dpdy(corner.cell));
  let near = patch_at(corner.cell - 0.5, 0.0);
  var water = vec2f(blend_values(near), 1.0);
  if (scene.water.y > 0.0) { water = water_at(near, cells_per_pixel); }
  var opacity = water.y;
  let share = share_of(water.x);
  var color = color_of(share);
  if (scene.features.y > 0.0) { color = glowing(color, blend_slopes(near) * scene.scale.z); }
  if (scene.features.x > 0.0) {
    // Levels lie half a spacing inside the ends of the range, where uniform regions would make them flicker.
    let level = saturate(share) * scene.features.x;
    let ink = vec3f(step(dot(color, vec3f(0.3, 0.6, 0.1)), 0.3));
    let slope = slope_of_values(near) * scene.scale.y * select(0.0, scene.features.x, share == saturate(share));
    color = mix(color, ink, 0.55 * cover((fract(level) - 0.5) / pace_of(slope, cells_per_pixel), 0.9));
  }
  if (scene.features.z > 0.0) {
    let excess = blend_mach(near) - 1.0;
    // Rounding errors in a uniform sonic stream make no line.
    let distance = (abs(excess) + 1e-5) / pace_of(slope_of_mach(near), cells_per_pixel);
    color = mix(color, vec3f(0.0), 0.35 * cover(distance, 3.0));
    color = mix(color, vec3f(${SONIC_COLOR.join(', ')}), cover(distance, 1.3));
  }
  if (scene.features.w > 0.0) {
    let gap = blend_distances(near) * scene.scale.w;
    let distance = gap / pace_of(slope_of_distances(near) * scene.scale.w, cells_per_pixel);
    opacity = max(opacity, saturate(0.5 + 0.6 * scene.pixels.z - distance));
    color = mix(color, BODY_COLOR, saturate(0.5 - distance));
    color = mix(color, vec3f(0.05, 0.06, 0.09), cover(distance, 1.2));
  }
  return opacity * vec4f(color, 1.0);
}`;
