import { CELL_GROUP } from '../field-export.js';
import { VOLUME_MODES, sceneLibrary } from './scene.js';

/**
 * Resamples a 3D field to even spacing, in a texture that the device can filter: the value's share of the range, the
 * steepness, and the distance to a body. `nodes` has each texel's place in cells, for one axis after another.
 */
export const resampleShader = /* wgsl */ `${sceneLibrary}
@group(1) @binding(0) var volume: texture_storage_3d<rgba16float, write>;
@group(1) @binding(1) var<storage, read> nodes: array<f32>;

fn sample_layer(point: vec2f, layer: f32) -> vec3f {
  let near = patch_at(point, layer);
  let gap = select(1.0, blend_distances(near) * scene.scale.w, scene.features.w > 0.0);
  return vec3f(share_of(blend_values(near)), blend_slopes(near) * scene.scale.z, gap);
}

@compute @workgroup_size(${CELL_GROUP}, ${CELL_GROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let size = textureDimensions(volume);
  if (any(id >= size)) { return; }
  let cell = max(vec3f(nodes[id.x], nodes[size.x + id.y], nodes[size.x + size.y + id.z]) - 0.5, vec3f(0.0));
  let flow = mix(sample_layer(cell.xy, floor(cell.z)), sample_layer(cell.xy, floor(cell.z) + 1.0), fract(cell.z));
  textureStore(volume, id, vec4f(clamp(flow, vec3f(-100.0), vec3f(100.0)), 0.0));
}`;

const mode = (name: (typeof VOLUME_MODES)[number]): string => `(scene.box.w == ${VOLUME_MODES.indexOf(name)}.0)`;

/** Casts one ray per pixel through the resampled field. */
export const volumeShader = /* wgsl */ `${sceneLibrary}
@group(1) @binding(0) var volume: texture_3d<f32>;
@group(1) @binding(1) var blending: sampler;

struct Corner { @builtin(position) pixel: vec4f, @location(0) clip: vec2f }

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Corner {
  let clip = vec2f(vec2u(index & 1u, index >> 1u)) * 4.0 - 1.0;
  return Corner(vec4f(clip, 0.0, 1.0), clip);
}

fn at(point: vec3f) -> vec3f {
  return textureSampleLevel(volume, blending, point, 0.0).xyz;
}

// A lamp above the viewer's shoulder, on the surface where one channel is constant.
fn lit(color: vec3f, point: vec3f, ray: vec3f, channel: i32) -> vec3f {
  let reach = 1.0 / vec3f(textureDimensions(volume));
  var slope: vec3f;
  for (var axis = 0; axis < 3; axis++) {
    var by = vec3f(0.0);
    by[axis] = reach[axis];
    slope[axis] = (at(point + by) - at(point - by))[channel] / (reach[axis] * scene.box[axis]);
  }
  let sight = normalize(ray * scene.box.xyz);
  let facing = abs(dot(normalize(slope + 1e-9), normalize(vec3f(0.2, 0.5, 0.1) - sight)));
  return color * (0.3 + 0.7 * facing) + 0.25 * pow(facing, 40.0);
}

fn unproject(clip: vec2f, depth: f32) -> vec3f {
  let point = scene.clip_to_box * vec4f(clip, depth, 1.0);
  return point.xyz / point.w;
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
  let eye = unproject(corner.clip, 0.0);
  let ray = normalize(unproject(corner.clip, 0.9) - eye) + 1e-9;
  let nearer = min(-eye / ray, (1.0 - eye) / ray);
  let farther = max(-eye / ray, (1.0 - eye) / ray);
  let enters = max(max(nearer.x, nearer.y), max(nearer.z, 0.0));
  var leaves = min(farther.x, min(farther.y, farther.z));
  if (enters >= leaves) { return vec4f(0.0); }

  var behind = vec4f(0.0);
  if ${mode('slices')} {
    let meets = (scene.slice.xyz - eye) / ray;
    for (var axis = 0; axis < 3; axis++) {
      if (meets[axis] < enters - 1e-4 || meets[axis] > leaves + 1e-4) { continue; }
      leaves = meets[axis];
      let here = at(eye + leaves * ray);
      behind = vec4f(glowing(color_of(here.x), here.y * scene.features.y) * (0.84 + 0.08 * f32(axis)), 1.0);
    }
    if (scene.features.w == 0.0) { return behind; }
  }

  let texels = length(ray * vec3f(textureDimensions(volume)));
  let count = ceil((leaves - enters) * texels * 1.25);
  let stride = (leaves - enters) / max(count, 1.0);
  var before = at(eye + enters * ray);
  if (before.z < 0.0) { return vec4f(0.8 * BODY_COLOR, 1.0); }
  var glow = vec4f(0.0);
  for (var taken = 1.0; taken <= count && glow.a < 0.99; taken += 1.0) {
    let point = eye + (enters + taken * stride) * ray;
    let here = at(point);
    if (here.z < 0.0) {
      behind = vec4f(lit(BODY_COLOR, point - ray * stride * here.z / (here.z - before.z), ray, 2), 1.0);
      break;
    }
    let level = scene.slice.w;
    if (${mode('isosurface')} && (here.x < level) != (before.x < level)) {
      let crossing = point - ray * stride * (here.x - level) / (here.x - before.x);
      // A shock encloses what made it, so the surface is not quite opaque.
      glow += (1.0 - glow.a) * 0.7 * vec4f(lit(color_of(level), crossing, ray, 0), 1.0);
    }
    if ${mode('volume')} {
      // Where the flow is steep it glows, so shocks show as shells.
      let opacity = 1.0 - exp(-0.22 * sqrt(max(here.y - 0.015, 0.0)) * stride * texels);
      glow += (1.0 - glow.a) * opacity * vec4f(saturate(1.6 * color_of(here.x) + 0.06), 1.0);
    }
    before = here;
  }
  return saturate(glow + (1.0 - glow.a) * behind);
}`;
