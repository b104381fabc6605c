// Exact decimal numbers, each held as its unscaled whole number: 12.30 at scale 2 is 1230.
import { clamp } from '../base/clamp.js';
import { narrowLong, type Whole } from './longs.js';

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** So many digits always survive a trip through a double. */
export const DOUBLE_DIGITS = 15;

const bigPowers: bigint[] = [];

export function tenTo(power: number): bigint {
  bigPowers[power] ??= 10n ** BigInt(power);
  return bigPowers[power];
}

const sizeOf = (value: bigint): bigint => (value < 0n ? -value : value);

/** A half goes away from zero, or to the even neighbour. */
export type Rounding = 'half-up' | 'half-even' | 'floor' | 'ceiling' | 'down';

/** Whether a quotient grows away from zero. `half` is the sign of its remainder less half the divisor. */
function roundsAway(rounding: Rounding, isNegative: boolean, half: number, isOdd: boolean): boolean {
  switch (rounding) {
    case 'half-up':
      return half >= 0;
    case 'half-even':
      return half > 0 || (half === 0 && isOdd);
    case 'floor':
      return isNegative;
    case 'ceiling':
      return !isNegative;
    case 'down':
      return false;
  }
}

/** `value` times ten to the power `shift`, rounded to a whole number. */
export function shifted(value: Whole, shift: number, rounding: Rounding = 'half-up'): Whole {
  if (typeof value === 'number' && Math.abs(shift) < POWERS_OF_TEN.length) {
    const unit = POWERS_OF_TEN[Math.abs(shift)];
    if (shift >= 0 && Math.abs(value * unit) <= Number.MAX_SAFE_INTEGER) return value * unit;
    if (shift < 0) {
      const whole = Math.floor(Math.abs(value) / unit);
      const left = Math.abs(value) - whole * unit;
      const size = left > 0 && roundsAway(rounding, value < 0, 2 * left - unit, whole % 2 === 1) ? whole + 1 : whole;
      return value < 0 ? 0 - size : size;
    }
  }
  const big = BigInt(value);
  if (shift >= 0) return narrowLong(big * tenTo(shift));
  const unit = tenTo(-shift);
  const [whole, left] = [sizeOf(big) / unit, sizeOf(big) % unit];
  const isAway = left > 0n && roundsAway(rounding, big < 0n, Number(2n * left - unit), whole % 2n === 1n);
  return narrowLong((whole + BigInt(isAway)) * (big < 0n ? -1n : 1n));
}

/** `shifted`, half up, for many rows at once. A result is right if it is a safe integer. `out` may be `values`. */
export function shiftAll(values: Float64Array, shift: number, out: Float64Array, length: number): void {
  const unit = POWERS_OF_TEN[Math.abs(shift)] ?? NaN;
  if (shift >= 0) {
    for (let i = 0; i < length; i++) out[i] = values[i] * unit;
    return;
  }
  for (let i = 0; i < length; i++) {
    const size = Math.abs(values[i]) + unit / 2;
    out[i] = size <= Number.MAX_SAFE_INTEGER ? Math.sign(values[i]) * Math.floor(size / unit) + 0 : NaN;
  }
}

export function fitsDigits(value: Whole, precision: number): boolean {
  if (typeof value === 'bigint') return sizeOf(value) < tenTo(precision);
  return precision > DOUBLE_DIGITS || Math.abs(value) < POWERS_OF_TEN[precision];
}

/** With every digit of its scale, and no exponent. */
export function formatDecimal(value: Whole, scale: number): string {
  if (scale === 0) return String(value);
  const digits = String(value < 0 ? -value : value).padStart(scale + 1, '0');
  return `${value < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** A number as it is written. The scale is negative for `1e3`. */
export interface WrittenDecimal {
  readonly unscaled: Whole;
  readonly scale: number;
}

/** Far beyond any double or decimal, and small enough to compute with. */
const MAX_DIGITS = 2000;

export function readDecimal(text: string): WrittenDecimal | undefined {
  const [, sign, whole, fraction = '', exponent = 0] =
    /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(text) ?? [];
  if (whole === undefined || text.length > MAX_DIGITS) return undefined;
  const scale = clamp(fraction.length - Number(exponent), -2 * MAX_DIGITS, 2 * MAX_DIGITS);
  return { unscaled: narrowLong(BigInt(sign + whole + fraction)), scale };
}

/** The number in `text` at `scale`. Undefined if it is none, or if `exactly` and it would have to be rounded. */
export function parseUnscaled(text: string, scale: number, exactly: boolean = false): Whole | undefined {
  const written = readDecimal(text);
  if (!written) return undefined;
  const value = shifted(written.unscaled, scale - written.scale);
  return exactly && shifted(value, written.scale - scale) !== written.unscaled ? undefined : value;
}

/** The same from bytes, for plain digits with an optional minus and point that need no rounding. Otherwise NaN. */
export function quickUnscaled(bytes: Uint8Array, start: number, end: number, scale: number): number {
  const first = bytes[start] === 45 ? start + 1 : start;
  let digits = first < end ? 0 : NaN;
  let places = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && places === 0 && at + 1 < end) places = end - at - 1;
    else return NaN;
  }
  const size = places <= scale ? digits * POWERS_OF_TEN[scale - places] : NaN;
  return !(size <= Number.MAX_SAFE_INTEGER) ? NaN : first > start ? 0 - size : size;
}

/** A double at `scale`, rounded as it is written: 1.005 becomes 1.01, though the double is a little less. */
export function doubleToUnscaled(x: number, scale: number): Whole | undefined {
  const quick = quickScaled(x, scale);
  return Number.isNaN(quick) ? parseUnscaled(String(x), scale) : quick;
}

/** The same, but NaN near a half, where the product's own rounding could matter, and for large numbers. */
export function quickScaled(x: number, scale: number): number {
  const size = Math.abs(x) * POWERS_OF_TEN[scale];
  const nearest = Math.round(size);
  return !(size < 1e13 && Math.abs(size - nearest) < 0.49) ? NaN : x < 0 ? 0 - nearest : nearest;
}

/** The nearest double. */
export function decimalToDouble(value: Whole, scale: number): number {
  if (typeof value === 'number' && scale < POWERS_OF_TEN.length) return value / POWERS_OF_TEN[scale];
  return Number(`${value}e${-scale}`);
}

/** The double nearest to `a / b` times ten to the power `shift`. */
export function nearestQuotient(a: Whole, b: Whole, shift: number): number {
  const [x, y] = [shifted(a, Math.max(0, shift)), shifted(b, Math.max(0, -shift))];
  if (typeof x === 'number' && typeof y === 'number') return x / y + 0;
  const [dividend, divisor] = [sizeOf(BigInt(x)), sizeOf(BigInt(y))];
  // At least 64 bits of the quotient, and a last one that says whether there are more, round as the whole does.
  const bits = 64 + 4 * divisor.toString(16).length;
  const scaled = dividend << BigInt(bits);
  const size = Number(((scaled / divisor) << 1n) | BigInt(scaled % divisor > 0n)) / 2 ** (bits + 1);
  return x < 0 !== y < 0 ? 0 - size : size;
}

/** Rounds half away from zero. */
export function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  const [a, b] = [sizeOf(dividend), sizeOf(divisor)];
  return ((2n * a + b) / (2n * b)) * (dividend < 0n === divisor < 0n ? 1n : -1n);
}
