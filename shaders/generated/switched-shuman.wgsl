// Written by `npm run generate`, for the Euler equations on 2048 x 2048 cells and a hardware GPU.
// A name ends with the middle of the cells that its value comes from: _c is cell (i, j), _ip1 is i + 1, _jmh is j - 1/2
// and _ip3h is i + 3/2. A bare _ marks a value that is the same in all cells. F and G are the equation's fluxes along x
// and y, for_p is a step on the way to p, and p_no2 is another p at the same place. An invocation may take several cells
// along x. In a loop it marches along y: it computes each value in the newest row, and a `var` hands it to those behind.
// switched-shuman
struct Clock { is_stepping: u32, dt: f32, time: f32, exponent_bits: u32 }
@group(0) @binding(0) var<uniform> clock: Clock;
struct Arguments { threshold_0: f32, chi_1: f32, per_dy_2: f32, per_dx_3: f32, gamma_less_one_4: f32, gamma_5: f32, slot_0: u32, slot_1: u32, slot_2: u32, slot_3: u32, slot_4: u32, slot_5: u32 }
@group(0) @binding(1) var<uniform> args: Arguments;
@group(0) @binding(2) var<storage, read_write> reducers: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> data_0: array<f32>;
@group(0) @binding(4) var<storage, read_write> data_1: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = i32(id.x + id.y * 131072u);
  if (clock.is_stepping == 0u || tile >= 131072) { return; }
  let first = vec3i(0, 0, 0) + vec3i(1, 32, 1) * vec3i(tile % 2048, tile / 2048 % 64, tile / 131072);
  var at = first;
  var cell = 2051 + dot(first, vec3i(1, 2050, 4202500));
  let largest_size_ = bitcast<f32>(atomicLoad(&reducers[args.slot_0]));
  let threshold_ = args.threshold_0;
  let for_theta_ = largest_size_ * threshold_;
  let roundoff_ = 1.1920929e-7f;
  let for_has_jumps_ = roundoff_ * 16f;
  let largest_jump_ = bitcast<f32>(atomicLoad(&reducers[args.slot_1]));
  let has_jumps_ = largest_size_ * for_has_jumps_ < largest_jump_;
  let for_theta_no2_ = 1f / select(1f, largest_jump_, has_jumps_);
  let chi_ = args.chi_1;
  let strength_ = select(0f, chi_, has_jumps_);
  let largest_size_no2_ = bitcast<f32>(atomicLoad(&reducers[args.slot_2]));
  let for_theta_no3_ = largest_size_no2_ * threshold_;
  let largest_jump_no2_ = bitcast<f32>(atomicLoad(&reducers[args.slot_3]));
  let has_jumps_no2_ = largest_size_no2_ * for_has_jumps_ < largest_jump_no2_;
  let for_theta_no4_ = 1f / select(1f, largest_jump_no2_, has_jumps_no2_);
  let strength_no2_ = select(0f, chi_, has_jumps_no2_);
  let per_dy_ = args.per_dy_2;
  let per_dx_ = args.per_dx_3;
  let for_courant_rate_ = per_dy_ / per_dx_;
  let gamma_less_one_ = args.gamma_less_one_4;
  let gamma_ = args.gamma_5;
  let for_fault_ = -(roundoff_ * 256f);
  var rho_c = 1f;
  var for_new_rho_jmh = 1f;
  var rho_u_c = 1f;
  var for_new_rho_u_jmh = 1f;
  var rho_v_c = 1f;
  var for_new_rho_v_jmh = 1f;
  var E_c = 1f;
  var for_new_E_jmh = 1f;
  var partial_0 = 0f;
  var partial_1 = 0u;
  let last = min(first.y + 32, 2048);
  cell -= 4100;
  for (at.y -= 2; at.y < last; at.y++) {
    let rho_jp1 = data_0[cell + 2050];
    let rho_ip1 = data_0[cell + 1];
    let delta_rho_iph = rho_ip1 - rho_c;
    let jump_iph = abs(delta_rho_iph);
    let theta_iph = select(0f, min(jump_iph * for_theta_no2_, 1f) * strength_, for_theta_ < jump_iph);
    let rho_im1 = data_0[cell - 1];
    let delta_rho_imh = rho_c - rho_im1;
    let jump_imh = abs(delta_rho_imh);
    let theta_imh = select(0f, min(jump_imh * for_theta_no2_, 1f) * strength_, for_theta_ < jump_imh);
    let delta_rho_jph = rho_jp1 - rho_c;
    let jump_jph = abs(delta_rho_jph);
    let theta_jph = select(0f, min(jump_jph * for_theta_no4_, 1f) * strength_no2_, for_theta_no3_ < jump_jph);
    let for_new_rho_jph = delta_rho_jph * theta_jph;
    let for_new_rho_c = delta_rho_iph * theta_iph - delta_rho_imh * theta_imh + (for_new_rho_jph - for_new_rho_jmh);
    let new_rho_c = rho_c + for_new_rho_c * 0.25f;
    let rho_u_jp1 = data_0[cell + 4204550];
    let rho_u_ip1 = data_0[cell + 4202501];
    let rho_u_im1 = data_0[cell + 4202499];
    let for_new_rho_u_c = (rho_u_ip1 - rho_u_c) * theta_iph - (rho_u_c - rho_u_im1) * theta_imh;
    let for_new_rho_u_jph = (rho_u_jp1 - rho_u_c) * theta_jph;
    let new_rho_u_c = rho_u_c + (for_new_rho_u_c + (for_new_rho_u_jph - for_new_rho_u_jmh)) * 0.25f;
    let rho_v_jp1 = data_0[cell + 8407050];
    let rho_v_ip1 = data_0[cell + 8405001];
    let rho_v_im1 = data_0[cell + 8404999];
    let for_new_rho_v_c = (rho_v_ip1 - rho_v_c) * theta_iph - (rho_v_c - rho_v_im1) * theta_imh;
    let for_new_rho_v_jph = (rho_v_jp1 - rho_v_c) * theta_jph;
    let new_rho_v_c = rho_v_c + (for_new_rho_v_c + (for_new_rho_v_jph - for_new_rho_v_jmh)) * 0.25f;
    let E_jp1 = data_0[cell + 12609550];
    let E_ip1 = data_0[cell + 12607501];
    let E_im1 = data_0[cell + 12607499];
    let for_new_E_c = (E_ip1 - E_c) * theta_iph - (E_c - E_im1) * theta_imh;
    let for_new_E_jph = (E_jp1 - E_c) * theta_jph;
    let new_E_c = E_c + (for_new_E_c + (for_new_E_jph - for_new_E_jmh)) * 0.25f;
    let volume_c = 1f / new_rho_c;
    let velocity_x_c = new_rho_u_c * volume_c;
    let velocity_y_c = new_rho_v_c * volume_c;
    let for_courant_rate_c = velocity_y_c * for_courant_rate_;
    let internal_energy_c = new_E_c - (new_rho_u_c * velocity_x_c + new_rho_v_c * velocity_y_c) * 0.5f;
    let p_c = internal_energy_c * gamma_less_one_;
    let sound_squared_c = max(p_c * volume_c, 0f) * gamma_;
    let sound_c = sqrt(sound_squared_c);
    let for_courant_rate_no2_c = sqrt(velocity_x_c * velocity_x_c + for_courant_rate_c * for_courant_rate_c) + sound_c;
    let courant_rate_c = for_courant_rate_no2_c * per_dx_;
    let for_fault_c = select(1f, select(2f, 0f, new_E_c * for_fault_ <= internal_energy_c), 0f < new_rho_c);
    let for_fault_no2_c = select(4f, select(5f, select(6f, for_fault_c, (bitcast<u32>(new_E_c) & clock.exponent_bits) != clock.exponent_bits), (bitcast<u32>(new_rho_v_c) & clock.exponent_bits) != clock.exponent_bits), (bitcast<u32>(new_rho_u_c) & clock.exponent_bits) != clock.exponent_bits);
    let fault_c = select(3f, for_fault_no2_c, (bitcast<u32>(new_rho_c) & clock.exponent_bits) != clock.exponent_bits);
    if (at.y >= first.y) {
      data_1[cell] = new_rho_c;
      data_1[cell + 4202500] = new_rho_u_c;
      data_1[cell + 8405000] = new_rho_v_c;
      data_1[cell + 12607500] = new_E_c;
      partial_0 = max(partial_0, courant_rate_c);
      if (fault_c != 0.0) { partial_1 = max(partial_1, ~(u32(fault_c - 1.0) * 4202500u + u32(cell))); }
    }
    rho_c = rho_jp1;
    for_new_rho_jmh = for_new_rho_jph;
    rho_u_c = rho_u_jp1;
    for_new_rho_u_jmh = for_new_rho_u_jph;
    rho_v_c = rho_v_jp1;
    for_new_rho_v_jmh = for_new_rho_v_jph;
    E_c = E_jp1;
    for_new_E_jmh = for_new_E_jph;
    cell += 2050;
  }
  if (bitcast<u32>(abs(partial_0)) > atomicLoad(&reducers[args.slot_4])) { atomicMax(&reducers[args.slot_4], bitcast<u32>(abs(partial_0))); }
  if (partial_1 > atomicLoad(&reducers[args.slot_5])) { atomicMax(&reducers[args.slot_5], partial_1); }
}
