import { range } from '../src/base/lists.js';
import { MOST_SERIES } from '../src/ir/expression/series.js';
import { RESIDUALS_KEPT } from '../src/ir/plan/time-control.js';
import { STATUSES } from '../src/ir/runtime/engine.js';

/** The layout of the buffer through which the host and the time-control kernel talk. */

/** A wide number counts units of 2^-WIDE_POINT in WIDE_WORDS words, lowest first. */
export const WIDE_WORDS = 9;
export const WIDE_POINT = 160;

/**
 * The bits of an f32 that are all set in NaN and infinity. Shaders read this mask as data: a compiler that assumes
 * finite numbers, as Metal's does, sees through a test against the constant and folds it away.
 */
export const EXPONENT_BITS = 0x7f800000;

export const FLAGS = { hasGoal: 1, repairs: 2 } as const;
/** A status beyond the engine's: the guard has work, and the batch was encoded without its kernels. */
export const NEEDS_REPAIR = STATUSES.length;

export const CONTROL_FIELDS = [
  // What kernels see as their clock: see `clockStruct`.
  ['is_stepping', 'u32'],
  ['dt', 'f32'],
  ['time', 'f32'],
  ['exponent_bits', 'u32'],
  ['series', 'series'],
  // The state of the run.
  ['clock', 'wide'],
  ['arrival', 'wide'],
  // Set for a turn of time control that only gives the preparation its series.
  ['prepares', 'u32'],
  ['ghost_time', 'f32'],
  ['phase', 'u32'],
  ['attempt', 'u32'],
  ['lands', 'u32'],
  ['rate', 'f32'],
  ['last_step', 'f32'],
  ['fault', 'u32'],
  // The plan's time control.
  ['courant', 'f32'],
  ['fixed_step', 'f32'],
  ['exact_fixed_step', 'wide'],
  ['longest_step', 'f32'],
  ['idle_step', 'f32'],
  ['largest_courant', 'f32'],
  ['retries', 'u32'],
  ['tolerance', 'f32'],
  ['holds_rate', 'u32'],
  ['restart_every', 'u32'],
  // One batch: its orders, then its tallies.
  ['goal', 'wide'],
  ['flags', 'u32'],
  ['slot', 'u32'],
  ['slots_left', 'u32'],
  ['status', 'u32'],
  ['taken', 'u32'],
  ['corrected', 'u32'],
  ['retried', 'u32'],
  ['troubled', 'u32'],
  ['residuals', 'ring'],
] as const;

export type ControlField = (typeof CONTROL_FIELDS)[number][0];

const places = new Map<ControlField, { byte: number; type: string }>();
let bytes = 0;
for (const [name, type] of CONTROL_FIELDS) {
  places.set(name, { byte: bytes, type });
  bytes += 4 * { u32: 1, f32: 1, wide: WIDE_WORDS, ring: RESIDUALS_KEPT, series: 4 * MOST_SERIES }[type];
}

export const CONTROL_BYTES = 16 * Math.ceil(bytes / 16);
/** The start of the block, which kernels bind. */
export const CLOCK_BYTES = byteOf('clock');

const SERIES_TYPE = `array<vec4f, ${MOST_SERIES}>`;
const TYPES = {
  u32: 'u32',
  f32: 'f32',
  wide: `array<u32, ${WIDE_WORDS}>`,
  ring: `array<f32, ${RESIDUALS_KEPT}>`,
  series: SERIES_TYPE,
};

export const CONTROL_STRUCT = `struct Control {
  ${CONTROL_FIELDS.map(([name, type]) => `${name}: ${TYPES[type]},`).join('\n  ')}
}`;

export function clockStruct(hasSeries: boolean): string {
  return `struct Clock { is_stepping: u32, dt: f32, time: f32, exponent_bits: u32${hasSeries ? `, series: ${SERIES_TYPE}` : ''} }`;
}

/** The words of a sum of terms. */
export function wideWords(terms: readonly number[]): number[] {
  const units = terms.reduce((sum, term) => sum + BigInt(Math.round(term * 2 ** WIDE_POINT)), 0n);
  return range(WIDE_WORDS).map((word) => Number(BigInt.asUintN(32, units >> BigInt(32 * word))));
}

function placeOf(name: ControlField): { byte: number; type: string } {
  return places.get(name) as { byte: number; type: string };
}

export function byteOf(name: ControlField): number {
  return placeOf(name).byte;
}

/** The host's copy of the control buffer. */
export class ControlBlock {
  readonly bytes = new Uint8Array(CONTROL_BYTES);
  private readonly view = new DataView(this.bytes.buffer);

  constructor() {
    this.set({ exponent_bits: EXPONENT_BITS });
  }

  get(name: ControlField): number {
    const { byte, type } = placeOf(name);
    if (type !== 'wide') return type === 'u32' ? this.view.getUint32(byte, true) : this.view.getFloat32(byte, true);
    return this.termsOf(name)[0];
  }

  /** Those of the batch's last steps, in order. */
  residuals(): number[] {
    const taken = this.get('taken');
    const kept = Math.min(taken, RESIDUALS_KEPT);
    return range(kept).map((step) =>
      this.view.getFloat32(byteOf('residuals') + 4 * ((taken - kept + step) % RESIDUALS_KEPT), true),
    );
  }

  /** Numbers whose exact sum is a wide number, the largest first. */
  termsOf(name: ControlField): number[] {
    let units = 0n;
    for (let word = WIDE_WORDS - 1; word >= 0; word--) {
      units = (units << 32n) | BigInt(this.view.getUint32(placeOf(name).byte + 4 * word, true));
    }
    const terms: number[] = [];
    do {
      terms.push(Number(units) / 2 ** WIDE_POINT);
      units -= BigInt(Number(units));
    } while (units !== 0n);
    return terms;
  }

  /** A wide number may be given as a sum of terms. */
  set(values: Partial<Record<ControlField, number | readonly number[]>>): void {
    for (const [name, value] of Object.entries(values)) {
      const { byte, type } = placeOf(name as ControlField);
      if (type === 'u32') this.view.setUint32(byte, value as number, true);
      else if (type === 'f32') this.view.setFloat32(byte, value as number, true);
      else wideWords([value].flat()).forEach((bits, word) => this.view.setUint32(byte + 4 * word, bits, true));
    }
  }
}
