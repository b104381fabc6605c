// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// Reads plain decimal numbers, correctly rounded. Any other spelling is left unread.
import {
  addressAt,
  NULL,
  SAW_FRACTION,
  SAW_LONG,
  SAW_MANY_DIGITS,
  SAW_NULL,
  SAW_REST,
  SAW_UNREAD,
  SAW_VALUE,
  UNREAD,
} from './bytes';

const MINUS: u8 = 45;
const PLUS: u8 = 43;
const ZERO: u8 = 48;
export const ZEROS: u64 = 0x3030303030303030;
export const MAX_EXACT: u64 = 1 << 53;
const TENS = memory.data<u32>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);
const EXACT_TENS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
const MAX_POWER = 64;
const FIVES = memory.data((2 * MAX_POWER + 1) * 16, 16);

/** Where the caller puts the leading 128 bits of 5^-64 to 5^64, each as its high word and then its low word. */
export function powersOfFive(): usize {
  return FIVES;
}

/** How many of eight bytes, from which '0' has been taken, are digits before the first that is not. */
// @inline
export function digitCount(word: u64): usize {
  return usize(ctz(((word + 0x7676767676767676) | word) & 0x8080808080808080)) >> 3;
}

// @inline
function eightDigits(word: u64): u64 {
  word = ((word * 2561) >> 8) & 0x00ff00ff00ff00ff;
  word = ((word * 6553601) >> 16) & 0x0000ffff0000ffff;
  return (word * 42949672960001) >> 32;
}

/** `value` with the first `count` digits of `word` written after it. */
// @inline
export function withDigits(value: u64, word: u64, count: usize): u64 {
  const half = u64(32 - (count << 2));
  return value * load<u32>(TENS + (count << 2)) + eightDigits((word << half) << half);
}

// @inline
function multiplyHigh(a: u64, b: u64): u64 {
  const cross = (a >> 32) * u64(u32(b)) + ((u64(u32(a)) * u64(u32(b))) >> 32);
  return (a >> 32) * (b >> 32) + (cross >> 32) + ((u64(u32(a)) * (b >> 32) + u64(u32(cross))) >> 32);
}

/** digits × 10^power by Eisel and Lemire's method, or NaN when that cannot tell which way to round. */
// @inline
function scaleExactly(digits: u64, power: i32): f64 {
  if (power < -MAX_POWER || power > MAX_POWER) return NaN;
  const zeros = clz(digits);
  const scaled = digits << zeros;
  const entry = FIVES + (usize(power + MAX_POWER) << 4);
  let high = multiplyHigh(scaled, load<u64>(entry));
  let low = scaled * load<u64>(entry);
  if ((high & 0x1ff) === 0x1ff) {
    const more = multiplyHigh(scaled, load<u64>(entry, 8));
    low += more;
    high += u64(low < more);
    if (low === u64.MAX_VALUE) return NaN;
  }
  const top = high >> 63;
  const mantissa = high >> (top + 9);
  if (low <= 1 && (high & 0x1ff) === 0 && (mantissa & 3) === 1) return NaN;
  const exponent = i64((217706 * power) >> 16) + 1085 + i64(top) - i64(zeros);
  // The mantissa's leading bit, and any carry from rounding, add to the exponent.
  return reinterpret<f64>((u64(exponent) << 52) + ((mantissa + 1) >> 1));
}

/** Goes by the number of digits where it can, as that changes less from row to row than their size does. */
// @inline
function scale(digits: u64, count: usize, power: i32): f64 {
  if (count > 14 || abs(power) > 22) {
    const value = digits ? scaleExactly(digits, power) : 0;
    if (value >= 0 || digits > MAX_EXACT || abs(power) > 22) return value;
  }
  // Both are exact doubles, so the one operation rounds correctly (Clinger).
  const ten = load<f64>(EXACT_TENS + (usize(abs(power)) << 3));
  return power < 0 ? f64(i64(digits)) / ten : f64(i64(digits)) * ten;
}

/** The exponent that the text from `at` to `end` spells, as in `e-7`, or the largest i16 if it spells none. */
function exponentOf(at: usize, end: usize): i32 {
  if ((load<u8>(at) | 32) !== 101) return i16.MAX_VALUE;
  const sign = load<u8>(++at);
  at += usize(sign === MINUS || sign === PLUS);
  const word = load<u64>(at) ^ ZEROS;
  if (at >= end || end - at > 3 || digitCount(word) < end - at) return i16.MAX_VALUE;
  const size = i32(withDigits(0, word, end - at));
  return sign === MINUS ? -size : size;
}

/** What `fractionOf` has met in this pass. */
let sawInFractions = 0;

/** The number whose whole part, `digits`, has `count` digits and ends at `at`; or NaN. */
// @inline
function fractionOf(digits: u64, count: usize, at: usize, end: usize, point: u8): f64 {
  let power = 0;
  if (load<u8>(at) === point) {
    const first = ++at;
    if (digits === 0) {
      count = 0;
      while (at < end && load<u8>(at) === ZERO) at++;
    }
    let run: usize;
    do {
      const word = load<u64>(at) ^ ZEROS;
      run = min(digitCount(word), end - at);
      digits = withDigits(digits, word, run);
      at += run;
      count += run;
    } while (run === 8);
    power = i32(first - at);
  }
  if (count > 17 && at === end && load<u8>(end - 1) !== ZERO) sawInFractions = SAW_MANY_DIGITS;
  if (count > 19 || power < -400) return NaN;
  if (at < end) power += exponentOf(at, end);
  return power > 1000 ? NaN : scale(digits, count, power);
}

/**
 * Reads the rows that are null or hold a number of up to eight bytes, as most do, from one word each. It marks the
 * others unread.
 */
function parseShortNumbers(rows: i32, starts: usize, ends: usize, nulls: usize, values: usize, point: u8): i32 {
  let saw = 0;
  for (let row = 0; row < rows; row++, values += 8) {
    const start = addressAt(starts, row);
    const negative = usize(load<u8>(start) === MINUS);
    const length = addressAt(ends, row) - start - negative;
    const bytes = load<u64>(start + negative) ^ ZEROS;
    // The text ends in the highest byte, after leading zeros.
    const word = bytes << (64 - (u64(length) << 3));
    const others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
    const isNull = load<u8>(nulls + row);
    const hasLeadingZero = i32(length > 1) & i32((u32(bytes) & 0xf0ff) === 0);
    if (!(i32(isNull) | i32(length - 1 > 7) | hasLeadingZero)) {
      if (!others) {
        store<f64>(values, f64((i32(eightDigits(word)) ^ -i32(negative)) + i32(negative)));
        saw |= SAW_VALUE;
        continue;
      }
      const shift = ctz(others) - 7;
      if (point && length > 1 && !(others & (others - 1)) && u8(word >> shift) === (point ^ ZERO)) {
        const whole = word & ((u64(1) << shift) - 1);
        const digits = eightDigits((whole << 8) | (word & (u64(-256) << shift)));
        const size = f64(i32(digits)) / load<f64>(EXACT_TENS + 56 - usize(shift));
        store<u64>(values, reinterpret<u64>(size) | (u64(negative) << 63));
        saw |= SAW_VALUE | SAW_FRACTION;
        continue;
      }
    }
    store<f64>(values, 0);
    store<u8>(nulls + row, isNull ? NULL : UNREAD);
    saw |= isNull ? SAW_NULL : SAW_UNREAD;
  }
  return saw;
}

function isOftenWide(rows: i32, starts: usize, ends: usize): bool {
  let wide = 0;
  for (let row = 0; row < min(rows, 16); row++) wide += i32(addressAt(ends, row) - addressAt(starts, row) > 8);
  return wide > 4;
}

/** 32 zero bytes, then 32 of all ones: from offset n, a mask of the last n of 32 bytes. */
const LAST_BYTES = memory.data<i64>([0, 0, 0, 0, -1, -1, -1, -1]);

/** The digits among the sixteen bytes at `at`, with those before the point moved up over it, and zeros before them. */
// @inline
function digitsAt(at: usize, afterPoint: usize, inNumber: usize): v128 {
  const closed = v128.bitselect(v128.load(at), v128.load(at - 1), v128.load(afterPoint));
  return v128.and(v128.xor(closed, i8x16.splat(ZERO)), v128.load(inNumber));
}

/** Four numbers of four digits. */
// @inline
function inFours(digits: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, i16x8.splat(2561)), 8), i32x4.splat(0x10064));
}

/** As `parseShortNumbers`, for fractions and safe whole numbers of up to 31 bytes, from the 32 that end with them. */
function parseWideNumbers(
  rows: i32,
  starts: usize,
  ends: usize,
  nulls: usize,
  values: usize,
  wholeBits: i32,
  point: u8,
): i32 {
  let saw = 0;
  for (let row = 0; row < rows; row++, values += 8) {
    if (load<u8>(nulls + row)) {
      store<f64>(values, 0);
      saw |= SAW_NULL;
      continue;
    }
    const end = addressAt(ends, row);
    const negative = usize(load<u8>(addressAt(starts, row)) === MINUS);
    const first = addressAt(starts, row) + negative;
    const length = u32(end - first);
    let size: f64 = NaN;
    const hasLeadingZero = i32(length > 1) & i32(load<u8>(first) === ZERO) & i32(load<u8>(first, 1) !== point);
    if (length - 1 < 31 && !hasLeadingZero) {
      const mark = i8x16.splat(point);
      const marks =
        i8x16.bitmask(i8x16.eq(v128.load(end - 32), mark)) | (i8x16.bitmask(i8x16.eq(v128.load(end - 16), mark)) << 16);
      const places = clz<u32>(marks & (-1 << (32 - length)) & -i32(point !== 0));
      const count = length - u32(places < 32);
      const high = digitsAt(end - 32, LAST_BYTES + places, LAST_BYTES + count);
      const low = digitsAt(end - 16, LAST_BYTES + 16 + places, LAST_BYTES + 16 + count);
      const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(inFours(high), inFours(low)), i32x4.splat(0x12710));
      const top = u64(i32x4.extract_lane(eights, 1));
      const digits =
        (top * 100000000 + u64(i32x4.extract_lane(eights, 2))) * 100000000 + u64(i32x4.extract_lane(eights, 3));
      const isDigits = !v128.any_true(i8x16.sub_sat_u(i8x16.max_u(high, low), i8x16.splat(9)));
      if (isDigits && top < 1000 && i32x4.extract_lane(eights, 0) === 0) {
        if (places < count) {
          size = scale(digits, count, -i32(places));
          saw |= SAW_FRACTION;
          if (digits >= 100_000_000_000_000_000 && load<u8>(end - 1) !== ZERO) saw |= SAW_MANY_DIGITS;
        } else if (places === 32 && digits >> u64(min(wholeBits, 53)) === 0 && (digits !== 0 || !negative)) {
          size = f64(i64(digits));
          saw |= digits >> 31 ? SAW_LONG : 0;
        }
      }
    }
    store<u64>(values, size >= 0 ? reinterpret<u64>(size) | (u64(negative) << 63) : 0);
    store<u8>(nulls + row, size >= 0 ? 0 : UNREAD);
    saw |= size >= 0 ? SAW_VALUE : SAW_UNREAD;
  }
  return saw;
}

/**
 * Reads each row that is not null. Whole numbers may have up to `wholeBits` bits besides the sign; what a double
 * cannot hold of one goes to `rest`. Fractions are left unread when `point`, the decimal mark, is 0.
 */
export function parseNumbers(
  rows: i32,
  starts: usize,
  ends: usize,
  nulls: usize,
  values: usize,
  rest: usize,
  wholeBits: i32,
  point: u8,
): i32 {
  const isWide = isOftenWide(rows, starts, ends);
  let saw = isWide
    ? parseWideNumbers(rows, starts, ends, nulls, values, wholeBits, point)
    : parseShortNumbers(rows, starts, ends, nulls, values, point);
  if (!(saw & SAW_UNREAD)) return saw;
  saw ^= SAW_UNREAD;
  sawInFractions = 0;
  for (let row = 0; row < rows; row++) {
    if (load<u8>(nulls + row) !== UNREAD) continue;
    store<u8>(nulls + row, 0);
    const target = values + (usize(row) << 3);
    const end = addressAt(ends, row);
    let first = addressAt(starts, row);
    const negative = i32(load<u8>(first) === MINUS) & i32(first < end);
    first += usize(negative);
    let at = first;
    let digits: u64 = 0;
    let run: usize;
    do {
      const word = load<u64>(at) ^ ZEROS;
      run = min(digitCount(word), end - at);
      digits = withDigits(digits, word, run);
      at += run;
    } while (run === 8);

    const count = at - first;
    // From 1 to 19 digits, with no leading zero.
    if (count - 1 < 19 && !(i32(count > 1) & i32(load<u8>(first) === ZERO))) {
      if (at < end) {
        const size = point ? fractionOf(digits, count, at, end, point) : NaN;
        if (size >= 0) {
          store<u64>(target, reinterpret<u64>(size) | (u64(negative) << 63));
          saw |= SAW_VALUE | SAW_FRACTION;
          continue;
        }
      } else if (digits >> u64(wholeBits) === 0) {
        const whole = negative ? -i64(digits) : i64(digits);
        store<f64>(target, f64(whole));
        saw |= digits >> 31 ? SAW_VALUE | SAW_LONG : SAW_VALUE;
        if (digits > MAX_EXACT) {
          if (!(saw & SAW_REST)) memory.fill(rest, 0, usize(rows) << 3);
          saw |= SAW_REST;
          const missing = i64(digits - u64(abs(f64(whole))));
          store<f64>(rest + (usize(row) << 3), f64(negative ? -missing : missing));
        }
        continue;
      }
    }
    store<u8>(nulls + row, UNREAD);
    saw |= SAW_UNREAD;
  }
  return saw | sawInFractions;
}
