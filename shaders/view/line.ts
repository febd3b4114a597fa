import { LINE_COLOR, sceneLibrary } from './scene.js';

/** A 1D field: one rounded stroke from each cell's value to the next. Each is an instance. */
export const lineShader = /* wgsl */ `${sceneLibrary}
struct Corner {
  @builtin(position) clip: vec4f,
  // In pixels, along the stroke and across it; then the stroke's length.
  @location(0) local: vec3f,
}

fn pixel_of(centre: f32, value: f32) -> vec2f {
  let unit = vec2f(centre, clamp(share_of(value), -100.0, 100.0));
  return 0.5 * scene.pixels.xy * (scene.placement.xy + scene.placement.zw * unit);
}

@vertex
fn vertex(
  @builtin(vertex_index) index: u32,
  @location(0) centre: f32,
  @location(1) value: f32,
  @location(2) next_centre: f32,
  @location(3) next_value: f32,
) -> Corner {
  let start = pixel_of(centre, value);
  let run = pixel_of(next_centre, next_value) - start;
  let span = length(run);
  let along = select(vec2f(1.0, 0.0), run / span, span > 1e-6);
  let side = vec2f((vec2u(0x1au, 0x34u) >> vec2u(index)) & vec2u(1u));
  let local = (2.0 * side - 1.0) * (scene.pixels.z + 1.0) + vec2f(side.x * span, 0.0);
  let pixel = start + local.x * along + local.y * vec2f(-along.y, along.x);
  return Corner(vec4f(2.0 * pixel / scene.pixels.xy, 0.0, 1.0), vec3f(local, span));
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
  let distance = length(corner.local.xy - vec2f(clamp(corner.local.x, 0.0, corner.local.z), 0.0));
  return vec4f(${LINE_COLOR.join(', ')}, 1.0) * saturate(1.1 * scene.pixels.z + 0.5 - distance);
}`;
