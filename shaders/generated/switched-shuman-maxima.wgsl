// Written by `npm run generate`, for the Euler equations on 2048 x 2048 cells and a hardware GPU.
// maxima
struct Clock { is_stepping: u32, dt: f32, time: f32 }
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
  var v0_ago1 = 1f;
  var v10_ago1 = 1f;
  var partial_0 = 0f;
  var partial_1 = 0f;
  var partial_3 = 0f;
  let last = min(first.y + 32, 2048);
  cell -= 4100;
  for (at.y -= 2; at.y < last; at.y++) {
    let v0 = data_0[cell + 2050];
    let v1 = abs(v0_ago1);
    let v2 = data_0[cell - 1];
    let v3 = v0_ago1 - v2;
    let v4 = abs(v3);
    let v5 = data_0[cell + 1];
    let v6 = v5 - v0_ago1;
    let v7 = abs(v6);
    let v8 = max(v4, v7);
    let v9 = v0 - v0_ago1;
    let v10 = abs(v9);
    let v11 = max(v10_ago1, v10);
    if (at.y >= first.y) {
      partial_0 = max(partial_0, v1);
      partial_1 = max(partial_1, v8);
      partial_3 = max(partial_3, v11);
    }
    v0_ago1 = v0;
    v10_ago1 = v10;
    cell += 2050;
  }
  if (bitcast<u32>(abs(partial_0)) > atomicLoad(&reducers[args.slot_0])) { atomicMax(&reducers[args.slot_0], bitcast<u32>(abs(partial_0))); }
  if (bitcast<u32>(abs(partial_1)) > atomicLoad(&reducers[args.slot_1])) { atomicMax(&reducers[args.slot_1], bitcast<u32>(abs(partial_1))); }
  if (bitcast<u32>(abs(partial_0)) > atomicLoad(&reducers[args.slot_2])) { atomicMax(&reducers[args.slot_2], bitcast<u32>(abs(partial_0))); }
  if (bitcast<u32>(abs(partial_3)) > atomicLoad(&reducers[args.slot_3])) { atomicMax(&reducers[args.slot_3], bitcast<u32>(abs(partial_3))); }
}
