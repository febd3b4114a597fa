// Written by `npm run generate`, for the Euler equations on 2048 x 2048 cells and a hardware GPU.
// A name ends with the middle of the cells that its value comes from: _c is cell (i, j), _ip1 is i + 1, _jmh is j - 1/2
// and _ip3h is i + 3/2. A bare _ marks a value that is the same in all cells. F and G are the equation's fluxes along x
// and y, for_p is a step on the way to p, and p_no2 is another p at the same place. An invocation may take several cells
// along x. In a loop it marches along y: it computes each value in the newest row, and a `var` hands it to those behind.
// maxima
struct Clock { is_stepping: u32, dt: f32, time: f32, exponent_bits: u32 }
@group(0) @binding(0) var<uniform> clock: Clock;
struct Arguments { slot_0: u32, slot_1: u32, slot_2: u32, slot_3: u32 }
@group(0) @binding(1) var<uniform> args: Arguments;
@group(0) @binding(2) var<storage, read_write> reducers: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> data_0: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = i32(id.x + id.y * 131072u);
  if (clock.is_stepping == 0u || tile >= 131072) { return; }
  let first = vec3i(0, 0, 0) + vec3i(1, 32, 1) * vec3i(tile % 2048, tile / 2048 % 64, tile / 131072);
  var at = first;
  var cell = 2051 + dot(first, vec3i(1, 2050, 4202500));
  var rho_c = 1f;
  var jump_jmh = 1f;
  var partial_0 = 0f;
  var partial_1 = 0f;
  var partial_3 = 0f;
  let last = min(first.y + 32, 2048);
  cell -= 4100;
  for (at.y -= 2; at.y < last; at.y++) {
    let rho_jp1 = data_0[cell + 2050];
    let size_c = abs(rho_c);
    let rho_im1 = data_0[cell - 1];
    let jump_imh = abs(rho_c - rho_im1);
    let rho_ip1 = data_0[cell + 1];
    let jump_iph = abs(rho_ip1 - rho_c);
    let for_result_c = max(jump_imh, jump_iph);
    let jump_jph = abs(rho_jp1 - rho_c);
    let for_result_no2_c = max(jump_jmh, jump_jph);
    if (at.y >= first.y) {
      partial_0 = max(partial_0, size_c);
      partial_1 = max(partial_1, for_result_c);
      partial_3 = max(partial_3, for_result_no2_c);
    }
    rho_c = rho_jp1;
    jump_jmh = jump_jph;
    cell += 2050;
  }
  if (bitcast<u32>(abs(partial_0)) > atomicLoad(&reducers[args.slot_0])) { atomicMax(&reducers[args.slot_0], bitcast<u32>(abs(partial_0))); }
  if (bitcast<u32>(abs(partial_1)) > atomicLoad(&reducers[args.slot_1])) { atomicMax(&reducers[args.slot_1], bitcast<u32>(abs(partial_1))); }
  if (bitcast<u32>(abs(partial_0)) > atomicLoad(&reducers[args.slot_2])) { atomicMax(&reducers[args.slot_2], bitcast<u32>(abs(partial_0))); }
  if (bitcast<u32>(abs(partial_3)) > atomicLoad(&reducers[args.slot_3])) { atomicMax(&reducers[args.slot_3], bitcast<u32>(abs(partial_3))); }
}
