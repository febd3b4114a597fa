// Written by `npm run generate`, for the Euler equations on 2048 x 2048 cells and a hardware GPU.
// maxima
struct Clock { is_stepping: u32, dt: f32, time: f32 }
@group(0) @binding(0) var<uniform> clock: Clock;
struct Arguments { gamma_less_one_0: f32, gamma_1: f32, slot_0: u32, slot_1: u32 }
@group(0) @binding(1) var<uniform> args: Arguments;
@group(0) @binding(2) var<storage, read_write> reducers: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> data_0: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = i32(id.x + id.y * 131072u);
  if (clock.is_stepping == 0u || tile >= 131072) { return; }
  let first = vec3i(0, 0, 0) + vec3i(1, 32, 1) * vec3i(tile % 2048, tile / 2048 % 64, tile / 131072);
  var at = first;
  var cell = 4106 + dot(first, vec3i(1, 2052, 4210704));
  let v1 = 1f;
  let v12 = 0.5f;
  let v15 = args.gamma_less_one_0;
  let v18 = 0f;
  let v20 = args.gamma_1;
  var partial_0 = 0f;
  var partial_1 = 0f;
  let last = min(first.y + 32, 2048);
  cell -= 0;
  for (at.y -= 0; at.y < last; at.y++) {
    let v0 = data_0[cell + 4210704];
    let v2 = data_0[cell];
    let v3 = v1 / v2;
    let v4 = v0 * v3;
    let v5 = abs(v4);
    let v6 = data_0[cell + 12632112];
    let v7 = v0 * v4;
    let v8 = data_0[cell + 8421408];
    let v9 = v8 * v3;
    let v10 = v8 * v9;
    let v11 = v7 + v10;
    let v13 = v11 * v12;
    let v14 = v6 - v13;
    let v16 = v14 * v15;
    let v17 = v16 * v3;
    let v19 = max(v17, v18);
    let v21 = v19 * v20;
    let v22 = sqrt(v21);
    let v23 = v5 + v22;
    let v24 = abs(v9);
    let v25 = v24 + v22;
    partial_0 = max(partial_0, v23);
    partial_1 = max(partial_1, v25);
    cell += 2052;
  }
  if (bitcast<u32>(abs(partial_0)) > atomicLoad(&reducers[args.slot_0])) { atomicMax(&reducers[args.slot_0], bitcast<u32>(abs(partial_0))); }
  if (bitcast<u32>(abs(partial_1)) > atomicLoad(&reducers[args.slot_1])) { atomicMax(&reducers[args.slot_1], bitcast<u32>(abs(partial_1))); }
}
