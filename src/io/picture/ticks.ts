import { fractionOf, type Range } from './range.js';

export interface Tick {
  /** The place along the axis, from 0 to 1. */
  fraction: number;
  /** Empty for a minor tick. */
  label: string;
}

/** Lets a tick stand on the end of an axis that misses it by rounding. */
const END_SLACK = 1e-6;

/** Multiples of 1, 2 or 5 times a power of ten that cut the range into at most `intervals` parts. */
export function linearTicks(range: Range, intervals: number): Tick[] {
  return roundValues(range, intervals).map(({ value, label }) => ({ fraction: fractionOf(value, range), label }));
}

/** Ticks for a logarithmic axis, whose range is given as exponents of ten. */
export function logTicks(exponents: Range, intervals: number): Tick[] {
  const [low, high] = exponents;
  const decades = high - low;
  if (decades < 1) {
    return roundValues([10 ** low, 10 ** high], intervals).map(({ value, label }) => ({
      fraction: fractionOf(Math.log10(value), exponents),
      label,
    }));
  }
  const stride = roundStep(Math.max(1, decades / (1.5 * intervals))).step;
  const digits = decades <= 8 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1];
  const labelled = decades < 2.5 ? [1, 2, 5] : [1];
  const plain = low > -4 && high < 5;
  return multiples([Math.floor(low), high], stride)
    .flatMap((exponent) =>
      digits.map((digit) => {
        const scientific = `${digit}e${exponent}`;
        const label = plain ? String(Number(scientific)) : scientific;
        return {
          fraction: fractionOf(exponent + Math.log10(digit), exponents),
          label: labelled.includes(digit) ? label : '',
        };
      }),
    )
    .filter(({ fraction }) => fraction >= -END_SLACK && fraction <= 1 + END_SLACK);
}

function roundValues(range: Range, intervals: number): { value: number; label: string }[] {
  const { step, exponent } = roundStep((range[1] - range[0]) / intervals);
  const values = multiples(range, step);
  const leadingExponent = (value: number): number => Number(value.toExponential(14).split('e')[1]);
  const largestExponent = leadingExponent(Math.max(step, ...values.map(Math.abs)));
  const format = (value: number): string => {
    if (largestExponent >= -3 && largestExponent < 5) return value.toFixed(Math.max(0, -exponent));
    if (value === 0) return '0';
    return value.toExponential(Math.max(0, leadingExponent(value) - exponent)).replace('+', '');
  };
  return values.map((value) => ({ value, label: format(value) }));
}

/** The least of 1, 2 and 5 times a power of ten that reaches `least`. */
function roundStep(least: number): { step: number; exponent: number } {
  const exponent = Math.floor(Math.log10(least));
  const digit = [1, 2, 5].find((candidate) => candidate * 10 ** exponent >= least * (1 - END_SLACK));
  if (digit === undefined) return { step: 10 ** (exponent + 1), exponent: exponent + 1 };
  return { step: digit * 10 ** exponent, exponent };
}

function multiples([low, high]: Range, step: number): number[] {
  const first = Math.ceil(low / step - END_SLACK);
  const last = Math.floor(high / step + END_SLACK);
  return Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step);
}
