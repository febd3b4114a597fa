// Written by `npm run generate`, for the Euler equations on 2048 x 2048 cells and a hardware GPU.
// A name ends with the middle of the cells that its value comes from: _c is cell (i, j), _ip1 is i + 1, _jmh is j - 1/2
// and _ip3h is i + 3/2. A bare _ marks a value that is the same in all cells. F and G are the equation's fluxes along x
// and y, for_p is a step on the way to p, and p_no2 is another p at the same place. In a loop, the invocation marches
// along y: it computes each value in the newest row only, and a `var` hands it on to the rows behind.
// switched-shuman
struct Clock { is_stepping: u32, dt: f32, time: f32 }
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
  let for_new_0_ = bitcast<f32>(atomicLoad(&reducers[args.slot_0]));
  let threshold_ = args.threshold_0;
  let for_new_0_no2_ = for_new_0_ * threshold_;
  let roundoff_ = 1.1920929e-7f;
  let for_new_0_no3_ = roundoff_ * 16f;
  let for_new_0_no4_ = bitcast<f32>(atomicLoad(&reducers[args.slot_1]));
  let for_new_0_no5_ = for_new_0_ * for_new_0_no3_ < for_new_0_no4_;
  let for_new_0_no6_ = 1f / select(1f, for_new_0_no4_, for_new_0_no5_);
  let chi_ = args.chi_1;
  let for_new_0_no7_ = select(0f, chi_, for_new_0_no5_);
  let for_new_0_no8_ = bitcast<f32>(atomicLoad(&reducers[args.slot_2]));
  let for_new_0_no9_ = for_new_0_no8_ * threshold_;
  let for_new_0_no10_ = bitcast<f32>(atomicLoad(&reducers[args.slot_3]));
  let for_new_0_no11_ = for_new_0_no8_ * for_new_0_no3_ < for_new_0_no10_;
  let for_new_0_no12_ = 1f / select(1f, for_new_0_no10_, for_new_0_no11_);
  let for_new_0_no13_ = select(0f, chi_, for_new_0_no11_);
  let per_dy_ = args.per_dy_2;
  let per_dx_ = args.per_dx_3;
  let for_result_ = per_dy_ / per_dx_;
  let gamma_less_one_ = args.gamma_less_one_4;
  let gamma_ = args.gamma_5;
  let for_result_no2_ = -(roundoff_ * 256f);
  var for_new_0_no2_c = 1f;
  var for_new_0_jmh = 1f;
  var for_new_1_no2_c = 1f;
  var for_new_1_jmh = 1f;
  var for_new_2_no2_c = 1f;
  var for_new_2_jmh = 1f;
  var for_new_3_no2_c = 1f;
  var for_new_3_jmh = 1f;
  var partial_0 = 0f;
  var partial_1 = 0u;
  let last = min(first.y + 32, 2048);
  cell -= 4100;
  for (at.y -= 2; at.y < last; at.y++) {
    let for_new_0_jp1 = data_0[cell + 2050];
    let for_new_0_ip1 = data_0[cell + 1];
    let for_new_0_iph = for_new_0_ip1 - for_new_0_no2_c;
    let for_new_0_no2_iph = abs(for_new_0_iph);
    let for_new_0_no3_iph = select(0f, min(for_new_0_no2_iph * for_new_0_no6_, 1f) * for_new_0_no7_, for_new_0_no2_ < for_new_0_no2_iph);
    let for_new_0_im1 = data_0[cell - 1];
    let for_new_0_imh = for_new_0_no2_c - for_new_0_im1;
    let for_new_0_no2_imh = abs(for_new_0_imh);
    let for_new_0_no3_imh = select(0f, min(for_new_0_no2_imh * for_new_0_no6_, 1f) * for_new_0_no7_, for_new_0_no2_ < for_new_0_no2_imh);
    let for_new_0_jph = for_new_0_jp1 - for_new_0_no2_c;
    let for_new_0_no2_jph = abs(for_new_0_jph);
    let for_new_0_no3_jph = select(0f, min(for_new_0_no2_jph * for_new_0_no12_, 1f) * for_new_0_no13_, for_new_0_no9_ < for_new_0_no2_jph);
    let for_new_0_no4_jph = for_new_0_jph * for_new_0_no3_jph;
    let for_new_0_c = for_new_0_iph * for_new_0_no3_iph - for_new_0_imh * for_new_0_no3_imh + (for_new_0_no4_jph - for_new_0_jmh);
    let new_0_c = for_new_0_no2_c + for_new_0_c * 0.25f;
    let for_new_1_jp1 = data_0[cell + 4204550];
    let for_new_1_ip1 = data_0[cell + 4202501];
    let for_new_1_im1 = data_0[cell + 4202499];
    let for_new_1_c = (for_new_1_ip1 - for_new_1_no2_c) * for_new_0_no3_iph - (for_new_1_no2_c - for_new_1_im1) * for_new_0_no3_imh;
    let for_new_1_jph = (for_new_1_jp1 - for_new_1_no2_c) * for_new_0_no3_jph;
    let new_1_c = for_new_1_no2_c + (for_new_1_c + (for_new_1_jph - for_new_1_jmh)) * 0.25f;
    let for_new_2_jp1 = data_0[cell + 8407050];
    let for_new_2_ip1 = data_0[cell + 8405001];
    let for_new_2_im1 = data_0[cell + 8404999];
    let for_new_2_c = (for_new_2_ip1 - for_new_2_no2_c) * for_new_0_no3_iph - (for_new_2_no2_c - for_new_2_im1) * for_new_0_no3_imh;
    let for_new_2_jph = (for_new_2_jp1 - for_new_2_no2_c) * for_new_0_no3_jph;
    let new_2_c = for_new_2_no2_c + (for_new_2_c + (for_new_2_jph - for_new_2_jmh)) * 0.25f;
    let for_new_3_jp1 = data_0[cell + 12609550];
    let for_new_3_ip1 = data_0[cell + 12607501];
    let for_new_3_im1 = data_0[cell + 12607499];
    let for_new_3_c = (for_new_3_ip1 - for_new_3_no2_c) * for_new_0_no3_iph - (for_new_3_no2_c - for_new_3_im1) * for_new_0_no3_imh;
    let for_new_3_jph = (for_new_3_jp1 - for_new_3_no2_c) * for_new_0_no3_jph;
    let new_3_c = for_new_3_no2_c + (for_new_3_c + (for_new_3_jph - for_new_3_jmh)) * 0.25f;
    let for_result_c = 1f / new_0_c;
    let for_result_no2_c = new_1_c * for_result_c;
    let for_result_no3_c = new_2_c * for_result_c;
    let for_result_no4_c = for_result_no3_c * for_result_;
    let for_result_no5_c = new_3_c - (new_1_c * for_result_no2_c + new_2_c * for_result_no3_c) * 0.5f;
    let for_result_no6_c = sqrt(max(for_result_no5_c * gamma_less_one_ * for_result_c, 0f) * gamma_);
    let for_result_no7_c = sqrt(for_result_no2_c * for_result_no2_c + for_result_no4_c * for_result_no4_c) + for_result_no6_c;
    let for_result_no8_c = for_result_no7_c * per_dx_;
    let for_result_no9_c = select(1f, select(2f, 0f, new_3_c * for_result_no2_ <= for_result_no5_c), 0f < new_0_c);
    let for_result_no10_c = select(4f, select(5f, select(6f, for_result_no9_c, (bitcast<u32>(new_3_c) & 0x7f800000u) != 0x7f800000u), (bitcast<u32>(new_2_c) & 0x7f800000u) != 0x7f800000u), (bitcast<u32>(new_1_c) & 0x7f800000u) != 0x7f800000u);
    let for_result_no11_c = select(3f, for_result_no10_c, (bitcast<u32>(new_0_c) & 0x7f800000u) != 0x7f800000u);
    if (at.y >= first.y) {
      data_1[cell] = new_0_c;
      data_1[cell + 4202500] = new_1_c;
      data_1[cell + 8405000] = new_2_c;
      data_1[cell + 12607500] = new_3_c;
      partial_0 = max(partial_0, for_result_no8_c);
      if (for_result_no11_c != 0.0) { partial_1 = max(partial_1, ~(u32(for_result_no11_c - 1.0) * 4202500u + u32(cell))); }
    }
    for_new_0_no2_c = for_new_0_jp1;
    for_new_0_jmh = for_new_0_no4_jph;
    for_new_1_no2_c = for_new_1_jp1;
    for_new_1_jmh = for_new_1_jph;
    for_new_2_no2_c = for_new_2_jp1;
    for_new_2_jmh = for_new_2_jph;
    for_new_3_no2_c = for_new_3_jp1;
    for_new_3_jmh = for_new_3_jph;
    cell += 2050;
  }
  if (bitcast<u32>(abs(partial_0)) > atomicLoad(&reducers[args.slot_4])) { atomicMax(&reducers[args.slot_4], bitcast<u32>(abs(partial_0))); }
  if (partial_1 > atomicLoad(&reducers[args.slot_5])) { atomicMax(&reducers[args.slot_5], partial_1); }
}
