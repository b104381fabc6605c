// Reads the usual ISO 8601 dates and timestamps, and booleans. Any other spelling is left unread.
import { addressAt, SAW_NULL, SAW_REST, SAW_UNREAD, SAW_VALUE, SAW_ZONE, SPACE, UNREAD } from './bytes';

const DASH: u8 = 45;
const PLUS: u8 = 43;
const COLON: u8 = 58;
const POINT: u8 = 46;
const LETTER_T: u8 = 84;
const LETTER_Z: u8 = 90;
const MS_PER_DAY: f64 = 86_400_000;

/** Two digits, or a number too large for any part of a date. */
function pair(at: usize): u32 {
  const tens = u32(load<u8>(at)) - 48;
  const ones = u32(load<u8>(at, 1)) - 48;
  return max(tens, ones) < 10 ? tens * 10 + ones : 10_000;
}

function daysOf(at: usize): f64 {
  const year = pair(at) * 100 + pair(at + 2);
  const month = pair(at + 5);
  const day = pair(at + 8);
  if (load<u8>(at, 4) !== DASH || load<u8>(at, 7) !== DASH || year - 1 >= 9999 || month - 1 >= 12) return NaN;
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (day - 1 >= (month === 2 ? 28 + u32(isLeap) : 30 + ((month + (month >> 3)) & 1))) return NaN;
  const y = year - u32(month <= 2);
  return f64(i32(y * 365 + y / 4 - y / 100 + y / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day) - 719_469);
}

/** Minutes east of UTC for no zone, `Z`, `+02` or `+02:00`. */
function zoneOf(at: usize, end: usize): f64 {
  const length = end - at;
  const sign = load<u8>(at);
  if (length === 0 || (length === 1 && sign === LETTER_Z)) return 0;
  if ((sign !== PLUS && sign !== DASH) || (length !== 3 && (length !== 6 || load<u8>(at, 3) !== COLON))) return NaN;
  const minutes = length === 6 ? pair(at + 4) : 0;
  const offset = pair(at + 1) * 60 + minutes;
  if (minutes > 59 || offset > 18 * 60) return NaN;
  return sign === DASH ? -f64(offset) : f64(offset);
}

// What the last timestamp had besides its whole milliseconds.
let restNanos: u32 = 0;
let hasZone = false;

function millisecondsOf(start: usize, end: usize): f64 {
  if (end - start === 10) return daysOf(start) * MS_PER_DAY;
  const between = load<u8>(start, 10);
  if (end - start < 16 || (between !== SPACE && between !== LETTER_T) || load<u8>(start, 13) !== COLON) return NaN;
  const hour = pair(start + 11);
  const minute = pair(start + 14);
  let second: u32 = 0;
  let nanos: u32 = 0;
  let at = start + 16;
  if (at + 3 <= end && load<u8>(at) === COLON) {
    second = pair(at + 1);
    at += 3;
    if (at < end && load<u8>(at) === POINT) {
      at++;
      for (let weight: u32 = 100_000_000; at < end && u32(load<u8>(at)) - 48 < 10; weight /= 10) {
        nanos += (u32(load<u8>(at++)) - 48) * weight;
      }
    }
  }
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  const seconds = (f64(hour * 60 + minute) - zoneOf(at, end)) * 60 + f64(second);
  restNanos = nanos % 1_000_000;
  hasZone = at < end;
  return daysOf(start) * MS_PER_DAY + seconds * 1000 + f64(nanos / 1_000_000);
}

function booleanOf(start: usize, end: usize): f64 {
  const lowered = load<u32>(start) | 0x20202020;
  if (end - start === 4 && lowered === 0x65757274) return 1;
  return end - start === 5 && lowered === 0x736c6166 && (load<u8>(start, 4) | 32) === 101 ? 0 : NaN;
}

/** Stores a row's value, or marks the row unread when that is NaN. */
function keep(value: f64, row: i32, nulls: usize, values: usize): i32 {
  const isRead = abs(value) >= 0;
  store<f64>(values + (usize(row) << 3), isRead ? value : 0);
  if (isRead) return SAW_VALUE;
  if (load<u8>(nulls + row)) return SAW_NULL;
  store<u8>(nulls + row, UNREAD);
  return SAW_UNREAD;
}

/**
 * Reads each row that is not null: as days, or when `withTime` as milliseconds since 1970. Unless they are 0, `rest`
 * takes the nanoseconds after those, and the mask `zoneless` marks the times that name no zone.
 */
export function parseTimes(
  rows: i32,
  starts: usize,
  ends: usize,
  nulls: usize,
  values: usize,
  rest: usize,
  zoneless: usize,
  withTime: bool,
): i32 {
  let saw = 0;
  for (let row = 0; row < rows; row++) {
    const start = addressAt(starts, row);
    const end = addressAt(ends, row);
    let value: f64 = NaN;
    restNanos = 0;
    hasZone = false;
    if (!load<u8>(nulls + row))
      value = withTime ? millisecondsOf(start, end) : end - start === 10 ? daysOf(start) : NaN;
    const kept = keep(value, row, nulls, values);
    const isRead = kept === SAW_VALUE;
    if (rest) store<f64>(rest + (usize(row) << 3), isRead ? f64(restNanos) : 0);
    if (zoneless) store<bool>(zoneless + row, isRead && !hasZone);
    saw |= isRead ? kept | (restNanos ? SAW_REST : 0) | (hasZone ? SAW_ZONE : 0) : kept;
  }
  return saw;
}

export function parseBooleans(rows: i32, starts: usize, ends: usize, nulls: usize, values: usize): i32 {
  let saw = 0;
  for (let row = 0; row < rows; row++) {
    const value = load<u8>(nulls + row) ? NaN : booleanOf(addressAt(starts, row), addressAt(ends, row));
    saw |= keep(value, row, nulls, values);
  }
  return saw;
}
