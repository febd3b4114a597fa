/**
 * Rotated Richtmyer with the switched Shuman filter (chi 0.5, m 1) for 2D Euler on the unit square with outflow sides,
 * as one would first write it by hand: a vec4 per cell, an invocation per cell, and a pass per stage. It has no
 * barriers, which would handicap it on a software adapter.
 */
export function baselineShader(cells: number): string {
  return /* wgsl */ `
const N = ${cells};
const GAMMA = 1.4;

struct Globals { speed: atomic<u32>, jump_x: atomic<u32>, jump_y: atomic<u32>, ratio: f32 }
@group(0) @binding(0) var<storage, read_write> state: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> corners: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> unfiltered: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> globals: Globals;

fn at(i: i32, j: i32) -> i32 { return clamp(j, 0, N - 1) * N + clamp(i, 0, N - 1); }
fn pressure(w: vec4f) -> f32 { return (GAMMA - 1.0) * (w.w - 0.5 * dot(w.yz, w.yz) / w.x); }
fn flux_x(w: vec4f) -> vec4f { let u = w.y / w.x; let p = pressure(w); return w * u + vec4f(0.0, p, 0.0, p * u); }
fn flux_y(w: vec4f) -> vec4f { let v = w.z / w.x; let p = pressure(w); return w * v + vec4f(0.0, 0.0, p, p * v); }

fn outflow(sw: vec4f, se: vec4f, nw: vec4f, ne: vec4f) -> vec4f {
  return flux_x(0.5 * (se + ne)) - flux_x(0.5 * (sw + nw)) + flux_y(0.5 * (nw + ne)) - flux_y(0.5 * (sw + se));
}

@compute @workgroup_size(16, 8)
fn find_speed(@builtin(global_invocation_id) id: vec3u) {
  let w = state[at(i32(id.x), i32(id.y))];
  let bits = bitcast<u32>(length(w.yz) / w.x + sqrt(GAMMA * pressure(w) / w.x));
  if (bits > atomicLoad(&globals.speed)) { atomicMax(&globals.speed, bits); }
}

@compute @workgroup_size(1)
fn choose_step() {
  globals.ratio = 0.9 / bitcast<f32>(atomicExchange(&globals.speed, 0u));
  atomicStore(&globals.jump_x, 0u);
  atomicStore(&globals.jump_y, 0u);
}

@compute @workgroup_size(16, 8)
fn predict(@builtin(global_invocation_id) id: vec3u) {
  let i = i32(id.x);
  let j = i32(id.y);
  if (i > N || j > N) { return; }
  let sw = state[at(i - 1, j - 1)];
  let se = state[at(i, j - 1)];
  let nw = state[at(i - 1, j)];
  let ne = state[at(i, j)];
  corners[j * (N + 1) + i] = 0.25 * (sw + se + nw + ne) - 0.5 * globals.ratio * outflow(sw, se, nw, ne);
}

@compute @workgroup_size(16, 8)
fn correct(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= N || id.y >= N) { return; }
  let cell = id.y * N + id.x;
  let sw = id.y * (N + 1) + id.x;
  let change = outflow(corners[sw], corners[sw + 1], corners[sw + N + 1], corners[sw + N + 2]);
  unfiltered[cell] = state[cell] - globals.ratio * change;
}

@compute @workgroup_size(16, 8)
fn find_jumps(@builtin(global_invocation_id) id: vec3u) {
  let i = i32(id.x);
  let j = i32(id.y);
  let rho = unfiltered[at(i, j)].x;
  let x = bitcast<u32>(abs(unfiltered[at(i + 1, j)].x - rho));
  let y = bitcast<u32>(abs(unfiltered[at(i, j + 1)].x - rho));
  if (x > atomicLoad(&globals.jump_x)) { atomicMax(&globals.jump_x, x); }
  if (y > atomicLoad(&globals.jump_y)) { atomicMax(&globals.jump_y, y); }
}

fn exchange(difference: vec4f, largest: f32) -> vec4f {
  return difference * (0.5 * abs(difference.x) / max(largest, 1e-30));
}

@compute @workgroup_size(16, 8)
fn smooth_jumps(@builtin(global_invocation_id) id: vec3u) {
  let i = i32(id.x);
  let j = i32(id.y);
  if (i >= N || j >= N) { return; }
  let x = bitcast<f32>(atomicLoad(&globals.jump_x));
  let y = bitcast<f32>(atomicLoad(&globals.jump_y));
  let w = unfiltered[at(i, j)];
  let along_x = exchange(unfiltered[at(i + 1, j)] - w, x) + exchange(unfiltered[at(i - 1, j)] - w, x);
  let along_y = exchange(unfiltered[at(i, j + 1)] - w, y) + exchange(unfiltered[at(i, j - 1)] - w, y);
  state[at(i, j)] = w + 0.25 * (along_x + along_y);
}
`;
}
