/**
 * What every drawing shader shares. Places are in the unit box round the grid, so that f32 never lacks digits. A device
 * in compatibility mode may give a vertex shader no storage buffer, and a fragment shader only four.
 */
import { DEPTH_RULES } from '../../src/io/picture/water.js';

/** The fields that a picture is made from, in the order of their bindings. */
export const CHANNELS = ['values', 'slopes', 'mach', 'distances'] as const;
export const COLOR_LEVELS = 1024;
export const VOLUME_MODES = ['volume', 'slices', 'isosurface'] as const;
/** Schlieren lighting takes a colour at most this share of the way to white. */
export const BRIGHTEST_GLOW = 0.6;
/** How fast it does, per share of the steepest slope. Weak waves show, and shocks saturate. */
export const GLOW_GAIN = 6;
export const SONIC_COLOR = [0.45, 1, 0.85] as const;
export const BODY_COLOR = [0.82, 0.84, 0.88] as const;
export const LINE_COLOR = [0.22, 0.62, 0.98] as const;

/** The uniforms, four numbers each, after the matrix. */
export const SCENE_FIELDS = {
  placement: 'where the unit box starts in clip space, and its size there',
  pixels: "the picture's width and height, and device pixels per CSS pixel",
  scale: 'the lowest value, 1 / the span of values, 1 / the steepest slope, 1 / the longest side',
  features: 'the number of contours; 1 for schlieren, for the sonic line, and for bodies',
  water: 'the greatest depth that counts as dry, the channel that tells the depths, counted from 1, and by which rule',
  cells: "cells along each axis, and the first cell's place",
  strides: 'strides along each axis',
  mesh: 'quads along each axis',
  slice: "where the slices meet, and the isosurface's share of the span",
  box: "the sides of the box, and the volume's mode",
} as const;

export const sceneLibrary = /* wgsl */ `
struct Scene {
  clip_to_box: mat4x4f,
  ${Object.entries(SCENE_FIELDS)
    .map(([name, meaning]) => `${name}: vec4f, // ${meaning}`)
    .join('\n  ')}
  exponent_bits: u32, // see EXPONENT_BITS
}
@group(0) @binding(0) var<uniform> scene: Scene;
@group(0) @binding(1) var<uniform> colors: array<vec4u, ${COLOR_LEVELS / 4}>;
${CHANNELS.map((name, place) => `@group(0) @binding(${2 + place}) var<storage, read> ${name}: array<f32>;`).join('\n')}

const BODY_COLOR = vec3f(${BODY_COLOR.join(', ')});

fn place_of(cell: vec3i) -> i32 {
  return i32(scene.cells.w) + dot(cell, vec3i(scene.strides.xyz));
}

// There is no binding to spare for the depths of water, so one of the channels tells them, as \`depthBy\` does.
fn depth_at(place: i32) -> f32 {
  var told = 0.0;
  ${CHANNELS.map((name, place) => `if (scene.water.y == ${place + 1}.0) { told = ${name}[place]; }`).join('\n  ')}
  if (scene.water.z == ${DEPTH_RULES.indexOf('bed')}.0) { return values[place] - told; }
  return select(told, f32(told >= 0.0), scene.water.z == ${DEPTH_RULES.indexOf('arrival')}.0);
}

fn share_of(value: f32) -> f32 {
  return (value - scene.scale.x) * scene.scale.y;
}

fn color_of(share: f32) -> vec3f {
  let level = u32(saturate(share) * ${COLOR_LEVELS - 1}.0 + 0.5);
  return unpack4x8unorm(colors[level / 4u][level % 4u]).rgb;
}

fn glowing(color: vec3f, steepness: f32) -> vec3f {
  return mix(color, vec3f(1.0), ${BRIGHTEST_GLOW} * (1.0 - exp(-${GLOW_GAIN}.0 * steepness)));
}

// The four entries round a point of a layer, and how to blend them.
struct Patch { places: vec4i, blend: vec2f }

fn patch_at(point: vec2f, layer: f32) -> Patch {
  let counts = scene.cells.xy;
  let first = place_of(vec3i(0, 0, i32(min(layer, scene.cells.z - 1.0))));
  let stride = i32(scene.strides.y);
  let held = clamp(point, vec2f(0.0), counts - 1.0);
  let low = vec2i(held);
  let high = min(low + 1, vec2i(counts) - 1);
  return Patch(first + vec4i(low.x, high.x, low.x, high.x) + stride * vec4i(low.yy, high.yy), fract(held));
}
${CHANNELS.map(
  (name) => `
fn blend_${name}(near: Patch) -> f32 {
  let at = near.places;
  let rows = mix(vec2f(${name}[at.x], ${name}[at.z]), vec2f(${name}[at.y], ${name}[at.w]), near.blend.x);
  return mix(rows.x, rows.y, near.blend.y);
}

fn slope_of_${name}(near: Patch) -> vec2f {
  let corners = vec4f(${name}[near.places.x], ${name}[near.places.y], ${name}[near.places.z], ${name}[near.places.w]);
  return mix(corners.yz - corners.xx, corners.ww - corners.zy, near.blend.yx);
}`,
).join('\n')}
`;
