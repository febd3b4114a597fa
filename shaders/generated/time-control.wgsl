// Written by `npm run generate`, for the Euler equations on 2048 x 2048 cells and a hardware GPU.

alias Wide = array<u32, 9>;

fn widen(value: f32) -> Wide {
  let bits = bitcast<u32>(value);
  let mantissa = (bits & 0x7fffffu) | 0x800000u;
  let place = (bits >> 23u) + 10u;
  var wide: Wide;
  wide[place / 32u] = mantissa << (place % 32u);
  if (place % 32u > 8u) { wide[place / 32u + 1u] = mantissa >> (32u - place % 32u); }
  return wide;
}

// a + b, or a - b as a + ~b + 1.
fn combine(a: Wide, b: Wide, subtracts: bool) -> Wide {
  var result: Wide;
  var carry = u32(subtracts);
  for (var word = 0u; word < 9u; word++) {
    let partial = a[word] + select(b[word], ~b[word], subtracts);
    result[word] = partial + carry;
    carry = u32(partial < a[word] || result[word] < partial);
  }
  return result;
}

// The nearest f32, put together from bits.
fn narrow(wide: Wide) -> f32 {
  for (var word = 8u; word > 0u; word--) {
    if (wide[word] == 0u) { continue; }
    let spare = countLeadingZeros(wide[word]);
    let top = (wide[word] << spare) | select(wide[word - 1u] >> (32u - spare), 0u, spare == 0u);
    let exponent = i32(32u * word + 31u - spare) - 33;
    if (exponent < 1) { break; }
    return bitcast<f32>((u32(exponent - 1) << 23u) + (top >> 8u) + ((top >> 7u) & 1u));
  }
  return 0.0;
}

struct Control {
  is_stepping: u32,
  dt: f32,
  time: f32,
  exponent_bits: u32,
  series: array<vec4f, 64>,
  clock: array<u32, 9>,
  arrival: array<u32, 9>,
  prepares: u32,
  ghost_time: f32,
  phase: u32,
  attempt: u32,
  lands: u32,
  rate: f32,
  last_step: f32,
  fault: u32,
  courant: f32,
  fixed_step: f32,
  exact_fixed_step: array<u32, 9>,
  longest_step: f32,
  idle_step: f32,
  largest_courant: f32,
  retries: u32,
  tolerance: f32,
  holds_rate: u32,
  restart_every: u32,
  goal: array<u32, 9>,
  flags: u32,
  slot: u32,
  slots_left: u32,
  status: u32,
  taken: u32,
  corrected: u32,
  retried: u32,
  troubled: u32,
  residuals: array<f32, 256>,
}
@group(0) @binding(0) var<storage, read_write> control: Control;
@group(0) @binding(1) var<storage, read_write> reducers: array<u32, 15>;

fn has(flag: u32) -> bool {
  return (control.flags & flag) != 0u;
}

// The host always encodes such a phase with the kernels that it needs.
fn restarts() -> bool {
  return control.restart_every != 0u && control.phase % control.restart_every == 0u;
}

fn settle() {
  let fault = reducers[1];
  let rate = bitcast<f32>(min(reducers[0], bitcast<u32>(1e+38f)));
  let is_preparation = control.dt == 0.0 && control.lands == 0u;
  let may_retry = control.attempt < control.retries && !is_preparation;
  if (reducers[2] != 0u && !restarts()) {
    control.troubled = 1u;
    if (!has(2u)) {
      control.status = 5u;
      return;
    }
  }
  if (may_retry && (fault != 0u || rate * control.dt > control.largest_courant)) {
    control.attempt++;
    return;
  }
  if (fault != 0u) {
    control.status = 3u;
    control.fault = ~fault;
    return;
  }
  if (control.holds_rate == 0u || is_preparation) {
    control.rate = rate;
  } else if (rate > control.rate * 1.0000152587890625 || control.rate > rate * 1.0625) {
    control.rate = rate * 1.03125;
  }
  if (is_preparation) { return; }

  let courant = min(rate * control.dt, 100.0);
  let residual = bitcast<f32>(reducers[4]) / select(1.0, courant, courant > 0.0);
  control.residuals[control.taken % 256u] = residual;
  if (residual < control.tolerance) { control.status = 2u; }

  // A step that lands may be too short to show any change.
  if (control.lands != 0u) { control.status = 1u; }
  control.clock = control.arrival;
  control.ghost_time = control.time + control.dt;
  control.last_step = control.dt;
  control.taken++;
  control.corrected += reducers[3];
  control.retried += u32(control.attempt > 0u);
  control.attempt = 0u;
  control.phase = (control.phase + 1u) % 2u;
}

fn open() {
  let remaining = narrow(combine(control.goal, control.clock, true));
  var size = select(control.idle_step, remaining, has(1u));
  if (control.rate > 0.0) { size = control.courant / max(control.rate, 1e-37); }
  size = min(size, control.longest_step);
  if (control.fixed_step > 0.0) { size = control.fixed_step; }
  if (control.attempt > 0u) { size = 0.5 * control.dt; }

  control.time = narrow(control.clock);
  let lands = has(1u) && remaining <= size * 1.0000152587890625;
  if (!lands && size <= max(control.time * 9.094947017729282e-13, 1e-36)) {
    control.status = 4u;
    return;
  }
  control.lands = u32(lands);
  control.dt = select(size, remaining, lands);
  if (lands) {
    control.arrival = control.goal;
  } else if (control.fixed_step > 0.0 && control.attempt == 0u) {
    control.arrival = combine(control.clock, control.exact_fixed_step, false);
  } else {
    control.arrival = combine(control.clock, widen(control.dt), false);
  }

  control.is_stepping = 1u;
  for (var slot = 0u; slot < 15u; slot++) { reducers[slot] = 0u; }
  let is_fresh = restarts() || abs(control.dt - control.last_step) > control.last_step * 9.5367431640625e-7;
  reducers[5] = bitcast<u32>(f32(is_fresh));
}

@compute @workgroup_size(1)
fn main() {

  if (control.is_stepping != 0u) { settle(); }
  control.is_stepping = 0u;
  if (control.slots_left == 0u) { return; }
  let is_due = control.slot == control.phase;
  control.slot = (control.slot + 1u) % 2u;
  control.slots_left--;
  if (is_due && control.status == 0u) { open(); }
}
