// Reads plain decimal numbers exactly, as unscaled whole numbers. Any other spelling is left unread.
import { addressAt, SAW_NULL, SAW_REST, SAW_UNREAD, SAW_VALUE, UNREAD } from './bytes';
import { digitCount, MAX_EXACT, withDigits, ZEROS } from './numbers';

const MINUS: u8 = 45;

/**
 * Reads each row that is not null and has at most `scale` places and, at that scale, `precision` digits, which must be
 * no more than 18. What a double cannot hold of a value goes to `rest`.
 */
export function parseDecimals(
  rows: i32,
  starts: usize,
  ends: usize,
  nulls: usize,
  values: usize,
  rest: usize,
  precision: i32,
  scale: i32,
  point: u8,
): i32 {
  let limit: u64 = 1;
  for (let i = 0; i < precision; i++) limit *= 10;
  let saw = 0;
  for (let row = 0; row < rows; row++) {
    const target = usize(row) << 3;
    store<f64>(values + target, 0);
    if (load<u8>(nulls + row)) {
      saw |= SAW_NULL;
      continue;
    }
    const end = addressAt(ends, row);
    const negative = load<u8>(addressAt(starts, row)) === MINUS && addressAt(starts, row) < end;
    let at = addressAt(starts, row) + usize(negative);
    let digits: u64 = 0;
    let count = 0;
    let afterPoint: usize = 0;
    while (true) {
      const word = load<u64>(at) ^ ZEROS;
      const run = min(digitCount(word), end - at);
      digits = withDigits(digits, word, run);
      at += run;
      count += i32(run);
      if (run === 8) continue;
      if (at === end || afterPoint || load<u8>(at) !== point) break;
      afterPoint = ++at;
    }
    const missing = scale - (afterPoint ? i32(at - afterPoint) : 0);
    // Nineteen digits always fit the 64 bits.
    const isPlain = at === end && count > 0 && missing >= 0 && count + missing <= 19;
    for (let i = 0; isPlain && i < missing; i++) digits *= 10;
    if (!isPlain || digits >= limit) {
      store<u8>(nulls + row, UNREAD);
      saw |= SAW_UNREAD;
      continue;
    }
    const whole = negative ? -i64(digits) : i64(digits);
    store<f64>(values + target, f64(whole));
    saw |= SAW_VALUE;
    if (digits <= MAX_EXACT) continue;
    if (!(saw & SAW_REST)) memory.fill(rest, 0, usize(rows) << 3);
    saw |= SAW_REST;
    store<f64>(rest + target, f64(whole - i64(f64(whole))));
  }
  return saw;
}
