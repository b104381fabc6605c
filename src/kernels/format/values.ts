// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers
// Each function writes at `at` and returns the end, or 0 for a value that it leaves to the caller. Up to 32 bytes
// past the end may be overwritten. The forms are those of src/types/text-forms.ts and time-text.ts.

const PLUS: u8 = 43;
const MINUS: u8 = 45;
const POINT: u8 = 46;
const COLON: u8 = 58;
const ZEROS: u64 = 0x3030303030303030;
const MS_PER_DAY: f64 = 86_400_000;
const TENS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
]);

/** The eight digits of `n`, one to a byte, the first in the lowest. */
function digitsOf(n: u32): u64 {
  const halves = u64(n / 10_000) | (u64(n % 10_000) << 32);
  const hundreds = ((halves * 10486) >> 20) & 0x0000007f0000007f;
  const pairs = hundreds | ((halves - 100 * hundreds) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - 10 * tens) << 8);
}

/** For `n` below 10^16. */
// @inline
function writeNatural(at: usize, n: u64): usize {
  const isLong = n >= 100_000_000;
  const digits = digitsOf(u32(isLong ? n / 100_000_000 : n));
  const zeroBits = ctz(digits | (u64(1) << 56)) & 56;
  store<u64>(at, (digits | ZEROS) >> zeroBits);
  at += 8 - usize(zeroBits >> 3);
  if (!isLong) return at;
  store<u64>(at, digitsOf(u32(n % 100_000_000)) | ZEROS);
  return at + 8;
}

/** Eight digits without their trailing zeros, but for the first. */
function writeTrimmed(at: usize, n: u32): usize {
  const digits = digitsOf(n);
  store<u64>(at, digits | ZEROS);
  return at + 8 - usize(clz(digits | 1) >> 3);
}

/** A decimal of up to 15 digits that reads back as `x` is its shortest form. Any other is left to the caller. */
export function writeDouble(at: usize, x: f64): usize {
  const size = abs(x);
  if (!(size < 1e14) || (size < 1e-6 && size !== 0)) return 0;
  store<u8>(at, MINUS);
  at += usize(reinterpret<u64>(x) >> 63);
  const point = writeNatural(at, u64(i64(size)));
  const places: usize = 15 - (point - at);
  const scale = load<f64>(TENS + (places << 3));
  const scaled = nearest(size * scale);
  if (scaled / scale !== size) return 0;
  // Exact: it is below 10^16 and even.
  const fraction = (scaled - trunc(size) * scale) * load<f64>(TENS + ((16 - places) << 3));
  const high = u32(u64(i64(fraction)) / 100_000_000);
  const low = u32(i64(fraction) - i64(high) * 100_000_000);
  store<u8>(point, POINT);
  if (low === 0) return writeTrimmed(point + 1, high);
  store<u64>(point + 1, digitsOf(high) | ZEROS);
  return writeTrimmed(point + 9, low);
}

/** A long that has widened holds fractions too. */
// @inline
export function writeWhole(at: usize, x: f64): usize {
  const size = abs(x);
  if (!(size < 9e15)) return 0;
  if (trunc(x) !== x) return writeDouble(at, x);
  store<u8>(at, MINUS);
  return writeNatural(at + usize(x < 0), u64(i64(size)));
}

/** `x` is unscaled. Every place of the scale is written. */
export function writeDecimal(at: usize, x: f64, scale: usize): usize {
  if (!(abs(x) < 9e15) || scale > 16) return 0;
  const size = u64(i64(abs(x)));
  const unit = u64(i64(load<f64>(TENS + (scale << 3))));
  store<u8>(at, MINUS);
  const point = writeNatural(at + usize(x < 0), size / unit);
  if (!scale) return point;
  const fraction = (size % unit) * u64(i64(load<f64>(TENS + ((16 - scale) << 3))));
  store<u8>(point, POINT);
  store<u64>(point + 1, digitsOf(u32(fraction / 100_000_000)) | ZEROS);
  if (scale > 8) store<u64>(point + 9, digitsOf(u32(fraction % 100_000_000)) | ZEROS);
  return point + 1 + scale;
}

export function writeBoolean(at: usize, x: f64): usize {
  store<u64>(at, x ? 0x65757274 : 0x65736c6166);
  return at + (x ? 4 : 5);
}

function writePair(at: usize, before: u8, n: u32): void {
  store<u32>(at, u32(before) | ((n / 10) << 8) | ((n % 10) << 16) | 0x303000);
}

/** From the year 1 to the year 9999. */
export function writeDate(at: usize, days: f64): usize {
  if (!(days >= -719_162 && days <= 2_932_896)) return 0;
  // Years are counted from March, which puts the leap day last.
  const sinceEpoch = u32(i32(days) + 719_468);
  const dayOfEra = sinceEpoch % 146_097;
  const yearOfEra = (dayOfEra - dayOfEra / 1460 + dayOfEra / 36_524 - dayOfEra / 146_096) / 365;
  const dayOfYear = dayOfEra - (365 * yearOfEra + yearOfEra / 4 - yearOfEra / 100);
  const sinceMarch = (5 * dayOfYear + 2) / 153;
  const year = (sinceEpoch / 146_097) * 400 + yearOfEra + u32(sinceMarch >= 10);
  store<u32>(at, u32((digitsOf(year) | ZEROS) >> 32));
  writePair(at + 4, MINUS, ((sinceMarch + 2) % 12) + 1);
  writePair(at + 7, MINUS, dayOfYear - (153 * sinceMarch + 2) / 5 + 1);
  return at + 10;
}

/** `rest` is the nanoseconds after the whole milliseconds. */
export function writeTimestamp(at: usize, ms: f64, rest: u32, between: u8): usize {
  const days = floor(ms / MS_PER_DAY);
  if (!writeDate(at, days)) return 0;
  const time = u32(ms - days * MS_PER_DAY);
  const seconds = time / 1000;
  writePair(at + 10, between, seconds / 3600);
  writePair(at + 13, COLON, (seconds / 60) % 60);
  writePair(at + 16, COLON, seconds % 60);
  const nanos = (time % 1000) * 1_000_000 + rest;
  if (!nanos) return at + 19;
  store<u16>(at + 19, POINT | ((48 + nanos / 100_000_000) << 8));
  return nanos % 100_000_000 ? writeTrimmed(at + 21, nanos % 100_000_000) : at + 21;
}

/** `+05:30`. One with seconds is left to the caller. */
export function writeOffset(at: usize, ms: i32): usize {
  if (ms % 60_000) return 0;
  const minutes = u32(abs(ms)) / 60_000;
  writePair(at, ms < 0 ? MINUS : PLUS, minutes / 60);
  writePair(at + 3, COLON, minutes % 60);
  return at + 6;
}
