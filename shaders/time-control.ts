import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';
import {
  LANDING_STRETCH,
  RATE_NOISE,
  RATE_RESERVE,
  RESIDUALS_KEPT,
  RESIDUAL_COURANT,
  SAME_STEP,
  SLOTS,
  STALLING_STEP,
  UNBOUNDED,
  type TimeSeries,
} from '../src/ir/plan/time-control.js';
import { STATUSES } from '../src/ir/runtime/engine.js';
import { CONTROL_STRUCT, FLAGS, NEEDS_REPAIR, WIDE_POINT, WIDE_WORDS } from './control-block.js';
import { seriesFunctions } from './time-series.js';

const [RUNNING, ARRIVED, STEADY, FAILED, STALLED] = STATUSES.map((_, code) => `${code}u`);

/** Fixed-point numbers wide enough for any f32, so that the clock is the exact sum of the steps. */
const wideNumbers = /* wgsl */ `
alias Wide = array<u32, ${WIDE_WORDS}>;

fn widen(value: f32) -> Wide {
  let bits = bitcast<u32>(value);
  let mantissa = (bits & 0x7fffffu) | 0x800000u;
  let place = (bits >> 23u) + ${WIDE_POINT - 150}u;
  var wide: Wide;
  wide[place / 32u] = mantissa << (place % 32u);
  if (place % 32u > 8u) { wide[place / 32u + 1u] = mantissa >> (32u - place % 32u); }
  return wide;
}

// a + b, or a - b as a + ~b + 1.
fn combine(a: Wide, b: Wide, subtracts: bool) -> Wide {
  var result: Wide;
  var carry = u32(subtracts);
  for (var word = 0u; word < ${WIDE_WORDS}u; word++) {
    let partial = a[word] + select(b[word], ~b[word], subtracts);
    result[word] = partial + carry;
    carry = u32(partial < a[word] || result[word] < partial);
  }
  return result;
}

// The nearest f32, put together from bits.
fn narrow(wide: Wide) -> f32 {
  for (var word = ${WIDE_WORDS - 1}u; word > 0u; word--) {
    if (wide[word] == 0u) { continue; }
    let spare = countLeadingZeros(wide[word]);
    let top = (wide[word] << spare) | select(wide[word - 1u] >> (32u - spare), 0u, spare == 0u);
    let exponent = i32(32u * word + 31u - spare) - ${WIDE_POINT - 127};
    if (exponent < 1) { break; }
    return bitcast<f32>((u32(exponent - 1) << 23u) + (top >> 8u) + ((top >> 7u) & 1u));
  }
  return 0.0;
}`;

/**
 * One invocation that runs between steps. It accepts or rejects the step before, and sizes the next.
 *
 * The host encodes the phases of the plan in turn, one to a slot, without knowing how the steps fare. A slot's kernels
 * run only if it is the slot of the phase that is due; so a rejected step waits for its slot to come round again.
 *
 * Slabs locate their faults in slots of their own. This only needs to know of one; the host finds the first.
 */
export function timeControlShader(
  phases: number,
  reducerCount: number,
  faultSlots: readonly number[] = [],
  series?: TimeSeries,
): string {
  return wgsl`${wideNumbers}

${CONTROL_STRUCT}
@group(0) @binding(0) var<storage, read_write> control: Control;
@group(0) @binding(1) var<storage, read_write> reducers: array<u32, ${reducerCount}>;
${series ? seriesFunctions(series) : ''}
fn has(flag: u32) -> bool {
  return (control.flags & flag) != 0u;
}

// The host always encodes such a phase with the kernels that it needs.
fn restarts() -> bool {
  return control.restart_every != 0u && control.phase % control.restart_every == 0u;
}

fn settle() {
  let fault = ${[SLOTS.fault, ...faultSlots].map((slot) => `reducers[${slot}]`).join(' | ')};
  let rate = bitcast<f32>(min(reducers[${SLOTS.rate}], bitcast<u32>(${UNBOUNDED}f)));
  let is_preparation = control.dt == 0.0 && control.lands == 0u;
  let may_retry = control.attempt < control.retries && !is_preparation;
  if (reducers[${SLOTS.trouble}] != 0u && !restarts()) {
    control.troubled = 1u;
    if (!has(${FLAGS.repairs}u)) {
      control.status = ${NEEDS_REPAIR}u;
      return;
    }
  }
  if (may_retry && (fault != 0u || rate * control.dt > control.largest_courant)) {
    control.attempt++;
    return;
  }
  if (fault != 0u) {
    control.status = ${FAILED};
    control.fault = ~fault;
    return;
  }
  if (control.holds_rate == 0u || is_preparation) {
    control.rate = rate;
  } else if (rate > control.rate * ${1 + RATE_NOISE} || control.rate > rate * ${1 + 2 * RATE_RESERVE}) {
    control.rate = rate * ${1 + RATE_RESERVE};
  }
  if (is_preparation) { return; }

  let courant = min(rate * control.dt, ${RESIDUAL_COURANT}.0);
  let residual = bitcast<f32>(reducers[${SLOTS.residual}]) / select(1.0, courant, courant > 0.0);
  control.residuals[control.taken % ${RESIDUALS_KEPT}u] = residual;
  if (residual < control.tolerance) { control.status = ${STEADY}; }

  // A step that lands may be too short to show any change.
  if (control.lands != 0u) { control.status = ${ARRIVED}; }
  control.clock = control.arrival;
  control.ghost_time = control.time + control.dt;
  control.last_step = control.dt;
  control.taken++;
  control.corrected += reducers[${SLOTS.corrected}];
  control.retried += u32(control.attempt > 0u);
  control.attempt = 0u;
  control.phase = (control.phase + 1u) % ${phases}u;
}

fn open() {
  let remaining = narrow(combine(control.goal, control.clock, true));
  var size = select(control.idle_step, remaining, has(${FLAGS.hasGoal}u));
  if (control.rate > 0.0) { size = control.courant / max(control.rate, 1e-37); }
  size = min(size, control.longest_step);
  if (control.fixed_step > 0.0) { size = control.fixed_step; }
  if (control.attempt > 0u) { size = 0.5 * control.dt; }

  control.time = narrow(control.clock);
  let lands = has(${FLAGS.hasGoal}u) && remaining <= size * ${LANDING_STRETCH};
  if (!lands && size <= max(control.time * ${STALLING_STEP}, 1e-36)) {
    control.status = ${STALLED};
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
#if ${Boolean(series)}
  heed_stops();
  sample_series(control.arrival);
#endif
  control.is_stepping = 1u;
  for (var slot = 0u; slot < ${reducerCount}u; slot++) { reducers[slot] = 0u; }
  let is_fresh = restarts() || abs(control.dt - control.last_step) > control.last_step * ${SAME_STEP};
  reducers[${SLOTS.fresh}] = bitcast<u32>(f32(is_fresh));
}

@compute @workgroup_size(1)
fn main() {
#if ${Boolean(series)}
  if (control.prepares != 0u) {
    control.prepares = 0u;
    sample_series(control.clock);
    return;
  }
#endif
  if (control.is_stepping != 0u) { settle(); }
  control.is_stepping = 0u;
  if (control.slots_left == 0u) { return; }
  let is_due = control.slot == control.phase;
  control.slot = (control.slot + 1u) % ${phases}u;
  control.slots_left--;
  if (is_due && control.status == ${RUNNING}) { open(); }
}
`;
}
